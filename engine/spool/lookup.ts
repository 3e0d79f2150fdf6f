// Chooses the index for a list of files. SQLite cannot: it does not know which values are rare, and uses no index for
// a filter on what a value contains. What is chosen here only speeds a list up, since all its conditions still apply.
import { allOf, type Condition, likePattern } from '../cl/views/sql-rows.js';
import type { Database } from '../core/store/database.js';
import { idsContaining } from './fragments.js';
import { rankOf, STATUSES, type Status } from './status.js';

/** Up to this many files are fetched and sorted. More are likely to turn up soon in the list's own order. */
const FEW_FILES = 500;
/** Unless they came one after another, as a run of invoice numbers does. Then up to this many are. */
const FILES_IN_A_RUN = 20_000;
const SAMPLED_AT_EACH_END = 200;
/** A column that has more different values than this is not hopped through. */
const MOST_VALUES = 500;
const LAST_CHARACTER = '\u{10ffff}';

/** What a column must match, as a list's filter says it, or as a name or a generic name does. */
export interface Wanted {
  column: string;
  pattern: string;
  isFilter: boolean;
}

interface ColumnIndex {
  name: string;
  /** The column as the index compares it. */
  key: string;
  /** The values that the index leaves out, so that most files cost it nothing, and its WHERE clause. */
  partial?: { without: readonly string[]; where: string };
}

const INDEXES: Record<string, ColumnIndex> = {
  owner: { name: 'files_by_owner', key: 'owner' },
  name: { name: 'files_by_name', key: 'name COLLATE NOCASE' },
  user_data: {
    name: 'files_by_user_data',
    key: 'user_data COLLATE NOCASE',
    partial: { without: [''], where: "user_data <> ''" },
  },
  form_type: {
    name: 'files_by_form',
    key: 'form_type COLLATE NOCASE',
    partial: { without: ['*STD'], where: "form_type <> '*STD'" },
  },
  status: {
    name: 'files_by_status',
    key: 'status',
    partial: { without: ['RDY', 'WTR', 'PRT', 'SAV'], where: "status NOT IN ('RDY', 'WTR', 'PRT', 'SAV')" },
  },
};
const LISTED = '(SELECT value FROM json_each(?))';
const QUEUE_INDEX = 'files_in_queue_order';

/** An index, and a condition that it can seek by and that every wanted file meets. */
export interface Lead extends Condition {
  index: string;
  /** Whether the files of each value that it seeks lie in the order of their ids. */
  isInIdOrder?: boolean;
  /** A quicker way to the ids of the same files. */
  ids?: Condition;
  /** Where it seeks very many values: what each wanted file meets. */
  pattern?: Condition;
}

const among = (key: string, values: readonly unknown[]): Condition => ({
  sql: `${key} IN ${LISTED}`,
  values: [JSON.stringify(values)],
});

function matches({ pattern, isFilter }: Wanted, value: string): boolean {
  const [text, whole] = [pattern.replace(/\*$/, '').toUpperCase(), value.toUpperCase()];
  if (pattern.endsWith('*')) return whole.startsWith(text);
  return isFilter ? whole.includes(text) : whole === text;
}

const allows = (wanted: readonly Wanted[], column: string, value: string): boolean =>
  wanted.every((each) => each.column !== column || matches(each, value));

/** The first value that starts as a generic name does, and one past the last. Any other pattern spans them all. */
function rangeOf(pattern: string): [start: string, end: string] {
  // Like SQLite, it knows the capitals of ASCII alone. Indexes that mind the case hold only capitals.
  const start = pattern.endsWith('*') ? pattern.slice(0, -1).replace(/[a-z]/g, (letter) => letter.toUpperCase()) : '';
  return [start, start + LAST_CHARACTER];
}

/** Hops through the index from one value to the next. Returns nothing if there are too many. */
function valuesMatching(
  db: Database,
  { name, key, partial }: ColumnIndex,
  { pattern, isFilter }: Wanted,
): string[] | undefined {
  if (!pattern.endsWith('*') && !isFilter) return [pattern];
  const [start, end] = rangeOf(pattern);
  const first = (bound: string): string => `(SELECT ${key} FROM spooled_files INDEXED BY ${name}
    WHERE ${partial?.where ?? 'TRUE'} AND ${key} ${bound} AND ${key} < ? ORDER BY ${key} LIMIT 1)`;
  const sql = `WITH RECURSIVE hop(value) AS (
      SELECT ${first('>= ?')} UNION ALL SELECT ${first('> hop.value')} FROM hop WHERE value IS NOT NULL LIMIT ${MOST_VALUES + 1}
    ) SELECT count(value) AS seen, json_group_array(value) FILTER (WHERE value LIKE ? ESCAPE '\\') AS found FROM hop`;
  const result = db.get<{ seen: number; found: string }>(sql, start, end, end, likePattern(pattern));
  return result && result.seen <= MOST_VALUES ? JSON.parse(result.found) : undefined;
}

function columnLead(db: Database, wanted: Wanted): Lead[] {
  const index = INDEXES[wanted.column];
  if (!index || index.partial?.without.some((value) => matches(wanted, value))) return [];
  const values = valuesMatching(db, index, wanted);
  const isIndexed = { sql: index.partial?.where ?? 'TRUE', values: [] };
  if (values) return [{ index: index.name, isInIdOrder: true, ...allOf([isIndexed, among(index.key, values)]) }];
  const pattern = { sql: `${wanted.column} LIKE ? ESCAPE '\\'`, values: [likePattern(wanted.pattern)] };
  if (wanted.pattern.endsWith('*')) {
    const inRange = { sql: `${index.key} >= ? AND ${index.key} < ?`, values: rangeOf(wanted.pattern) };
    return [{ index: index.name, pattern, ...allOf([isIndexed, inRange]) }];
  }
  // Without fragments the whole index has to be read, but that is a small part of the table.
  const ids = idsContaining(db, wanted.column, wanted.pattern);
  return [{ index: index.name, ids, pattern, ...allOf([isIndexed, pattern]) }];
}

/** A status tells which part of a queue's order a file is in. */
function ranksOf(wanted: readonly Wanted[]): Condition {
  const statuses = (Object.keys(STATUSES) as Status[]).filter((status) => allows(wanted, 'status', status));
  return { sql: `rank IN (${[...new Set(statuses.map(rankOf))].join(', ')})`, values: [] };
}

function queueLead(db: Database, wanted: readonly Wanted[]): Lead[] {
  if (!wanted.some(({ column }) => column === 'queue' || column === 'status')) return [];
  const queues = db
    .all<{ library: string; name: string }>('SELECT library, name FROM queue_states WHERE files > 0')
    .filter(({ library, name }) => allows(wanted, 'queue_library', library) && allows(wanted, 'queue', name));
  const places = [
    among(
      'queue_library',
      queues.map(({ library }) => library),
    ),
    among(
      'queue',
      queues.map(({ name }) => name),
    ),
    ranksOf(wanted),
  ];
  return [{ index: QUEUE_INDEX, ...allOf(places) }];
}

export function ownersLead(owners: readonly string[]): Lead {
  return { index: 'files_by_owner', isInIdOrder: true, ...among('owner', owners) };
}

/** Whether some of the oldest files meet it, and some of the newest. Then a list finds a page of them from either end. */
function isAtBothEnds(db: Database, { sql, values }: Condition): boolean {
  const end = (direction: string): string =>
    `SELECT 1 FROM (SELECT * FROM spooled_files ORDER BY id ${direction} LIMIT ${SAMPLED_AT_EACH_END}) WHERE ${sql}`;
  return ['ASC', 'DESC'].every((direction) => db.value(end(direction), ...values) !== undefined);
}

/** The ids that a lead gives, as JSON, unless they are too many to be worth fetching and sorting. */
function fewIds(db: Database, lead: Lead): string | undefined {
  const most = lead.pattern && !isAtBothEnds(db, lead.pattern) ? FILES_IN_A_RUN : FEW_FILES;
  const byIndex = `SELECT id FROM spooled_files INDEXED BY ${lead.index} WHERE ${lead.sql}`;
  const { sql, values } = lead.ids ?? { sql: byIndex, values: lead.values };
  const ids = `${sql} LIMIT ${most + 1}`;
  return db.value<string>(`SELECT json_group_array(id) FROM (${ids}) HAVING count(*) <= ${most}`, ...values);
}

/** What to write after FROM, and a condition to add, to find the wanted files in that order. */
export function lookUp(
  db: Database,
  wanted: readonly Wanted[],
  order: 'id' | 'queue' | 'other',
  known: readonly Lead[] = [],
): { from: string; conditions: Condition[] } {
  const byColumn = [...known, ...wanted.flatMap((each) => columnLead(db, each))];
  const byQueue = order === 'queue' ? [] : queueLead(db, wanted);
  for (const lead of [...byColumn, ...byQueue]) {
    const ids = fewIds(db, lead);
    if (ids) return { from: 'spooled_files NOT INDEXED', conditions: [{ sql: `id IN ${LISTED}`, values: [ids] }] };
  }
  const lead = order === 'id' ? byColumn.find(({ isInIdOrder }) => isInIdOrder) : undefined;
  if (lead) return { from: `spooled_files INDEXED BY ${lead.index}`, conditions: [lead] };
  const hints = { id: 'NOT INDEXED', queue: `INDEXED BY ${QUEUE_INDEX}`, other: '' };
  const isByStatus = order === 'queue' && wanted.some(({ column }) => column === 'status');
  return { from: `spooled_files ${hints[order]}`, conditions: isByStatus ? [ranksOf(wanted)] : [] };
}
