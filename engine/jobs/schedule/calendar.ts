import { addDays, formatDate, localTime } from '../../core/dates.js';

export const WEEKDAYS = ['*SUN', '*MON', '*TUE', '*WED', '*THU', '*FRI', '*SAT'] as const;

/** When a schedule entry runs. */
export interface Timing {
  frequency: '*ONCE' | '*DAILY' | '*WEEKLY' | '*MONTHLY';
  /** The first date, *MONTHSTR or *MONTHEND. With *NONE, `days` decide. */
  date: string;
  days: (typeof WEEKDAYS)[number][];
  /** For *MONTHLY with days: which of them in the month. */
  weeks: (number | '*LAST')[];
  time: string;
  omitted: string[];
}

const weekdayOf = (date: string): (typeof WEEKDAYS)[number] => WEEKDAYS[new Date(date).getUTCDay()] ?? '*SUN';
const dayOfMonth = (date: string): number => Number(date.slice(8));
const isMonthEnd = (date: string): boolean => dayOfMonth(addDays(date, 1)) === 1;

function runsOn(day: string, { frequency, date, days, weeks }: Timing): boolean {
  if (date === '*MONTHSTR') return dayOfMonth(day) === 1;
  if (date === '*MONTHEND') return isMonthEnd(day);
  if (date === '*NONE') {
    const isInWeek = (week: number | '*LAST'): boolean =>
      week === '*LAST' ? dayOfMonth(addDays(day, 7)) <= 7 : Math.ceil(dayOfMonth(day) / 7) === week;
    return days.includes(weekdayOf(day)) && (frequency !== '*MONTHLY' || weeks.some(isInWeek));
  }
  if (frequency === '*ONCE') return day === date;
  if (frequency === '*WEEKLY') return weekdayOf(day) === weekdayOf(date);
  // A month that is too short for the day has its run on its last.
  const isLastChance = isMonthEnd(day) && dayOfMonth(day) < dayOfMonth(date);
  return frequency === '*DAILY' || dayOfMonth(day) === dayOfMonth(date) || isLastChance;
}

/** More days than lie between any two runs, even with every omitted date in the way. */
const HORIZON = 3000;

/**
 * The first run after a moment, or null if there is none. Days are counted on the calendar, so a change of daylight
 * saving neither drops a run nor doubles one: a skipped time runs an hour later, and a repeated one the first time.
 */
export function nextRun(timing: Timing, after: number): number | null {
  const today = formatDate(after);
  const first = timing.date.startsWith('*') || timing.date < today ? today : timing.date;
  for (let count = 0; count < HORIZON; count++) {
    const day = addDays(first, count);
    if (!runsOn(day, timing) || timing.omitted.includes(day)) continue;
    const moment = localTime(day, timing.time);
    if (moment > after) return moment;
  }
  return null;
}
