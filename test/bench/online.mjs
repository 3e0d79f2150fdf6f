// Putting a report online, the time until it is searchable, and a search for one invoice number, with and without encryption.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Indexer } from '#engine/archive/search/indexer.js';
import { Commands } from '#engine/cl/commands.js';
import { Session } from '#engine/cl/session.js';
import { Engine } from '#engine/engine.js';
import { submit } from '#engine/intake/submit.js';
import { ROWS_PER_PAGE, reportBytes, writeReport } from '../support/report.mjs';
import { hasPeer, median, medianTime, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const pages = pagesWanted(20_000);
const reportPages = Math.ceil(pages / 10);
const PAGES_PER_FILE = 10;
const folder = scratchFolder();
let sites = 0;

async function openSite(isEncrypted) {
  const engine = await Engine.open(join(folder, `data${++sites}`));
  const { site } = engine;
  const session = new Session(site, { user: 'QSECOFR', via: 'local' });
  const run = (source) =>
    site.use(Commands).run(source, { site, session, signal: site.stopping, say() {}, progress() {} });
  if (isEncrypted) await run('CHGDSKENC *YES');
  await run('CHGSYSVAL QRPRDAYS 0');
  engine.serve();
  const indexer = site.use(Indexer);
  /** Waits for the server to index by itself, so that its wait for a lull counts. */
  const indexed = () =>
    new Promise((resolve) => {
      const check = () => indexer.backlog() === 0 && resolve();
      indexer.changed.listen(check);
      check();
    });
  return { engine, site, run, indexed, send: (bytes) => submit(session, bytes, { outq: 'QPRINT' }) };
}

const timeOf = (work) => medianTime(work, 1);
const tool = (name, ...args) => spawnSync(name, args, { maxBuffer: 2 ** 30 });

async function putOnline(isEncrypted) {
  const { engine, run, send, indexed } = await openSite(isEncrypted);
  const [small, large] = [await send(reportBytes(1)), await send(reportBytes(reportPages))];
  const put = ({ id }) => timeOf(() => run(`PUTOLE ID(${id}) ONLINE(NY 7) DLTSPLE(*YES)`));
  await run('DSPOLE');
  const [onePage, online] = [await put(small), await put(large)];
  const searchable = online + (await timeOf(indexed));
  await engine.close();
  return { onePage, online, searchable };
}

const text = join(folder, 'report.txt');
await writeReport(text, reportPages);
const gzip = await medianTime(() => tool('gzip', '-1', '-k', '-f', text), 5);
const [plain, encrypted] = [[], []];
for (let round = 0; round < 3; round++) {
  plain.push(await putOnline(false));
  encrypted.push(await putOnline(true));
}
const figure = (runs, name) => median(runs.map((run) => run[name]));
const searchable = figure(plain, 'searchable');
printRatio(`PUTOLE of ${reportPages} pages`, figure(plain, 'online'), figure(plain, 'onePage'), 'ms', {
  peer: 'PUTOLE of one page',
  atMost: 2,
});
printRatio(`${reportPages} pages online and indexed`, searchable, gzip, 'ms', { peer: 'gzip -1', atMost: 20 });
printRatio('The same, encrypted', figure(encrypted, 'searchable'), searchable, 'ms', {
  peer: 'not encrypted',
  atMost: 1.1,
});

/** Each search is for another invoice, so that nothing is left over from the one before. */
async function timeSearches(run) {
  let turn = 0;
  return medianTime(async () => {
    const page = 1 + ((++turn * 7919) % pages);
    const invoice = String(500_000 + page * ROWS_PER_PAGE).padStart(7, '0');
    const rows = [...(await run(`FNDSPLF ${invoice}`)).rows()];
    if (!rows.some(({ line }) => line.startsWith(invoice))) throw new Error(`the search missed invoice ${invoice}`);
  });
}

function* inFiles(count) {
  let file = [];
  for (const page of reportBytes(pages)) {
    if (file.push(page) < count) continue;
    yield file;
    file = [];
  }
  if (file.length > 0) yield file;
}

if (hasPeer('zgrep', 'One invoice number')) {
  await writeReport(text, pages);
  tool('gzip', '-1', '-k', '-f', text);
  const zgrep = await medianTime(() => tool('zgrep', '-F', '0500051', `${text}.gz`), 3);
  for (const [layout, count] of [
    ['one report', pages],
    [`files of ${PAGES_PER_FILE} pages`, PAGES_PER_FILE],
  ]) {
    const { engine, site, run, send, indexed } = await openSite(false);
    for (const file of inFiles(count)) await send(file);
    await run('PUTOLE *SELECT DLTSPLE(*YES)');
    await indexed();
    const work = `zgrep for one invoice number in ${pages} pages`;
    printRatio(work, zgrep, await timeSearches(run), 'ms', { peer: `FNDSPLF in ${layout}`, atLeast: 50 });
    await engine.close();
    const megabytes = (path) => statSync(path).size / 2 ** 20;
    if (count === pages)
      printRatio('Size of the index', megabytes(join(site.directory, 'search.db')), megabytes(text), 'MB', {
        peer: 'the text',
      });
  }
}
