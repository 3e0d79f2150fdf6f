import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '#engine/core/listen.js';
import { pdfText, temporaryFolder } from '../support/files.js';
import { run } from '../support/program.js';
import { openSite, pagesOfText } from '../support/site.js';
import { allFiles } from '../support/ways-in.js';

/** A cupsd of our own on a Unix socket, with one stopped printer, so that its jobs stay to be looked at. */
async function privateCups() {
  const root = temporaryFolder();
  chmodSync(root, 0o755);
  const [socket, spool] = [join(root, 'socket'), join(root, 'RequestRoot')];
  const folders = ['RequestRoot', 'TempDir', 'CacheDir', 'StateDir', 'ServerRoot'];
  for (const folder of folders) mkdirSync(join(root, folder));
  const places = [...folders, 'ErrorLog', 'AccessLog', 'PageLog', 'Printcap'].map((key) => `${key} ${join(root, key)}`);
  const write = (name, lines) => writeFileSync(join(root, 'ServerRoot', name), `${lines.join('\n')}\n`);
  write('cups-files.conf', places);
  write('cupsd.conf', [`Listen ${socket}`, 'Browsing No']);
  write('printers.conf', [
    '<Printer sink>',
    'DeviceURI file:///dev/null',
    'State Stopped',
    'Accepting Yes',
    '</Printer>',
  ]);
  const args = ['-f', '-c', join(root, 'ServerRoot/cupsd.conf'), '-s', join(root, 'ServerRoot/cups-files.conf')];
  const cupsd = spawn('/usr/sbin/cupsd', args, { stdio: 'ignore' });
  onTestFinished(async () => void (cupsd.kill() && (await once(cupsd, 'close'))));
  await expect.poll(() => existsSync(socket)).toBe(true);
  const env = { ...process.env, CUPS_SERVER: socket, TMPDIR: join(root, 'TempDir') };
  // cups-lpd serves one connection on its standard input, as under inetd.
  const inetd = createServer({ pauseOnConnect: true }, (peer) => {
    spawn('/usr/lib/cups/daemon/cups-lpd', ['-n'], { env, stdio: [peer, peer, 'ignore'] }).on('close', () =>
      peer.destroy(),
    );
  });
  const listener = await listen(inetd, 'lpd', { host: '127.0.0.1', port: 0 });
  onTestFinished(() => listener.close());
  const documents = () => readdirSync(spool).filter((name) => /^d\d/.test(name));
  return { port: listener.port, env, documents, read: (name) => readFileSync(join(spool, name)) };
}

test.for([
  ['*NONE', 1],
  ['XAIX', 2],
])('a remote queue with DESTOPT(%s) prints two copies to cups-lpd, as %i jobs', async ([option, jobs]) => {
  const cups = await privateCups();
  const { site, cl, submit } = await openSite({ serve: true });
  await cl(`CRTOUTQ FAR RMTSYS('127.0.0.1') PORT(${cups.port}) RMTPRTQ('sink') MFRTYPMDL(*PDF) DESTOPT(${option})`);
  await submit(pagesOfText(3), { outq: 'FAR', name: 'Invoices', user: 'ALICE' });
  await cl('CHGSPLFA ID(1) COPIES(2)');
  await cl('STRRMTWTR FAR');
  await expect.poll(() => allFiles(site)).toEqual([]);
  // It shows each print line as a document, and hands a job on only after the connection has closed.
  const listing = async () => (await run('lpstat', ['-o', 'sink'], { env: cups.env })).stdout.match(/^sink-\d+/gm);
  await expect.poll(listing).toHaveLength(jobs);
  await expect.poll(cups.documents).toHaveLength(2);
  for (const name of cups.documents())
    await expect.poll(() => pdfText(cups.read(name))).toEqual([1, 2, 3].map((page) => `PAGE ${page} LINE 1`));
});
