import { expect, test } from 'vitest';
import { formatDateTime } from '#engine/core/dates.js';
import { endOfPeriod, isValidPeriod } from '#engine/core/periods.js';

test.each([
  ['ND', 1, '2028-02-01'],
  ['NM', 1, '2028-02-29'],
  ['NY', 2, '2030-01-31'],
  ['DT', 19900101, '1990-01-01'],
  ['ME', 0, '2028-01-31'],
  ['QE', 0, '2028-03-31'],
  ['YE', 0, '2028-12-31'],
])('%s %i from 31 January 2028 lasts through %s', (type, value, day) => {
  expect(formatDateTime(endOfPeriod({ type, value }, new Date(2028, 0, 31, 9).getTime()))).toBe(`${day} 23:59:59`);
});

test('a day that does not exist is no period', () => {
  expect(isValidPeriod({ type: 'DT', value: 20270229 })).toBe(false);
});
