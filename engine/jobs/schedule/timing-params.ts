import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { formatDate, formatTime } from '../../core/dates.js';
import { Failure } from '../../core/messages.js';
import { type Timing, WEEKDAYS } from './calendar.js';

export const TIMING_PARAMS = {
  FRQ: param(type.choice('*ONCE', '*DAILY', '*WEEKLY', '*MONTHLY'), {
    prompt: 'Frequency',
    help: 'How often it runs. *WEEKLY with SCDDAY(*ALL) is every day, as *DAILY is.',
    default: '*ONCE',
  }),
  SCDDATE: param(type.orSpecial(type.calendarDate, '*CURRENT', '*MONTHSTR', '*MONTHEND', '*NONE'), {
    prompt: 'Schedule date',
    help: 'The day of the first run, or the first or the last day of the month. With SCDDAY, leave it out or give *NONE.',
    default: '*CURRENT',
  }),
  SCDDAY: param(type.orSpecial(type.listOf(type.choice(...WEEKDAYS), 7, '*NONE'), '*ALL'), {
    prompt: 'Schedule day',
    help: 'The days of the week on which it runs.',
    default: '*NONE',
  }),
  SCDTIME: param(type.orSpecial(type.timeOfDay, '*CURRENT'), {
    prompt: 'Schedule time',
    help: "The time of day, in the server's time zone.",
    default: '*CURRENT',
  }),
  RELDAYMON: param(type.listOf(type.orSpecial(type.integer(1, 5), '*LAST'), 5, '*NONE'), {
    prompt: 'Relative day of month',
    help: 'For FRQ(*MONTHLY) with SCDDAY: 1 is the first such day in the month, and *LAST the last.',
    default: '*NONE',
    additional: true,
  }),
  OMITDATE: param(type.listOf(type.calendarDate, 20, '*NONE'), {
    prompt: 'Omit date',
    help: 'Days on which it does not run, such as holidays.',
    default: '*NONE',
    additional: true,
  }),
};

export type TimingArgs = Args<typeof TIMING_PARAMS>;

function conflict(text: string, remedy: string, keyword: string): Failure {
  return new Failure('GBR2421', text, { cause: 'Those values do not say on which days it runs.', remedy, keyword });
}

export function timingOf({ FRQ, SCDDATE, SCDDAY, SCDTIME, RELDAYMON, OMITDATE }: TimingArgs, now: number): Timing {
  const days = SCDDAY === '*ALL' ? [...WEEKDAYS] : SCDDAY;
  const hasDays = days.length > 0;
  if (hasDays ? SCDDATE !== '*CURRENT' && SCDDATE !== '*NONE' : SCDDATE === '*NONE') {
    throw conflict('Give either SCDDATE or SCDDAY.', 'Set one of them, and give *NONE for the other.', 'SCDDATE');
  }
  if ((FRQ === '*MONTHLY' && hasDays) !== RELDAYMON.length > 0) {
    const remedy = 'For the first Monday, give FRQ(*MONTHLY) SCDDAY(*MON) RELDAYMON(1).';
    throw conflict('RELDAYMON goes with FRQ(*MONTHLY) and SCDDAY, and they need it.', remedy, 'RELDAYMON');
  }
  if (SCDDATE.startsWith('*MONTH') && (FRQ === '*WEEKLY' || FRQ === '*DAILY')) {
    throw conflict(`SCDDATE(${SCDDATE}) does not go with FRQ(${FRQ}).`, 'Give FRQ(*MONTHLY).', 'FRQ');
  }
  return {
    frequency: FRQ,
    date: hasDays ? '*NONE' : SCDDATE === '*CURRENT' ? formatDate(now) : SCDDATE,
    days,
    weeks: RELDAYMON,
    time: SCDTIME === '*CURRENT' ? formatTime(now) : SCDTIME,
    omitted: OMITDATE,
  };
}

/** The reverse of `timingOf`. */
export function timingArgs({ frequency, date, days, weeks, time, omitted }: Timing): TimingArgs {
  const SCDDAY = days.length === WEEKDAYS.length ? '*ALL' : days;
  return { FRQ: frequency, SCDDATE: date, SCDDAY, SCDTIME: time, RELDAYMON: weeks, OMITDATE: omitted };
}
