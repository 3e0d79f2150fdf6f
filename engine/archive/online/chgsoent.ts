import { type Context, command } from '../../cl/command.js';
import { noEffect } from '../../cl/no-effect.js';
import { allOrSame, given, orSame, param } from '../../cl/param.js';
import { parseNodes } from '../../cl/syntax.js';
import type { ValueType } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';
import { allOf } from '../../cl/views/sql-rows.js';
import { completion, counted, Failure } from '../../core/messages.js';
import { isValidPeriod, PERIOD_TYPES, type Period } from '../../core/periods.js';
import { exitProgramName, runExitProgram } from '../../jobs/exit-programs.js';
import { fileRow, type SpooledFile } from '../../spool/spooled-file.js';
import { requireEnrolled, usableEntries } from './authority.js';
import { changeEntry } from './change.js';
import { findEntries } from './find-entries.js';
import { ENTRY_PARAMS, type EntryValues, KEEPING_PARAMS, type Keeping, valuesOf } from './keeping.js';
import { OnlineFiles } from './online-files.js';
import { STORED_SEARCH_PARAMS, type StoredSearch, storedSearchNamed } from './stored-searches.js';

/** One entry that a search has found and that the user controls. */
export interface Changeable {
  /** As it is now, or nothing if it has gone. */
  read(): { file: SpooledFile; keeping: Keeping } | undefined;
  /** Returns false if the user may not make that change. */
  change(values: EntryValues): boolean;
}

type Finder = (search: StoredSearch['attributes'], context: Context) => Promise<Changeable[]>;

async function inOnlineDatabase(search: StoredSearch['attributes'], context: Context): Promise<Changeable[]> {
  const { site, session } = context;
  const online = site.use(OnlineFiles);
  const { conditions } = await findEntries([search], context);
  const { sql, values } = allOf([...conditions, usableEntries(session, 'control')]);
  return site.db.all<{ id: number }>(`SELECT id FROM online_files WHERE ${sql}`, ...values).map(({ id }) => ({
    read: () => online.get(id),
    change: (changes) => changeEntry(session, online.require(id), changes),
  }));
}

/** Where CHGSOENT finds entries, by a stored search's DB. The archive adds its catalogs in its `connect`. */
export class ChangeableEntries {
  readonly finders = new Map<string, Finder>([['*ONLINE', inOnlineDatabase]]);
}

const periodType = (prompt: string, blank: string) =>
  orSame(param(type.choice('*BLANK', ...PERIOD_TYPES), { prompt, help: `The kind of period. *BLANK ${blank}.` }));

const periodValue = (prompt: string) =>
  orSame(
    param(type.integer(0, 99_991_231), {
      prompt,
      help: 'The number for ND, NM and NY, or the date for DT as YYYYMMDD.',
    }),
  );

/** @compat The kind and the value are changed apart, and each keeps what the entry has. */
function merged(
  old: Period | null,
  kind: Period['type'] | '*BLANK' | undefined,
  value: number | undefined,
  keyword: string,
): Period | null | undefined {
  if (kind === '*BLANK') return null;
  const newType = kind ?? old?.type;
  if (newType === undefined) return undefined;
  const period = { type: newType, value: newType.endsWith('E') ? 0 : (value ?? old?.value ?? 0) };
  if (isValidPeriod(period)) return period;
  throw new Failure('GBR3431', `${period.type} ${period.value} is not a period.`, {
    cause: 'ND, NM and NY take a number from 1 to 9999, and DT a date as YYYYMMDD.',
    remedy: 'Give both the period and its value.',
    keyword,
  });
}

/** The program gets the entry's values as CL by keyword, and answers with those that are to change. */
async function askProgram(
  program: string,
  { file, keeping }: { file: SpooledFile; keeping: Keeping },
  { site, signal }: Context,
): Promise<EntryValues | undefined> {
  const types = new Map(
    Object.entries(ENTRY_PARAMS).map(([keyword, declared]) => [keyword, declared.type as ValueType<unknown>]),
  );
  const entry = Object.entries(valuesOf(keeping)).map(([keyword, value]) => [
    keyword,
    types.get(keyword)?.format(value),
  ]);
  const answer = await runExitProgram(site, program, { file: fileRow(file), entry: Object.fromEntries(entry) }, signal);
  if (answer.trim() === '') return undefined;
  try {
    const changes = Object.entries(JSON.parse(answer)).map(([keyword, source]) => {
      const valueType = types.get(keyword);
      if (!valueType || typeof source !== 'string') throw new Error(keyword);
      return [keyword, valueType.parse(parseNodes(source))];
    });
    return Object.fromEntries(changes);
  } catch {
    throw new Failure('GBR3432', `Exit program ${program} gave an answer for entry ${file.id} that cannot be used.`, {
      cause: `It must write nothing, or a JSON object of CL values under any of ${[...types.keys()].join(', ')}.`,
      remedy: 'Correct it, for example to {"ONLINE":"NY 2"}. The entries before that one have been changed.',
    });
  }
}

const ENTRIES_PER_COMMIT = 100;

export const CHGSOENT = command({
  name: 'CHGSOENT',
  title: 'Change OLDB, ArcCat, OptCat',
  help: 'Changes every entry that a stored search finds, of those that you may change, in the online database or a catalog.',
  params: {
    ...STORED_SEARCH_PARAMS,
    SRCHUSER: { ...STORED_SEARCH_PARAMS.SRCHUSER, additional: false },
    ...allOrSame(KEEPING_PARAMS),
    OLPRD: periodType('Online database period', 'keeps the entry for good'),
    OLVAL: periodValue('Online database value'),
    ARCPRD: periodType('Arc/Opt catalog period', 'gives it none'),
    ARCVAL: periodValue('Arc/Opt catalog value'),
    LOGOPER: noEffect('Log operations', "every use of an entry is in its file's trail"),
    EXITPGM: param(type.orSpecial(exitProgramName, '*NONE'), {
      prompt: 'User-written exit program',
      help: 'It gets {file, entry} as JSON for each entry, and writes the values to change, such as {"ONLINE":"NY 2"}, or nothing. The other values given here are then ignored.',
      default: '*NONE',
    }),
  },
  async run(args, context) {
    const { site, session, signal, say, progress } = context;
    requireEnrolled(session);
    const search = storedSearchNamed(args, session);
    const find = search && site.use(ChangeableEntries).finders.get(search.attributes.DB);
    if (!search || !find) {
      throw new Failure('GBR3430', 'No stored search says which entries to change.', {
        cause: 'There is no default search for that user. Nothing was changed.',
        remedy: 'Name one in SRCHSPEC. WRKSRCHSPEC lists and creates them.',
        keyword: 'SRCHSPEC',
      });
    }
    const valuesFor = ({ period, catalogPeriod }: Keeping): EntryValues => {
      const { USERRMK, READSEC, CHANGESEC, GRPPRF, IDXFLD } = args;
      const online = merged(period, args.OLPRD, args.OLVAL, 'OLVAL');
      const catalog = merged(catalogPeriod, args.ARCPRD, args.ARCVAL, 'ARCVAL');
      const periods = {
        ONLINE: online === null ? '*PERM' : online,
        ARCCAT: catalog === null ? '*NONE' : catalog,
      } as const;
      return given({ USERRMK, READSEC, CHANGESEC, GRPPRF, IDXFLD, ...periods });
    };
    const found = await find(search.attributes, context);
    const outcomes: (boolean | undefined)[] = [];
    const change = (each: Changeable, values?: EntryValues): boolean | undefined => {
      const entry = each.read();
      return entry && each.change(values ?? valuesFor(entry.keeping));
    };
    const step = args.EXITPGM === '*NONE' ? ENTRIES_PER_COMMIT : 1;
    for (let start = 0; start < found.length; start += step) {
      signal.throwIfAborted();
      const batch = found.slice(start, start + step);
      const asked = args.EXITPGM === '*NONE' ? undefined : batch[0]?.read();
      const answer = asked && (await askProgram(args.EXITPGM, asked, context));
      if (args.EXITPGM !== '*NONE' && !answer) continue;
      outcomes.push(...(await site.db.commit(() => batch.map((each) => change(each, answer)))));
      progress(`${counted(outcomes.length, 'entry', 'entries')} so far`);
    }
    const count = (outcome: boolean): string =>
      counted(outcomes.filter((each) => each === outcome).length, 'entry', 'entries');
    const rest = outcomes.includes(false)
      ? ` ${count(false)} not changed: changing classes takes the authority to read.`
      : '';
    say(completion('GBR3433', `${count(true)} changed.${rest}`));
  },
});
