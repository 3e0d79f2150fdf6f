/** @compat SpoolOrganizer's periods: a number of days, months or years, a date, or the end of this month, quarter or year. */
export const PERIOD_TYPES = ['ND', 'NM', 'NY', 'DT', 'ME', 'QE', 'YE'] as const;

export interface Period {
  type: (typeof PERIOD_TYPES)[number];
  /** The count, or for DT the date as YYYYMMDD. */
  value: number;
}

function dateOf(digits: number): Date {
  return new Date(Math.floor(digits / 10_000), (Math.floor(digits / 100) % 100) - 1, digits % 100);
}

export function isValidPeriod({ type, value }: Period): boolean {
  if (type.startsWith('N')) return value >= 1 && value <= 9999;
  if (type !== 'DT') return value === 0;
  const date = dateOf(value);
  return date.getFullYear() * 10_000 + (date.getMonth() + 1) * 100 + date.getDate() === value;
}

function lastDayOf({ type, value }: Period, start: Date): Date {
  const [year, month, day] = [start.getFullYear(), start.getMonth(), start.getDate()];
  const endOfMonth = (index: number): Date => new Date(year, index + 1, 0);
  // A month after January 31 is the last day of February.
  const monthsOn = (count: number): Date =>
    new Date(year, month + count, Math.min(day, endOfMonth(month + count).getDate()));
  switch (type) {
    case 'ND':
      return new Date(year, month, day + value);
    case 'NM':
      return monthsOn(value);
    case 'NY':
      return monthsOn(12 * value);
    case 'DT':
      return dateOf(value);
    case 'ME':
      return endOfMonth(month);
    case 'QE':
      return endOfMonth(month - (month % 3) + 2);
    case 'YE':
      return endOfMonth(11);
  }
}

/** The last millisecond of the period's last day, in the server's time zone. */
export function endOfPeriod(period: Period, start: number): number {
  return lastDayOf(period, new Date(start)).setHours(23, 59, 59, 999);
}
