import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { Condition } from '../../cl/views/sql-rows.js';
import { addDays } from '../../core/dates.js';
import { Failure } from '../../core/messages.js';
import { isValidPeriod } from '../../core/periods.js';

const OPERATORS = { LT: '<', GT: '>', LE: '<=', GE: '>=', EQ: '=', NE: '<>' } as const;
const JOB_DATE = "coalesce(extras ->> 'jobDate', date(created_at / 1000, 'unixepoch', 'localtime'))";
const MOST_DAYS = 36_500;

export const EFFECTIVE_DATE = {
  EFREL: param(type.choice('LT', 'GT', 'LE', 'GE', 'EQ', 'NE'), {
    prompt: 'Effective relation',
    help: "How a file's job date must compare with the effective date: LT is before it, GE on or after it, and so on.",
    default: 'LT',
  }),
  EFPRD: param(type.choice('DT', 'ND', 'MB', 'YB'), {
    prompt: 'Effective period',
    help: 'The effective date is the date in EFVAL (DT), that many days ago (ND), or the first day of this month (MB) or year (YB).',
    default: 'DT',
  }),
  EFVAL: param(type.orSpecial(type.integer(0, 99_991_231), '*ALL', '*TODAY'), {
    prompt: 'Effective value',
    help: 'For DT a date as YYYYMMDD, *TODAY, or *ALL for files of any date. For ND a number of days. MB and YB need none.',
    default: '*ALL',
  }),
};
type Effective = Args<typeof EFFECTIVE_DATE>;

function unfit({ EFPRD, EFVAL }: Effective, wanted: string): Failure {
  return new Failure('GBR3601', `EFVAL(${EFVAL}) does not go with EFPRD(${EFPRD}).`, {
    cause: `That period takes ${wanted}.`,
    remedy: 'Correct EFPRD or EFVAL.',
    keyword: 'EFVAL',
  });
}

/**
 * As 2026-12-21, or nothing for files of any date.
 * @compat SpoolOrganizer's manual lets EFVAL(*ALL) turn the test off. Here it does so only with DT: EFPRD(MB) alone
 * would otherwise archive, and perhaps delete, this month's files too.
 */
export function effectiveDate(args: Effective, today: string): string | undefined {
  const { EFPRD, EFVAL } = args;
  if (EFPRD === 'MB') return `${today.slice(0, 7)}-01`;
  if (EFPRD === 'YB') return `${today.slice(0, 4)}-01-01`;
  if (EFVAL === '*TODAY') return today;
  if (EFPRD === 'ND') {
    if (EFVAL === '*ALL' || EFVAL > MOST_DAYS) throw unfit(args, `a number of days up to ${MOST_DAYS}`);
    return addDays(today, -EFVAL);
  }
  if (EFVAL === '*ALL') return undefined;
  if (EFVAL < 10_000_101 || !isValidPeriod({ type: 'DT', value: EFVAL })) throw unfit(args, 'a date as YYYYMMDD');
  return String(EFVAL).replace(/(\d{4})(\d\d)(\d\d)/, '$1-$2-$3');
}

/** The test of the job date, as SQL over spooled_files or any table of kept files. */
export function effectiveCondition(args: Effective, today: string): Condition {
  const date = effectiveDate(args, today);
  return date ? { sql: `${JOB_DATE} ${OPERATORS[args.EFREL]} ?`, values: [date] } : { sql: 'TRUE', values: [] };
}
