// The on-line history: the catalog's sets that SAVOUTQ and SAVSPLF wrote.
import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { type Condition, sqlRows } from '../../cl/views/sql-rows.js';
import { formatDate, formatTime, isoTime } from '../../core/dates.js';
import { hasSpecial } from '../../security/authority.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { Catalog } from '../sets/catalog.js';
import { PURPOSE } from './devices.js';

export interface SaveRow {
  /** Of the set in the catalog. */
  id: number;
  index: string;
  savedAt: string;
  user: string;
  system: string;
  /** A volume, or *SAVF. */
  device: string;
  path: string;
  files: number;
  text: string;
}

export const saveList: ListType<SaveRow> = {
  title: 'Work with SOQ History',
  id: (row) => row.id,
  columns: {
    index: { heading: 'Index', width: 6, help: 'The name of the save, for RSTOUTQ.', value: (row) => row.index },
    date: { heading: 'Date', width: 10, help: 'The day of the save.', value: (row) => formatDate(row.savedAt) },
    time: { heading: 'Time', width: 8, help: 'When it began.', value: (row) => formatTime(row.savedAt) },
    user: { heading: 'User', width: 10, help: 'Who saved.', value: (row) => row.user },
    system: { heading: 'System', width: 8, help: 'The system that saved.', value: (row) => row.system },
    device: { heading: 'Device', width: 10, help: 'The volume that has it, or *SAVF.', value: (row) => row.device },
    files: { heading: 'Files', width: 5, align: 'right', help: 'How many files it holds.', value: (row) => row.files },
    text: { heading: 'Text', width: 44, help: 'What it is.', value: (row) => row.text },
    path: { heading: 'Path', width: 30, help: 'Where its ZIP file is.', value: (row) => row.path },
  },
};

/** @compat The text that SOQ records for TEXT(*NONE). */
const TEXT = "coalesce(details ->> 'text', printf('OUTQ: %s %d Splfs processed', details ->> 'queue', files))";
const DEVICE = "iif(volume = '*STMF', '*SAVF', volume)";
const saved = (part: 'date' | 'time'): string => `${part}(created_at / 1000, 'unixepoch', 'localtime')`;

/** Over save_sets. Operators see every save; others their own, and those that hold a file that they may see. */
export function visibleSaves(session: Session): Condition {
  const ours = `is_whole AND purpose = '${PURPOSE}'`;
  if (hasSpecial(session, '*SAVSYS', '*SPLCTL')) return { sql: ours, values: [] };
  const seen = session.site.use(KeptGuards).usable(session, 'see');
  return {
    sql: `${ours} AND (created_by = ? OR EXISTS (SELECT 1 FROM saved_files WHERE set_id = save_sets.id AND (${seen.sql})))`,
    values: [session.user, ...seen.values],
  };
}

const params = {
  RSTSPLF: param(type.choice('*ALL', '*SELECT'), {
    prompt: 'Spooled files to restore',
    help: "What the list's option 1 restores: all of a save's files that meet the criteria, or those that you then choose.",
    default: '*ALL',
  }),
};

export const WRKSOQH = command({
  name: 'WRKSOQH',
  title: 'Work with SOQ History',
  help: 'Lists the saves of SAVOUTQ and SAVSPLF, the latest first, to look into or restore from.',
  params,
  run({ RSTSPLF }, { site, session }) {
    const rows = sqlRows<Omit<SaveRow, 'savedAt'> & { savedAt: number }, SaveRow>(site.db, {
      select: `id, label AS "index", created_at AS savedAt, created_by AS user, site_name AS system, ${DEVICE} AS device,
        path, files, ${TEXT} AS text`,
      from: 'save_sets',
      where: () => [visibleSaves(session)],
      order: ['-created_at', '-id'],
      columns: {
        ...{ index: 'label', date: saved('date'), time: saved('time'), user: 'created_by', system: 'site_name' },
        ...{ device: DEVICE, files: 'files', text: TEXT, path: 'path' },
      },
      toRow: (row) => ({ ...row, savedAt: isoTime(row.savedAt) }),
    });
    return new ListView(saveList, rows, {
      changes: [site.use(Catalog).changed],
      about: { RSTSPLF },
      empty: 'No save that you may see is on record. SAVOUTQ makes one.',
    });
  },
});
