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

test.each([
  ['2027-01-31', 'NM', 1, '2027-02-28'],
  ['2027-08-31', 'NM', 6, '2028-02-29'],
  ['2027-03-31', 'NM', 1, '2027-04-30'],
  ['2027-12-31', 'NM', 14, '2029-02-28'],
  ['2028-02-29', 'NM', 1, '2028-03-29'],
  ['2028-02-29', 'NY', 1, '2029-02-28'],
  ['2028-02-29', 'NY', 4, '2032-02-29'],
  ['2096-02-29', 'NY', 4, '2100-02-28'],
  ['2027-12-31', 'ND', 1, '2028-01-01'],
  ['2028-02-28', 'ND', 1, '2028-02-29'],
  ['2027-12-31', 'ND', 366, '2028-12-31'],
  ['2027-02-01', 'ME', 0, '2027-02-28'],
  ['2028-02-28', 'ME', 0, '2028-02-29'],
  ['2100-02-01', 'ME', 0, '2100-02-28'],
  ['2027-12-31', 'ME', 0, '2027-12-31'],
  ['2027-03-31', 'QE', 0, '2027-03-31'],
  ['2027-04-01', 'QE', 0, '2027-06-30'],
  ['2027-08-31', 'QE', 0, '2027-09-30'],
  ['2027-10-01', 'QE', 0, '2027-12-31'],
  ['2027-12-31', 'YE', 0, '2027-12-31'],
  ['2028-01-01', 'YE', 0, '2028-12-31'],
  ['2027-06-15', 'DT', 20280229, '2028-02-29'],
])('from %s, %s %i lasts through %s, whatever the time of day', (start, type, value, day) => {
  for (const time of ['00:00:00', '23:59:59.999']) {
    const end = endOfPeriod({ type, value }, new Date(`${start}T${time}`).getTime());
    expect(formatDateTime(end)).toBe(`${day} 23:59:59`);
  }
});
