// `npm run test:crash -- [--seed S] [--kills N] [--lanes N] [--only ACTIVITY]…`. SIGTERM ends it early, with its result.
import { parseArgs } from 'node:util';
import { crashTest } from './crash-test.mjs';
import { ACTIVITIES, SECOND_KILLS } from './life.mjs';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    kills: { type: 'string', default: '1000' },
    lanes: { type: 'string', default: '3' },
    only: { type: 'string', multiple: true },
  },
});
const { seed, only } = values;
const [kills, lanes] = [Number(values.kills), Number(values.lanes)];
if (!(kills >= 1 && lanes >= 1) || only?.some((name) => !ACTIVITIES.includes(name))) {
  console.error(`--kills and --lanes take a count, and --only one of: ${ACTIVITIES.join(', ')}.`);
  process.exit(2);
}
if (only?.every((name) => SECOND_KILLS.some((activity) => activity.name === name))) {
  console.error('That kill follows one in another activity. Name one more, such as --only LPD.');
  process.exit(2);
}

const interrupt = new AbortController();
process.once('SIGTERM', () => interrupt.abort());
const seconds = () => Math.round(performance.now() / 1000);
let faultsShown = 0;
const { tally, faults } = await crashTest({
  seed,
  kills,
  lanes,
  only,
  signal: interrupt.signal,
  onProgress(sofar, found) {
    console.error([`${sofar.kills} kills after ${seconds()} s`, ...found.slice(faultsShown)].join('\n'));
    faultsShown = found.length;
  },
});
console.log([tally.table(), '', ...faults].join('\n'));
console.log(`Seed ${seed}: ${tally.kills} kills in ${seconds()} s. Faults: ${faults.length}.`);
process.exitCode = faults.length > 0 ? 1 : 0;
