import type { ListType } from '../../cl/views/list.js';
import { formatDate } from '../../core/dates.js';
import { ENTRY_COLUMNS, type EntryRow } from '../online/entry-list.js';
import { STREAM_FILES } from '../sets/location.js';
import { UNLISTED } from './entries.js';

/** Scripts depend on these names. `keptUntil` is the end of the catalog period. */
export interface ArchivedRow extends EntryRow {
  /** *ARCFILE for an archive on disk. */
  volume: string;
  /** The path of its save set. */
  archive: string;
  /** False once it has been purged. It then shows only when its archive is named. */
  isListed: boolean;
}

export interface StoredPlace {
  volume: string;
  path: string;
  keep_until: number | null;
}

export function archivedRow(row: EntryRow, { volume, path, keep_until: until }: StoredPlace): ArchivedRow {
  return {
    ...row,
    keptUntil: until ? formatDate(until) : null,
    volume: volume === STREAM_FILES ? '*ARCFILE' : volume,
    archive: path,
    isListed: until !== UNLISTED,
  };
}

export const ARCHIVED_COLUMNS = {
  ...ENTRY_COLUMNS,
  keptUntil: {
    heading: 'Listed\nUntil',
    width: 10,
    sql: `iif(keep_until IS ${UNLISTED}, 'unlisted', coalesce(date(keep_until / 1000, 'unixepoch', 'localtime'), 'for good'))`,
    value: (row: ArchivedRow) => (row.isListed ? (row.keptUntil ?? 'for good') : 'unlisted'),
    help: 'The last day of its catalog period. After that a purge may take it out of the catalog.',
  },
  volume: {
    heading: 'Volume',
    width: 10,
    sql: `iif(volume = '${STREAM_FILES}', '*ARCFILE', volume)`,
    value: (row: ArchivedRow) => row.volume,
    help: 'The volume that it is recalled from.',
  },
  archive: {
    heading: 'Archive',
    width: 24,
    sql: 'path',
    value: (row: ArchivedRow) => row.archive,
    help: 'The path of its save set.',
  },
};

function listType(printed: string[]): ListType<ArchivedRow> {
  return {
    title: 'Display Archived Entries',
    columns: ARCHIVED_COLUMNS,
    printed: ['id', 'file', 'user', 'userData', 'pages', 'date', ...printed, 'volume', 'archive'],
    id: (row) => row.id,
  };
}

export const archivedList = listType(['keptUntil', 'hold']);
/** The same, with the page of each hit. */
export const archivedHitList = listType(['page']);
