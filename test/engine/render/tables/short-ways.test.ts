import fc from 'fast-check';
import { expect, test } from 'vitest';
import { namesTotal, TOTAL } from '#engine/render/tables/detect/vocabulary.js';
import { AS_TEXTS } from '#engine/render/tables/spill.js';
import { Evidence } from '#engine/render/tables/values/evidence.js';

const RUNS = { seed: 10, numRuns: 5000 };
const madeOf = (...parts) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 6 }).map((some) => some.join(''));

test('the usual values of a column say the same by the short ways as by the long one', () => {
  const digits = ['0', '00', '000000', '1', '12', '234', '01/', '00/', '12/', '31/', '26', ',', '.', '-', ' '];
  const values = madeOf(...digits, 'D', 'E', 'EUR', 'kr', 'CR', 'JAN', 'null', 'n.a.', 'PULLEY', 'MM', '$', '%', 'é');
  const property = fc.property(values, fc.constantFrom('Value', 'Date'), (text, heading) => {
    const [short, long] = [new Evidence(heading), new Evidence(heading)];
    short.add(text);
    long.addAny(text);
    expect({ ...short, longest: 0, last: '' }).toEqual({ ...long });
  });
  const examples = ['12/31/26', '00/00/00', '0500001', '0000000', 'D12', 'EUR 12 CR', 'OAK RIVET 11MM', 'JAN 12 26'];
  fc.assert(property, { ...RUNS, examples: examples.map((text) => [text, 'Value']) });
});

test('the quick test for a total misses none', () => {
  const lines = madeOf(
    'sub',
    'Sous',
    '-',
    ' ',
    'TOTAL',
    'aux',
    'End',
    'summe',
    'ÜBERTRAG',
    'gesamt',
    'b/f',
    '合計',
    '1',
  );
  fc.assert(
    fc.property(lines, (line) => namesTotal(line) === TOTAL.test(line)),
    RUNS,
  );
});

test('a row comes back from its line, whatever its cells hold', () => {
  const rows = fc.array(madeOf('', 'a', '\t', '\n', '"', ']'), { maxLength: 4 });
  const property = fc.property(rows, (row) => {
    const line = AS_TEXTS.encode(row);
    expect([line.includes('\n'), AS_TEXTS.decode(line)]).toEqual([false, row]);
  });
  fc.assert(property, { ...RUNS, numRuns: 500 });
});
