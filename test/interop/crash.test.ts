// A short run of the crash test. `npm run test:crash` makes the long one.
import { expect, test } from 'vitest';
import { crashTest } from '../crash/crash-test.mjs';
import { assertKept } from '../crash/documents.mjs';

/** Each kill costs a start of the program, so this is one or two activities of each kind, on two sites at once. */
const SITES = [
  ['creation', 'LPD', 'IPP', 'PJL printer', 'mail', 'monitor and burst', 'upgrade'],
  ['sending site', 'archive', 'restore', 'site restore'],
];

test.concurrent.for(SITES.map((only) => ({ only, names: only.join(', ') })))(
  'kills lose, garble and repeat nothing: $names',
  { timeout: 600_000 },
  async ({ only, names }, { expect }) => {
    const { tally, faults } = await crashTest({ seed: names, kills: only.length, lanes: 1, passes: 1, only });
    expect(faults).toEqual([]);
    expect(tally.kills).toBe(only.length);
  },
);

test('the ledger objects to a file that is lost, partial or there twice', () => {
  const bytes = Buffer.from('PAYSLIP');
  const sent = (isAcknowledged) => [{ name: 'D1', bytes, isAcknowledged }];
  expect(() => assertKept(sent(true), [])).toThrow('is lost');
  expect(() => assertKept(sent(false), [bytes.subarray(0, 3)])).toThrow('partial');
  expect(() => assertKept(sent(false), [bytes, bytes])).toThrow('2 times');
  expect(() => assertKept(sent(false), [])).not.toThrow();
});
