// The selection and exclusion criteria of the xxxOUTQ commands, and the Selection that they stand for.
import { type Args, type Param, param, textOrBlank } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { Unacceptable, type ValueOf, type ValueType } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';
import { addDays, formatDate } from '../../core/dates.js';
import { Failure } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import { type Criterion, WHEN } from '../../spool/criteria.js';
import type { Selection } from '../../spool/selection.js';
import { STATUSES, type Status } from '../../spool/status.js';

const MOST_VALUES = 50;
const MOST_CHOSEN = 100_000;

const CODES = (Object.keys(STATUSES) as Status[]).filter((code) => code !== 'FIN');
const STATUS_GROUPS: Record<string, string[]> = {
  '*READY': CODES.filter((code) => code !== 'HLD' && code !== 'SAV'),
  '*HELD': ['HLD'],
  '*SAVED': ['SAV'],
};

const generic = type.name({ generic: true });
const user = type.orSpecial(type.name({ of: '*USRPRF', length: type.USER_LENGTH, generic: true }), '*CURRENT');
const status = type.choice('*READY', '*HELD', '*SAVED', ...CODES);
const formType = type.orSpecial(type.text(10), '*STD');
const queue = type.qualifiedName({ of: '*OUTQ', generic: true });
const printerFile = type.qualifiedName({ generic: true });
const day = type.orSpecial(type.calendarDate, '*CURRENT');

const dates = type.elements({
  from: { type: type.orSpecial(day, '*BEGIN'), prompt: 'From date', default: '*BEGIN' },
  to: { type: type.orSpecial(day, '*END'), prompt: 'To date', default: '*END' },
});

const ageParts = type.elements({
  least: { type: type.integer(0, 99_999), prompt: 'At least', default: '0' },
  most: { type: type.orSpecial(type.integer(0, 99_999), '*NOMAX'), prompt: 'At most', default: '*NOMAX' },
});

const ages: typeof ageParts = {
  ...ageParts,
  parse(nodes) {
    const range = ageParts.parse(nodes);
    if (range.most !== '*NOMAX' && range.most < range.least) throw new Unacceptable('the lower age, then the higher');
    return range;
  },
};

function selecting<Value>(item: ValueType<Value>, prompt: string, help: string): Param<Value[]> {
  return param(type.listOf(item, MOST_VALUES, '*ALL'), { prompt, help, default: '*ALL' });
}

function omitting<Value>(item: ValueType<Value>, noun: string): Param<Value[]> {
  return param(type.listOf(item, MOST_VALUES, '*NONE'), {
    prompt: `Omit ${noun}`,
    help: `Files with any of these ${noun} are left out, whatever else selects them.`,
    default: '*NONE',
    additional: true,
  });
}

export const FROM_QUEUES = param(queue, {
  prompt: 'Output queue',
  help: 'The queue that the files are on. PRT* is every queue that starts so, and *ALL is every queue.',
  default: '*ALL',
});

/** For the commands that change what is on queues, which must not do so everywhere by default. */
export const FROM_NAMED_QUEUES = param(queue, { prompt: FROM_QUEUES.prompt, help: FROM_QUEUES.help, required: true });

export const CRITERIA = {
  FILE: selecting(generic, 'Spooled file', 'Only files with one of these names. INV* is every name that starts so.'),
  USER: selecting(user, 'User', 'Only the files that one of these users owns.'),
  USRDTA: selecting(textOrBlank(10), 'User data', 'Only files with one of these tags. * and ? are wildcards.'),
  STATUS: selecting(
    status,
    'Status',
    'Only files with one of these statuses. *READY is all that are neither held nor saved.',
  ),
  FORMTYPE: selecting(formType, 'Form type', 'Only files for one of these kinds of paper. * and ? are wildcards.'),
  JOB: selecting(generic, 'Job name', 'Only the files of jobs with one of these names.'),
  JOBNBR: selecting(type.integer(0, 999_999), 'Job number', 'Only the files of these jobs.'),
  PRTF: selecting(printerFile, 'Printer file', 'Only files that were made with one of these printer files.'),
  CRTDATE: param(dates, {
    prompt: 'Creation dates',
    help: 'Only files that were made from the first day to the second, both included.',
    default: '*BEGIN *END',
  }),
  AGE: param(ages, {
    prompt: 'Age in days',
    help: "Only files of that age, in calendar days. Today's are 0 days old, so AGE(30) is 30 days or older.",
    default: '0 *NOMAX',
  }),
  OMITOUTQ: omitting(queue, 'output queues'),
  OMITFILE: omitting(generic, 'file names'),
  OMITUSER: omitting(user, 'users'),
  OMITUSRDTA: omitting(textOrBlank(10), 'user data'),
  OMITSTATUS: omitting(status, 'statuses'),
  OMITFORM: omitting(formType, 'form types'),
  OMITJOB: omitting(generic, 'job names'),
  OMITJOBNBR: omitting(type.integer(0, 999_999), 'job numbers'),
  OMITPRTF: omitting(printerFile, 'printer files'),
  OMITDATE: param(type.orSpecial(dates, '*NONE'), {
    prompt: 'Omit creation dates',
    help: 'Files that were made from the first day to the second are left out.',
    default: '*NONE',
    additional: true,
  }),
  OMITAGE: param(type.orSpecial(ages, '*NONE'), {
    prompt: 'Omit ages in days',
    help: 'Files of that age are left out.',
    default: '*NONE',
    additional: true,
  }),
  WHEN: { ...WHEN, additional: true },
  IDS: param(type.listOf(type.integer(1, Number.MAX_SAFE_INTEGER), MOST_CHOSEN, '*ALL'), {
    prompt: 'Ids',
    help: 'Only the files with these ids. Choosing from a list fills them in.',
    default: '*ALL',
    additional: true,
  }),
};

export type Criteria = Args<typeof CRITERIA> & { OUTQ: QualifiedName };

type Filter = Criterion[];
type Days = { first: string; last: string };

const [FIRST_DAY, LAST_DAY] = ['0000-01-01', '9999-12-31'];

function test(field: string, relation: Criterion['relation'], value: string, link: Criterion['link']): Criterion {
  return { field, relation, value, link, letterCase: '*MATCH' };
}

function oneOf(field: string, wanted: readonly string[], omitted: readonly string[]): Filter[] {
  return [
    wanted.map((value) => test(field, '*EQ', value, '*OR')),
    omitted.map((value) => test(field, '*NE', value, '*AND')),
  ];
}

/** For a name whose library is in the field of that name with LIB after it. *LIBL stands for any library. */
function oneOfQualified(field: string, wanted: QualifiedName[], omitted: QualifiedName[], session: Session): Filter[] {
  const libraryOf = ({ library }: QualifiedName): string =>
    library === '*CURLIB' ? session.currentLibrary : library.startsWith('*') ? '*' : library;
  const nameOf = ({ name }: QualifiedName): string => (name === '*ALL' ? '*' : name);
  return [
    wanted.flatMap((each) => [
      test(field, '*EQ', nameOf(each), '*OR'),
      test(`${field}LIB`, '*EQ', libraryOf(each), '*AND'),
    ]),
    ...omitted.map((each) => [
      test(field, '*NE', nameOf(each), '*OR'),
      test(`${field}LIB`, '*NE', libraryOf(each), '*OR'),
    ]),
  ];
}

function daysOfDates({ from, to }: ValueOf<typeof dates>, today: string, keyword: string): Days {
  const special: Record<string, string> = { '*BEGIN': FIRST_DAY, '*END': LAST_DAY, '*CURRENT': today };
  const days = { first: special[from] ?? from, last: special[to] ?? to };
  if (days.first <= days.last) return days;
  throw new Failure('GBR3701', `${keyword} ends before it starts.`, {
    cause: `${days.last} is earlier than ${days.first}.`,
    remedy: 'Give the earlier date first.',
    keyword,
  });
}

function daysOfAges({ least, most }: ValueOf<typeof ages>, today: string): Days {
  return {
    first: most === '*NOMAX' ? FIRST_DAY : addDays(today, -most),
    last: least === 0 ? LAST_DAY : addDays(today, -least),
  };
}

function dateFilters({ CRTDATE, AGE, OMITDATE, OMITAGE }: Criteria, today: string): Filter[] {
  const within = ({ first, last }: Days): Filter =>
    first === FIRST_DAY && last === LAST_DAY
      ? []
      : [test('DATE', '*GE', first, '*AND'), test('DATE', '*LE', last, '*AND')];
  const outside = ({ first, last }: Days): Filter => [
    test('DATE', '*LT', first, '*OR'),
    test('DATE', '*GT', last, '*OR'),
  ];
  return [
    within(daysOfDates(CRTDATE, today, 'CRTDATE')),
    within(daysOfAges(AGE, today)),
    OMITDATE === '*NONE' ? [] : outside(daysOfDates(OMITDATE, today, 'OMITDATE')),
    OMITAGE === '*NONE' ? [] : outside(daysOfAges(OMITAGE, today)),
  ];
}

/** Give it OUTQ with its library filled in, where that is to be one queue of this site. */
export function selectionOf(args: Criteria, session: Session): Selection {
  const users = (names: string[]): string[] => names.map((name) => (name === '*CURRENT' ? session.user : name));
  const codes = (statuses: string[]): string[] => statuses.flatMap((each) => STATUS_GROUPS[each] ?? each);
  const numbers = (jobs: number[]): string[] => jobs.map((number) => String(number).padStart(6, '0'));
  const filters = [
    ...oneOfQualified('OUTQ', [args.OUTQ], args.OMITOUTQ, session),
    ...oneOf('FILE', args.FILE, args.OMITFILE),
    ...oneOf('USER', users(args.USER), users(args.OMITUSER)),
    ...oneOf('USRDTA', args.USRDTA, args.OMITUSRDTA),
    ...oneOf('STATUS', codes(args.STATUS), codes(args.OMITSTATUS)),
    ...oneOf('FORMTYPE', args.FORMTYPE, args.OMITFORM),
    ...oneOf('JOBNAME', args.JOB, args.OMITJOB),
    ...oneOf('JOBNBR', numbers(args.JOBNBR), numbers(args.OMITJOBNBR)),
    ...oneOfQualified('PRTF', args.PRTF, args.OMITPRTF, session),
    ...dateFilters(args, formatDate(session.site.clock.now())),
  ];
  return {
    filters: filters.filter((filter) => filter.length > 0),
    criteria: args.WHEN,
    ids: args.IDS.length > 0 ? args.IDS : undefined,
  };
}
