import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '#engine/core/listen.js';
import { startCups } from '../support/cups.mjs';
import { pdfText, temporaryFolder } from '../support/files.js';
import { run } from '../support/program.js';
import { openSite, pagesOfText } from '../support/site.js';
import { allFiles } from '../support/ways-in.js';

/** cupsd behind cups-lpd, with a stopped printer. */
async function cupsByLpd() {
  const { env, documents, stop } = await startCups(temporaryFolder(), { isStopped: true });
  onTestFinished(() => stop());
  // cups-lpd serves one connection on its standard input, as under inetd.
  const inetd = createServer({ pauseOnConnect: true }, (peer) => {
    spawn('/usr/lib/cups/daemon/cups-lpd', ['-n'], { env, stdio: [peer, peer, 'ignore'] }).on('close', () =>
      peer.destroy(),
    );
  });
  const listener = await listen(inetd, 'lpd', { host: '127.0.0.1', port: 0 });
  onTestFinished(() => listener.close());
  return { port: listener.port, env, documents };
}

test.for([
  ['*NONE', 1],
  ['XAIX', 2],
])('a remote queue with DESTOPT(%s) prints two copies to cups-lpd, as %i jobs', async ([option, jobs]) => {
  const cups = await cupsByLpd();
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
  for (const path of cups.documents())
    await expect.poll(() => pdfText(readFileSync(path))).toEqual([1, 2, 3].map((page) => `PAGE ${page} LINE 1`));
});
