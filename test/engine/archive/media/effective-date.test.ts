import { expect, test } from 'vitest';
import { effectiveDate } from '#engine/archive/media/effective-date.js';

const dateOf = (EFPRD, EFVAL, today) => effectiveDate({ EFREL: 'LT', EFPRD, EFVAL }, today);

test.each([
  ['ND', 1, '2028-03-01', '2028-02-29'],
  ['ND', 1, '2027-03-01', '2027-02-28'],
  ['ND', 366, '2029-01-01', '2028-01-01'],
  ['ND', 0, '2026-12-31', '2026-12-31'],
  ['MB', '*ALL', '2028-02-29', '2028-02-01'],
  ['YB', 7, '2026-12-31', '2026-01-01'],
  ['DT', '*TODAY', '2026-06-15', '2026-06-15'],
  ['DT', 20280229, '2026-06-15', '2028-02-29'],
  ['DT', '*ALL', '2026-06-15', undefined],
])('%s %s on %s is %s', (period, value, today, expected) => {
  expect(dateOf(period, value, today)).toBe(expected);
});

test.each([
  ['DT', 20270229],
  ['DT', 123126],
  ['DT', 30],
  ['ND', '*ALL'],
  ['ND', 20260101],
])('%s %s is refused', (period, value) => {
  expect(() => dateOf(period, value, '2026-06-15')).toThrow(/does not go with/);
});
