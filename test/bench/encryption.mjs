// The same work on two sites, one of them encrypted, taking turns.
import { Commands } from '#engine/cl/commands.js';
import { Session } from '#engine/cl/session.js';
import { Engine } from '#engine/engine.js';
import { submit } from '#engine/intake/submit.js';
import { reportBytes } from '../support/report.mjs';
import { median, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const ROUNDS = 9;
const SMALL_FILES = 500;
const pages = pagesWanted(2000);
const [report, onePage] = [[...reportBytes(pages)], [...reportBytes(1)]];

async function open(isEncrypted) {
  const engine = await Engine.open(scratchFolder());
  const { site } = engine;
  const session = new Session(site, { user: 'QSECOFR', via: 'local' });
  const cl = (source) =>
    site.use(Commands).run(source, { site, session, signal: site.stopping, say() {}, progress() {} });
  if (isEncrypted) await cl('CHGDSKENC ENCRYPT(*YES)');
  return { engine, session, cl };
}

const WORK = {
  [`Storing ${pages} pages`]: ({ session }) => submit(session, report, {}),
  [`Copying ${pages} pages to text`]: ({ cl }) =>
    cl("CPYSPLF ID(1) TOFILE(*TOSTMF) TOSTMF('/a.txt') STMFOPT(*REPLACE)"),
  async [`Storing ${SMALL_FILES} files of one page`]({ session }) {
    for (let count = 0; count < SMALL_FILES; count++) await submit(session, onePage, {});
  },
};

async function measure(work) {
  const [start, used] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(used);
  return { elapsed: performance.now() - start, processor: (user + system) / 1000 };
}

const sites = [await open(true), await open(false)];
for (const [name, work] of Object.entries(WORK)) {
  const times = new Map(sites.map((site) => [site, []]));
  for (const site of sites) await work(site);
  for (let round = 0; round < ROUNDS; round++) {
    for (const site of round % 2 ? sites : sites.toReversed()) times.get(site).push(await measure(() => work(site)));
  }
  for (const kind of ['elapsed', 'processor']) {
    const [encrypted, plain] = sites.map((site) => median(times.get(site).map((time) => time[kind])));
    printRatio(`${name}, encrypted (${kind} time)`, encrypted, plain, 'ms', { peer: 'not encrypted', atMost: 1.1 });
  }
}
for (const { engine } of sites) await engine.close();
