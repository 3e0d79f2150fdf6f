// What becomes of each table in a save. A test fails for a table that is missing here.
import type { Database } from '../core/store/database.js';

/** The columns by which a row names the definition that it belongs to. */
export interface Belonging {
  /** Absent where the row has a column `type`. */
  type?: string;
  library?: string;
  name: string;
  /** Columns that this site fills in for itself when the one object is restored. */
  local?: string[];
}

export type TableUse =
  /** It is saved with the whole site. */
  | 'site'
  /** It is saved with system information too. */
  | 'system'
  /** It has a record of its own kind in a save: see records.ts. */
  | 'records'
  /** It is saved and restored with one definition. */
  | { partOf: Belonging }
  | { notSaved: string };

const FRAGMENTS: TableUse = { notSaved: 'It is an index of spooled_files, which a restored site builds again.' };

/** Among the parts of a definition, a table whose rows refer to another's comes after it. */
export const TABLES: Record<string, TableUse> = {
  definitions: 'records',
  spooled_files: 'records',
  contents: 'records',
  chunks: 'records',
  readings: 'records',
  stream_files: 'records',
  page_index: { notSaved: 'It is rebuilt from the content, by the readers of the release that restores it.' },
  schema_versions: { notSaved: 'The description of the save has the versions.' },
  encryption: { notSaved: 'A set holds no content key. A restored site is encrypted under a new one.' },
  search_index: { notSaved: 'It describes the search index, which is not saved.' },
  index_work: { notSaved: 'The search index is not saved, so a restore has all content indexed again.' },
  file_fragments: FRAGMENTS,
  file_fragments_config: FRAGMENTS,
  file_fragments_data: FRAGMENTS,
  file_fragments_idx: FRAGMENTS,
  fragments_end: FRAGMENTS,
  fragments_outdated: FRAGMENTS,
  remote_host_states: { notSaved: 'A link must not start by itself on a second site, while the first has the line.' },
  findings: { notSaved: 'They are about this copy of the data, and not about a restored one.' },

  grants: { partOf: { library: 'library', name: 'name' } },
  queue_states: { partOf: { type: '*OUTQ', library: 'library', name: 'name', local: ['files', 'waiting'] } },
  data_queue_entries: { partOf: { type: '*DTAQ', library: 'library', name: 'queue', local: ['key'] } },
  address_entries: { partOf: { type: '*ADRL', name: 'list' } },
  address_keys: { partOf: { type: '*ADRL', name: 'list' } },

  settings: 'system',
  schedule_entries: 'system',

  audit_log: 'site',
  jobs: 'site',
  submissions: 'site',
  job_logs: 'site',
  messages: 'site',
  work_items: 'site',
  queue_guards: 'site',
  finished_files: 'site',
  bin_size: 'site',
  file_senders: 'site',
  ipp_jobs: 'site',
  taken_files: 'site',
  writers: 'site',
  loaded_forms: 'site',
  remote_sends: 'site',
  remote_receipts: 'site',
  remote_log: 'site',
  mail_messages: 'site',
  mail_recipients: 'site',
  monitor_states: 'site',
  watched_queues: 'site',
  monitored_files: 'site',
  held_files: 'site',
  bursts: 'site',
  bundle_entries: 'site',
  mail_parts: 'site',
  online_files: 'site',
  index_places: 'site',
  kept_words: 'site',
  save_sets: 'site',
  saved_files: 'site',
  saved_objects: 'site',
  recalled_files: 'site',
  file_uses: 'site',
  file_use_days: 'site',
  soq_runs: 'site',
  soq_run_files: 'site',
  sqlite_sequence: 'site',
};

/** A table that someone forgot to declare is saved all the same. */
export const useOf = (table: string): TableUse => TABLES[table] ?? 'site';

export const PART_TABLES: [string, Belonging][] = Object.entries(TABLES).flatMap(([table, use]) =>
  typeof use === 'object' && 'partOf' in use ? [[table, use.partOf] as [string, Belonging]] : [],
);

/** The values by which the rows of a table name that object, by column. Nothing if the table is for other kinds. */
export function keyOfPart(
  belonging: Belonging,
  object: { type: string; library: string; name: string },
): Record<string, string> | undefined {
  if (belonging.type && belonging.type !== object.type) return undefined;
  return {
    ...(belonging.type ? {} : { type: object.type }),
    ...(belonging.library ? { [belonging.library]: object.library } : {}),
    [belonging.name]: object.name,
  };
}

export function whereAll(key: Record<string, unknown>): string {
  return Object.keys(key)
    .map((column) => `"${column}" = ?`)
    .join(' AND ');
}

export function tablesIn(db: Database): string[] {
  const sql = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_stat*' ORDER BY name";
  return db.all<{ name: string }>(sql).map(({ name }) => name);
}
