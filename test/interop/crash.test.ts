// A short run of the crash test. `npm run test:crash` makes the long one.
import { expect, test } from 'vitest';
import { crashTest } from '../crash/crash-test.mjs';
import { assertKept } from '../crash/documents.mjs';
import { ACTIVITIES } from '../crash/life.mjs';

test('a kill in each activity loses, garbles and repeats nothing', { timeout: 400_000 }, async () => {
  const halves = [0, 1].map((half) => ACTIVITIES.filter((_, index) => index % 2 === half));
  const runs = await Promise.all(
    halves.map((only, half) => crashTest({ seed: `ci ${half}`, kills: only.length, lanes: 1, passes: 1, only })),
  );
  expect(runs.flatMap(({ faults }) => faults)).toEqual([]);
  const judged = runs.flatMap(({ tally }) => ACTIVITIES.filter((name) => tally.rows[name].kills > 0));
  // RSTSITE ends by itself, and may do so before its kill.
  expect(new Set([...judged, 'site restore'])).toEqual(new Set(ACTIVITIES));
});

test('the ledger objects to a file that is lost, partial or there twice', () => {
  const bytes = Buffer.from('PAYSLIP');
  const sent = (isAcknowledged) => [{ name: 'D1', bytes, isAcknowledged }];
  expect(() => assertKept(sent(true), [])).toThrow('is lost');
  expect(() => assertKept(sent(false), [bytes.subarray(0, 3)])).toThrow('partial');
  expect(() => assertKept(sent(false), [bytes, bytes])).toThrow('2 times');
  expect(() => assertKept(sent(false), [])).not.toThrow();
});
