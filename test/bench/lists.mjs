// The lists, the main menu and start-up, on a site with a million files against one with a thousand.
import { PassThrough } from 'node:stream';
import xterm from '@xterm/headless';
import { Session } from '#engine/cl/session.js';
import { Topic } from '#engine/core/events.js';
import { Engine } from '#engine/engine.js';
import { MENU_COMMANDS } from '#menus/commands.js';
import { runGreenScreen } from '#menus/green-screen.js';
import { fillSite } from '../support/many-files.mjs';
import { median, pagesWanted, printRatio, scratchFolder, startServer } from './support.mjs';

const [FEW, MANY] = [1000, pagesWanted(1_000_000)];
const KEYS = { enter: '\r', tab: '\t', pageDown: '\x1b[6~', exit: '\x1bOR', filter: '\x1b[1;2R', bottom: '\x1b[17;2~' };

/** Returns a function that types, and gives the time until the output that made the screen match. */
async function signOn(site) {
  const [input, output] = [new PassThrough(), new PassThrough({ encoding: 'utf8' })];
  const terminal = { input, output, resized: new Topic(), hasColour: true, size: { columns: 80, rows: 24 } };
  const emulator = new xterm.Terminal({ cols: 80, rows: 24, allowProposedApi: true });
  const screen = () =>
    Array.from({ length: 24 }, (_, row) => emulator.buffer.active.getLine(row).translateToString()).join('\n');
  let shown;
  output.on('data', (text) => {
    const arrivedAt = performance.now();
    emulator.write(text, () => shown(arrivedAt));
  });
  const press = (keys, awaited) =>
    new Promise((resolve, reject) => {
      const start = performance.now();
      const timer = setTimeout(() => reject(new Error(`${awaited} is not on\n${screen()}`)), 60_000);
      shown = (arrivedAt) => {
        if (arrivedAt < start || !awaited.test(screen())) return;
        clearTimeout(timer);
        resolve(arrivedAt - start);
      };
      input.write(keys);
    });
  const session = new Session(site, { user: 'QSECOFR', via: 'ssh', isInteractive: true });
  site.background('Terminal', () => runGreenScreen(terminal, session, { signal: site.stopping }));
  await press('', /Selection/);
  return press;
}

/** One visit to a list. `userDataField` is the place of that column among the fields of F15. */
async function visit(press, command, userDataField, count) {
  const filter = async (field, text, awaited) => {
    await press(`${KEYS.filter}${KEYS.tab.repeat(field)}${text}`, /Only where/);
    const time = await press(KEYS.enter, awaited);
    await press(`${KEYS.filter}${KEYS.tab.repeat(field)}\x15${KEYS.enter}`, /INV0000003/);
    return time;
  };
  const newest = new RegExp(`LATEST.*INV0*${count + 1}`);
  const prefix = `inv${String(count).padStart(7, '0').slice(0, -1)}*`;
  const run = `inv${String(count - 1)
    .padStart(7, '0')
    .slice(0, -3)}*`;
  await press(command, /./);
  return {
    'first screen': await press(KEYS.enter, /INV0000003/),
    'next page': await press(KEYS.pageDown, /INV0000015/),
    'last page': await press(KEYS.bottom, newest),
    'filter on a common name': await filter(3, 'port7', /REPORT7.*Filtered/s),
    'filter on a rare name': await filter(3, 'test', /LATEST.*Filtered/s),
    'filter on the start of unique user data': await filter(userDataField, prefix, /LATEST.*Filtered/s),
    'filter on the middle of unique user data': await filter(userDataField, String(count + 1), /INV.*Filtered/s),
    'filter on a run of a thousand numbers': await filter(userDataField, run, /INV.*Filtered/s),
    'back to the main menu': await press(KEYS.exit, /Selection/),
  };
}

/** The two sites take turns, so that both meet the same load. Returns a pair of medians for each step. */
async function inTurns(sites, rounds, measure) {
  const times = sites.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, site] of sites.entries()) times[index].push(await measure(site));
  }
  const medians = (step) => times.map((visits) => median(visits.map((each) => each[step])));
  return Object.keys(times[0][0]).map((step) => [step, medians(step)]);
}

function report(subject, steps) {
  const target = { peer: `${FEW.toLocaleString('en-US')} files`, atMost: 2 };
  for (const [step, [few, many]] of steps)
    printRatio(`${subject}, ${MANY.toLocaleString('en-US')} files: ${step}`, many, few, 'ms', target);
}

const sites = [];
for (const count of [FEW, MANY]) {
  const engine = await Engine.open(scratchFolder(), { commands: MENU_COMMANDS });
  await fillSite(engine.site, count);
  sites.push({ count, engine, press: await signOn(engine.site) });
}
for (const [command, userDataField] of [
  ['WRKSPLF *ALL', 6],
  ['WRKOUTQ QPRINT', 5],
])
  report(command, await inTurns(sites, 11, ({ press, count }) => visit(press, command, userDataField, count)));
for (const { engine } of sites) await engine.close();

async function startUp({ engine }) {
  const start = performance.now();
  const server = await startServer(engine.site.directory);
  const time = performance.now() - start;
  await server.stop();
  return { 'start-up': time };
}
report('greenbar serve', await inTurns(sites, 3, startUp));
