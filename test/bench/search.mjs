// What FNDSPLF costs against converting the same report to text, and whether it keeps a key press waiting.
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Commands } from '#engine/cl/commands.js';
import { Session } from '#engine/cl/session.js';
import { Engine } from '#engine/engine.js';
import { submit } from '#engine/intake/submit.js';
import { medianTime, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const pages = pagesWanted(20_000);
const row = (page, line) =>
  `${String(page * 100 + line).padStart(9, '0')}   NYLON FILTER BOLT 88MM`.padEnd(120, ' 12.50');

function* report() {
  for (let page = 1; page <= pages; page++)
    yield Buffer.from(`${Array.from({ length: 55 }, (_, line) => row(page, line)).join('\n')}\n\f`);
}

const engine = await Engine.open(join(scratchFolder(), 'data'));
const { site } = engine;
const session = new Session(site, { user: 'QSECOFR', via: 'local' });
const run = (source) =>
  site.use(Commands).run(source, { site, session, signal: site.stopping, say() {}, progress() {} });
const { id } = await submit(session, report(), { outq: 'QPRINT' });

const findLastPage = async () => {
  const [hit] = (await run(`FNDSPLF ${String(pages * 100 + 7).padStart(9, '0')}`)).rows();
  if (hit?.page !== pages) throw new Error('the search missed the last page');
};
const copying = await medianTime(() => run(`CPYSPLF ID(${id}) TOSTMF('/a.txt') STMFOPT(*REPLACE)`), 3);
const delay = monitorEventLoopDelay({ resolution: 1 });
delay.enable();
const searching = await medianTime(findLastPage, 3);
delay.disable();
printRatio(`FNDSPLF to the last of ${pages} pages`, searching, copying, 'ms', { peer: 'a copy to text' });
printRatio('Longest stall of the main thread in FNDSPLF', delay.max / 1e6, searching, 'ms', { peer: 'the search' });

const reprint = (first) => medianTime(() => run(`RPRSPLF ID(${id}) PAGERANGE(${first} ${first + 1})`));
printRatio('Reprint the last two pages', await reprint(pages - 1), await reprint(1), 'ms', { peer: 'the first two' });
await engine.close();
