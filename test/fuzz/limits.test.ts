// The limits of a site. Those that need time to pass run on a clock that the test advances, the rest under the cap.

import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { SealedFile } from '#engine/core/zip-seal.js';
import { OpenFiles } from '#engine/spool/open-files/open-files.js';
import { Receiving } from '#engine/spool/receiving.js';
import { listenForSsh } from '#src/ssh/server.js';
import { lpdClient } from '../support/lpd-client.js';
import { PROGRAM } from '../support/program.js';
import { allFiles, folderVolume, restoreAll, saveAll } from '../support/save-sets.js';
import { openSite, pagesOfText } from '../support/site.js';
import { askIpp, ELSEWHERE, listening, operatorMessages, sendByLpd } from '../support/ways-in.js';
import { capped } from './cap.js';

const MEBIBYTE = 1024 * 1024;
const MINUTE = 60_000;
const PASSWORD = 'Correct horse 7';

/** The real program under the cap. `work` gets its ports. Returns the site, opened again after it. */
async function serveCapped(commands, work) {
  const gb = await openSite();
  for (const command of commands) await gb.cl(command);
  await gb.close();
  const { child, within, stop } = capped([
    PROGRAM,
    'serve',
    '--data',
    gb.directory,
    '--ssh',
    '0',
    '--lpd',
    '0',
    '--ipp',
    '0',
  ]);
  const [ready] = await within(() => once(child.stdout, 'data'));
  const ports = Object.fromEntries(
    [...`${ready}`.matchAll(/(\w+)=(\d+)/g)].map(([, name, port]) => [name, Number(port)]),
  );
  await within(() => work(ports));
  await stop();
  return gb.reopen();
}

function socketTo(port, localAddress = '127.0.0.1') {
  const socket = connect({ host: '127.0.0.1', port, localAddress }).on('error', () => {});
  onTestFinished(() => void socket.destroy());
  return socket;
}

const closed = (emitter) => new Promise((resolve) => emitter.on('close', resolve));

/** Resolves when the client has signed on, or has been turned away. */
function signOn(port, credentials, from = undefined) {
  return new Promise((resolve) => {
    const client = new ssh2.Client();
    const call = (method, ...args) => promisify(client[method]).call(client, ...args);
    const outcome = { client, call, isIn: false, banner: '', ended: closed(client) };
    client.on('banner', (banner) => Object.assign(outcome, { banner }));
    client.on('ready', () => resolve(Object.assign(outcome, { isIn: true })));
    for (const event of ['error', 'close']) client.on(event, () => resolve(outcome));
    client.connect({ sock: socketTo(port, from), username: 'QSECOFR', ...credentials });
  });
}

async function sendWithoutEnd(socket, opening) {
  socket.write(opening);
  const chunk = Buffer.alloc(64 * 1024, 'line\n');
  while (!socket.destroyed) await new Promise((resolve) => socket.write(chunk, () => setImmediate(resolve)));
}

test('a server refuses too many bytes, pages, connections and wrong passwords, keeps nothing of them, and goes on', async () => {
  const key = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });
  const settings = ['QMAXSPLSIZ 1', 'QMAXSPLPAG 1500', 'QMAXADRCNN 6', 'QMAXSIGN 2'].map((each) => `CHGSYSVAL ${each}`);
  const profile = `CHGUSRPRF QSECOFR PASSWORD('${PASSWORD}') SSHKEY('${key.public}')`;
  const gb = await serveCapped([...settings, profile], async ({ lpd, ipp, ssh }) => {
    const announced = await lpdClient(lpd);
    await announced.open('QPRINT');
    expect(await announced.say(`\x03${MEBIBYTE + 1} dfA001h\n`)).toBe(1);
    await sendWithoutEnd(socketTo(lpd).resume(), '\x02QPRINT\n\x05dfA001h\n');
    const { status } = await askIpp(ipp, 'Print-Job', { data: Buffer.alloc(2 * MEBIBYTE, 'x\n') });
    expect(status).toBe('client-error-request-entity-too-large');
    expect(await sendByLpd(lpd, 'QPRINT', ['Pann'], pagesOfText(1501))).toBe(1);
    expect(await sendByLpd(lpd, 'QPRINT', ['Pann'], 'x\f'.repeat(MEBIBYTE / 2))).toBe(1);
    expect(await sendByLpd(lpd, 'QPRINT', ['Pann'], pagesOfText(1500))).toBe(0);

    const held = [];
    while (held.length < 6) await held[held.push(await lpdClient(lpd, ELSEWHERE)) - 1].open('QPRINT');
    await closed(socketTo(lpd, ELSEWHERE).resume());
    expect(await sendByLpd(lpd, 'QPRINT', ['Pbob'])).toBe(0);
    held[0].socket.resetAndDestroy();
    await expect.poll(() => sendByLpd(lpd, 'QPRINT', ['Pcy'], 'HELLO', ELSEWHERE).catch(() => 1)).toBe(0);

    await Promise.all(['a', 'b', 'c'].map((password) => signOn(ssh, { password })));
    expect(await signOn(ssh, { password: PASSWORD })).toMatchObject({
      isIn: false,
      banner: expect.stringMatching(/^GBR4404/),
    });
    expect((await signOn(ssh, { privateKey: key.private })).isIn).toBe(true);
    expect((await signOn(ssh, { password: PASSWORD }, ELSEWHERE)).isIn).toBe(true);
  });
  expect(allFiles(gb).map(({ owner }) => owner)).toEqual(['ANN', 'BOB', 'CY']);
  const told = operatorMessages(gb.site).map(({ id }) => id);
  expect(told).toEqual(['GBR4401', 'GBR4401', 'GBR4402', 'GBR4403', 'GBR4404']);
});

test.each([
  ['GBR4401', 'QMAXSPLSIZ', 'x'.repeat(MEBIBYTE)],
  ['GBR4402', 'QMAXSPLPAG', pagesOfText(3)],
])('%s also ends a file that is open', async (id, name, more) => {
  const gb = await openSite();
  await gb.cl(`CHGSYSVAL ${name} 1`);
  async function* slowly() {
    yield Buffer.from('FIRST\n');
    await expect.poll(() => gb.clock.advance(400) ?? allFiles(gb)).toHaveLength(1);
    yield Buffer.from(more);
  }
  const file = { name: 'SLOW', owner: 'ANN', queue: { library: 'QGPL', name: 'QPRINT' } };
  await expect(gb.site.use(OpenFiles).submit(slowly(), file)).rejects.toMatchObject({ escape: { id } });
  expect([allFiles(gb), gb.site.db.all('SELECT id FROM contents')]).toEqual([[], []]);
});

test('options for reading that come from outside are checked', async () => {
  const { site } = await openSite();
  const file = { name: 'ODD', owner: 'ANN', queue: { library: 'QGPL', name: 'QPRINT' } };
  const submitted = site
    .use(Receiving)
    .submit([Buffer.from('1A\n')], file, { exactly: { format: 'fcfc', ccsid: 1208, channels: { 1: 5 } } });
  await expect(submitted).rejects.toMatchObject({ escape: { id: 'GBR4410' } });
});

test('wrong passwords are forgotten, a connection has only so many channels, and what is idle is ended', async () => {
  const gb = await openSite();
  await gb.cl(`CHGUSRPRF QSECOFR PASSWORD('${PASSWORD}')`);
  const { port } = await listening(listenForSsh, gb.site);
  const guesses = ['1', '2', '3', '4', '5', PASSWORD].map((password) => ({
    type: 'password',
    username: 'QSECOFR',
    password,
  }));
  expect((await signOn(port, { authHandler: guesses })).isIn).toBe(false);
  await gb.cl('CHGSYSVAL QMAXSIGN 5');
  gb.clock.advance(14 * MINUTE);
  expect((await signOn(port, { password: PASSWORD })).isIn).toBe(false);
  gb.clock.advance(MINUTE);
  const [silent, operator, files] = await Promise.all([1, 2, 3].map(() => signOn(port, { password: PASSWORD })));

  await Promise.all(Array.from({ length: 64 }, () => silent.call('sftp')));
  await expect(silent.call('sftp')).rejects.toThrow('Channel open failure');
  const sftp = await files.call('sftp');
  const list = () => promisify(sftp.readdir).call(sftp, '/');
  const screen = await operator.call('shell', { cols: 80, rows: 24 });
  let shown = '';
  for (const stream of [screen, screen.stderr])
    stream.on('data', (data) => {
      shown += data;
    });
  await expect.poll(() => shown).toMatch('===>');

  await gb.cl('CHGSYSVAL QINACTITV 30');
  const type = (text) => screen.write(text) && expect.poll(() => shown).toMatch(text);
  gb.clock.advance(29 * MINUTE);
  await Promise.all([type('STILL'), list()]);
  gb.clock.advance(29 * MINUTE);
  await Promise.all([silent.ended, type('HERE'), list()]);
  gb.clock.advance(30 * MINUTE);
  await files.ended;
  await expect.poll(() => shown).toMatch('GBR4405: Signed off after 30 minutes');
});

test('damage anywhere in a save set fails VFYSAVSET, and neither that outside its members nor a limit stops a restore', async () => {
  const gb = await openSite();
  const path = join(await folderVolume(gb), 'set.zip');
  await gb.submit(pagesOfText(3));
  const set = await saveAll(gb, { volume: 'TAPE', path: 'set.zip' });
  const whole = readFileSync(path);
  const flipped = (offset) => Buffer.from(whole).fill(whole[offset] ^ 1, offset, offset + 1);
  const isBroken = (bytes) =>
    new SealedFile({ size: bytes.length, read: async (at, length) => bytes.subarray(at, at + length) }).isSealBroken();
  expect(await isBroken(whole)).toBe(false);
  for (const offset of whole.keys()) expect(await isBroken(flipped(offset)), `offset ${offset}`).toBe(true);
  for (let cut = 1; cut < 100; cut++) expect(await isBroken(whole.subarray(0, -cut)), `cut ${cut}`).toBe(true);
  expect(await isBroken(Buffer.concat([whole, Buffer.alloc(512)]))).toBe(true);

  const crcOfDescriptor = whole.indexOf('PK\x07\x08') + 4;
  writeFileSync(path, flipped(crcOfDescriptor));
  expect(await gb.refusal(`VFYSAVSET ${set.id}`)).toMatchObject({ id: 'GBR3310' });
  await gb.cl('CLROUTQ QPRINT');
  await gb.cl('CHGSYSVAL QMAXSPLPAG 1');
  expect(await restoreAll(gb, set)).toMatchObject([{ span: { count: 3 } }]);
});
