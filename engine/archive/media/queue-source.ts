import { isDeepStrictEqual } from 'node:util';
import type { Context } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { formatDate } from '../../core/dates.js';
import { counted, Failure, warning } from '../../core/messages.js';
import { formatQualified } from '../../core/names.js';
import { isValidPeriod, PERIOD_TYPES, type Period } from '../../core/periods.js';
import { mayUseFile, usableFiles } from '../../spool/authority.js';
import { ReprintBin } from '../../spool/desk/bin/reprint-bin.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { Queues } from '../../spool/queues.js';
import { conditionsOf } from '../../spool/selection.js';
import { Spool } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { isWithWriter } from '../../spool/status.js';
import { newKeeping, periodOrNone } from '../online/keeping.js';
import type { Source } from './archive-run.js';
import { mayArchive, not } from './authority.js';
import { EFFECTIVE_DATE, effectiveCondition } from './effective-date.js';
import { EXITPGM, exitFilter } from './exit-program.js';

const FILES_AT_A_TIME = 200;
const periodType = type.choice(...PERIOD_TYPES);
const periodValue = type.orSpecial(type.integer(0, 99_991_231), '*PERM');
const PERIODS =
  'DT is a date; ND, NM and NY a number of days, months or years; ME, QE and YE the end of the month, quarter or year.';

export const OUTQ = param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*ALL'), {
  prompt: 'Outq to archive',
  help: 'The queue whose files are archived, or *ALL for every queue.',
  required: true,
});

export const PERIOD_PARAMS = {
  OLDPRD: param(periodType, {
    prompt: 'Online database period',
    help: `How long a file stays online if RSTARCE puts it there. ${PERIODS}`,
    default: 'DT',
  }),
  OLDVAL: param(periodValue, {
    prompt: 'Online database value',
    help: 'The number, or the date as YYYYMMDD. With DT, *PERM and 19900101 are for good.',
    default: '*PERM',
  }),
  OLVAL: param(periodValue, { prompt: 'Online database value', help: 'Another name for OLDVAL.', additional: true }),
  ARCPRD: param(periodType, {
    prompt: 'Archive catalog period',
    help: `How long the catalog lists a file before a purge may remove it. ${PERIODS}`,
    default: 'DT',
  }),
  // @compat SpoolOrganizer's default is 19900101, which would leave an archived file where no search finds it.
  ARCVAL: param(periodValue, {
    prompt: 'Archive catalog value',
    help: 'The number, or the date as YYYYMMDD. With DT, *PERM is for good, and a past date such as 19900101 keeps the files out of the catalog.',
    default: '*PERM',
  }),
};

export const QUEUE_SELECTION = {
  DLTSPLE: param(type.yesOrNo, {
    prompt: 'Delete archived spool entries',
    help: 'Deletes the files once the archive has been read back and verified. One that has changed meanwhile, or that a writer has, stays.',
    default: '*NO',
  }),
  ...EFFECTIVE_DATE,
  EXITPGM,
};
type QueueArgs = Args<{ OUTQ: typeof OUTQ } & typeof PERIOD_PARAMS & typeof QUEUE_SELECTION>;

function periodOf(kind: Period['type'], value: number | '*PERM', keyword: string): Period | null {
  if (kind === 'DT' && value === '*PERM') return null;
  // @compat ME, QE and YE take no value, and CL passes whatever the prompter left there.
  const period = { type: kind, value: kind.endsWith('E') ? 0 : Number(value) };
  if (isValidPeriod(period)) return period;
  throw new Failure('GBR3625', `${keyword}(${value}) does not go with the period ${kind}.`, {
    cause: 'DT takes a date as YYYYMMDD, and ND, NM and NY a number from 1 to 9999.',
    remedy: `Correct ${keyword}.`,
    keyword,
  });
}

/** The files of one queue, or of all. */
export function queueSource(args: QueueArgs, command: string, context: Context): Source {
  const { site, session, signal, say } = context;
  const spool = site.use(Spool);
  const now = site.clock.now();
  const online = periodOf(args.OLDPRD, args.OLVAL ?? args.OLDVAL, 'OLDVAL');
  const keeping = {
    ...newKeeping(session.user, now),
    period: online && periodOrNone(online),
    catalogPeriod: periodOf(args.ARCPRD, args.ARCVAL, 'ARCVAL'),
  };
  const queue = args.OUTQ === '*ALL' ? undefined : site.use(Queues).require(args.OUTQ, session);
  // Files that arrive from now on were not meant.
  const newest = site.db.value<number>('SELECT max(id) FROM spooled_files') ?? 0;
  const meant = [
    ...conditionsOf({ queue }),
    effectiveCondition(args, formatDate(now)),
    { sql: 'id <= ?', values: [newest] },
  ];
  const allowed = mayArchive(session, (use) => usableFiles(session, use), args.DLTSPLE);
  const isOpen = { sql: 'is_open', values: [] };
  const passesExit = exitFilter(args.EXITPGM, command, context);

  function tellOf(reason: string, ...conditions: Condition[]): void {
    const { sql, values } = allOf([...meant, usableFiles(session, 'see'), ...conditions]);
    const count = site.db.value<number>(`SELECT count(*) FROM spooled_files WHERE ${sql}`, ...values);
    if (count) say(warning('GBR3626', `${counted(count, 'file')} not archived: ${reason}.`));
  }

  const choose: Source['choose'] = async function* () {
    tellOf(`${session.user} is not authorized`, not(allowed));
    tellOf('still open', allowed, isOpen);
    const { sql, values } = allOf([...meant, allowed, not(isOpen)]);
    for (let after: number | undefined = 0; after !== undefined; ) {
      const files = spool.select(`${sql} AND id > ? ORDER BY id LIMIT ${FILES_AT_A_TIME}`, ...values, after);
      // Its queue may be deleted before the set is written.
      const guarded = files.map((file) => ({ file, guardId: guardIdOf(file), keeping }));
      for (const chosen of guarded) if (await passesExit(chosen.file)) yield chosen;
      after = files.at(-1)?.id;
      await new Promise(setImmediate);
      signal.throwIfAborted();
    }
  };

  const guardIds = new Map<string, number>();
  function guardIdOf({ queue: name }: SpooledFile): number {
    const id = guardIds.get(formatQualified(name)) ?? site.use(KeptGuards).keep(site.use(Queues).require(name));
    guardIds.set(formatQualified(name), id);
    return id;
  }

  const remove: Source['remove'] = ({ file }, isListed) => {
    const current = spool.find(file.id);
    if (!current) return 'printed or deleted meanwhile';
    if (isWithWriter(current.status)) return 'with a writer';
    if (!isDeepStrictEqual(current, file)) return 'changed meanwhile';
    if (!mayUseFile(session, current, 'control')) return `${session.user} is no longer authorized`;
    spool.apply(file.id, 'delete', session.user);
    // The archive is where it is now, and making room is what archiving is for.
    if (isListed) site.use(ReprintBin).discard(file.id);
    return undefined;
  };
  return { choose, remove: args.DLTSPLE ? remove : undefined };
}
