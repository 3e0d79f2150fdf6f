import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { render } from '#engine/render/renderers.js';
import { startCups } from '../support/cups.mjs';
import { drawnPage, reportPage } from '../support/drawn-page.js';
import { collect, pdfText, temporaryFolder } from '../support/files.js';
import { siteWithPrinter } from '../support/printing.js';
import { run } from '../support/program.js';
import { rawPrinter } from '../support/raw-printer.js';

function daemon(command, args, env = {}) {
  const child = spawn(`/usr/sbin/${command}`, args, { stdio: 'ignore', env: { ...process.env, ...env } });
  const ended = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await ended;
  });
}

const answering = (site) => expect.poll(async () => (await site.rows('WRKPRTSTS P1'))[0].state, { timeout: 20_000 });

test('we print to cupsd by IPP, and by IPPS once its certificate is pinned', async () => {
  const { port, documents, stop } = await startCups(temporaryFolder());
  onTestFinished(() => stop());
  const site = await siteWithPrinter(`URI('ipp://127.0.0.1:${port}/printers/sink')`);
  await answering(site).toBe('ready');
  // A real peer is given real time, so the clock moves only a little.
  const printed = (file) =>
    expect.poll(() => site.clock.advance(100) ?? site.statusOf(file), { timeout: 20_000 }).toBe('FIN');
  await printed(await site.print(3, 'DUPLEX(*YES)'));
  await site.cl(`CHGDEVPRT P1 URI('ipps://127.0.0.1:${port}/printers/sink')`);
  const [{ certificate, state }] = await site.rows('TSTPRT P1');
  expect(state).toBe('unreachable');
  await site.cl(`CHGDEVPRT P1 CERT('${certificate}')`);
  await printed(await site.print(1, 'DRAWER(2)'));
  expect(await Promise.all(documents().map((path) => pdfText(readFileSync(path))))).toEqual([
    ['PAGE 1 LINE 1', 'PAGE 2 LINE 1', 'PAGE 3 LINE 1'],
    ['PAGE 1 LINE 1'],
  ]);
});

test("status is read from Debian's snmpd by v1, v2c and v3", async () => {
  const probe = createSocket('udp4');
  await once(probe.bind(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const folder = temporaryFolder();
  const settings = [
    'rocommunity floor2 127.0.0.1',
    'createUser watcher SHA authsecret AES privsecret',
    'rouser watcher priv',
    'override .1.3.6.1.2.1.25.3.2.1.3.1 octet_str "Test Laser"',
    'override .1.3.6.1.2.1.25.3.5.1.1.1 integer 1',
    'override .1.3.6.1.2.1.25.3.5.1.2.1 octet_str 0x6400',
    'override .1.3.6.1.2.1.43.10.2.1.4.1.1 counter 48211',
    'override .1.3.6.1.2.1.43.11.1.1.8.1.1 integer 200',
    'override .1.3.6.1.2.1.43.11.1.1.9.1.1 integer 16',
  ];
  writeFileSync(join(folder, 'agent.conf'), `${settings.join('\n')}\n`);
  const args = [
    '-f',
    '-C',
    '-c',
    join(folder, 'agent.conf'),
    '-I',
    '-smux',
    '-Lf',
    join(folder, 'log'),
    `udp:127.0.0.1:${port}`,
  ];
  daemon('snmpd', args, { SNMP_PERSISTENT_DIR: folder, MIBS: '' });
  const site = await siteWithPrinter(
    `URI('${(await rawPrinter()).uri}') SNMP(*V1) SNMPPORT(${port}) COMMUNITY(floor2)`,
    null,
  );
  await answering(site).toBe('stopped');
  for (const version of ['*V1)', '*V2C)', '*V3) SNMPUSER(watcher) AUTHPWD(authsecret) PRIVPWD(privsecret)']) {
    await site.cl(`CHGDEVPRT P1 SNMP(${version}`);
    const expected = {
      condition: 'Out of paper, paper jam, toner low',
      model: 'Test Laser',
      toner: 8,
      pageCount: 48211,
    };
    expect(await site.rows('WRKPRTSTS P1')).toMatchObject([expected]);
  }
  await site.cl('CHGDEVPRT P1 AUTHPWD(wrongsecret)');
  expect((await site.rows('WRKPRTSTS P1'))[0].condition).toContain(`SNMP on port ${port}`);
});

async function ghostscript(device, pages, printing = {}) {
  const folder = temporaryFolder();
  const [input, output] = [join(folder, 'in.ps'), join(folder, 'out')];
  writeFileSync(input, Buffer.concat(await collect(render('ps', pages, { printing, warn() {} }))));
  const result = await run('gs', [
    '-q',
    '-dSAFER',
    '-dBATCH',
    '-dNOPAUSE',
    '-r72',
    `-sDEVICE=${device}`,
    '-o',
    output,
    input,
  ]);
  expect(result).toMatchObject({ status: 0, stdout: '', stderr: '' });
  return readFileSync(output);
}

test('Ghostscript reads the text of our PostScript', async () => {
  const pages = ["Größe (50%) it's a-b", 'SECOND', 'THIRD'].map((text) => reportPage(text));
  const pdf = await ghostscript('pdfwrite', pages, { pagesPerSide: 2, duplex: 'long-edge', drawer: 2, paper: 'a4' });
  expect(await pdfText(pdf)).toEqual(["Größe (50%) it's a-b\nSECOND", 'THIRD']);
});

test('Ghostscript draws rules, images, bar codes and shapes where the page has them', async () => {
  const pixels = (await ghostscript('pgmraw', [drawnPage()])).subarray(-612 * 792);
  const isBlack = ([x, y]) => pixels[y * 612 + x] === 0;
  expect(
    [
      [100, 180],
      [200, 300],
      [76, 520],
      [310, 310],
    ].map(isBlack),
  ).toEqual([true, true, true, true]);
  expect(
    [
      [230, 180],
      [100, 300],
      [200, 420],
      [390, 390],
    ].map(isBlack),
  ).toEqual([false, false, false, false]);
});
