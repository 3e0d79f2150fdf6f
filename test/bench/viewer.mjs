// A find through a whole report, beside another user who keeps pressing keys.
import { PassThrough } from 'node:stream';
import { Session } from '#engine/cl/session.js';
import { Topic } from '#engine/core/events.js';
import { Engine } from '#engine/engine.js';
import { submit } from '#engine/intake/submit.js';
import { runGreenScreen } from '#menus/green-screen.js';
import { reportBytes } from '../support/report.mjs';
import { medianTime, pagesWanted, printRatio, scratchFolder } from './support.mjs';

const pages = pagesWanted(20_000);
const engine = await Engine.open(scratchFolder());
const { site } = engine;
const newSession = () => new Session(site, { user: 'QSECOFR', via: 'local', isInteractive: true });

/** Returns a function that types, and resolves when the output matches. */
function signOn() {
  const [input, output] = [new PassThrough(), new PassThrough({ encoding: 'utf8' }).resume()];
  const terminal = { input, output, resized: new Topic(), hasColour: true, size: { columns: 80, rows: 24 } };
  site.background('Terminal', () => runGreenScreen(terminal, newSession(), { signal: site.stopping }));
  return (keys, awaited = /./) =>
    new Promise((resolve) => {
      const look = (text) => awaited.test(text) && resolve(output.off('data', look));
      output.on('data', look);
      input.write(keys);
    });
}

const { id } = await submit(newSession(), reportBytes(pages), {});
const [reader, other] = [signOn(), signOn()];
const open = async (page) => {
  await reader(`DSPSPLF ID(${id}) PAGE(${page})\r`, /Page\/Line/);
  await reader('\x1b3', /Main Menu/);
};
await medianTime(() => open(pages / 2));
printRatio(`DSPSPLF at page ${pages}`, await medianTime(() => open(pages)), await medianTime(() => open(1)), 'ms', {
  peer: 'page 1',
  atMost: 1.3,
});

const keyPress = () => new Promise((resolve) => setImmediate(() => other('\x1b9\x15x').then(resolve)));
const alone = await medianTime(keyPress, 201);
const start = performance.now();
let isSearching = true;
const search = reader(`DSPSPLF ID(${id})\r\tnowhere\r`, /found/).then(() => {
  isSearching = false;
});
const presses = [];
while (isSearching) presses.push(await medianTime(keyPress, 1));
await search;
const whole = performance.now() - start;
presses.sort((a, b) => a - b);
printRatio("Another user's median key press during a find", presses[presses.length >> 1], alone, 'ms', {
  peer: 'no find',
});
printRatio('Their slowest key press', presses.at(-1), whole, 'ms', { peer: 'the whole find' });

await reader('\r', /Searching|Working/);
printRatio('Interrupt a find', await medianTime(() => reader('\x03', /cancelled/), 1), whole, 'ms', {
  peer: 'the whole find',
});
await engine.close();
