// What the histories of objects and of spooled files share. All SQL here is over a table with `set_id`.
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import type { Column } from '../../../cl/views/list.js';
import { formatDateTime, isoTime } from '../../../core/dates.js';
import { type SaveType, STANDBY_GROUP } from '../media.js';
import { SET } from './media-list.js';

export const IN_HISTORY = `set_id IN
  (SELECT id FROM save_sets WHERE is_whole AND save_sets.details ->> '$.brms.group' <> '${STANDBY_GROUP}')`;

export const OR_LATEST_SET = param(type.orSpecial(SET.type, '*LATEST'), {
  prompt: SET.prompt,
  help: `${SET.help} *LATEST is the last one that has it.`,
  default: '*LATEST',
});

const ofSet = (column: string): string => `(SELECT ${column} FROM save_sets WHERE save_sets.id = set_id)`;
const [SAVED_AT, SAVE_TYPE] = [ofSet('created_at'), ofSet("save_sets.details ->> '$.brms.type'")];

export const SAVE_FIELDS = `${SAVED_AT} AS saved_at, ${SAVE_TYPE} AS save_type, ${ofSet('volume')} AS set_volume`;

export interface StoredSave {
  set_id: number;
  saved_at: number;
  save_type: SaveType;
  set_volume: string;
}

export interface SaveOfItem {
  set: number;
  savedAt: string;
  saveType: SaveType;
  volume: string;
}

export function saveOf({ set_id, saved_at, save_type, set_volume }: StoredSave): SaveOfItem {
  return { set: set_id, savedAt: isoTime(saved_at), saveType: save_type, volume: set_volume };
}

export type SqlColumn<Row> = Column<Row> & { sql: string };

export function sqlOf(columns: Record<string, { sql: string }>): Record<string, string> {
  return Object.fromEntries(Object.entries(columns).map(([id, { sql }]) => [id, sql]));
}

export const SAVE_COLUMNS: Record<string, SqlColumn<SaveOfItem>> = {
  saved: {
    heading: 'Saved',
    width: 16,
    help: 'When it was saved. An incremental save lists only what is new or changed in it.',
    sql: `strftime('%Y-%m-%d %H:%M', ${SAVED_AT} / 1000, 'unixepoch', 'localtime')`,
    value: (row) => formatDateTime(row.savedAt).slice(0, -3),
  },
  saveType: {
    heading: 'Save\nType',
    width: 5,
    help: '*FULL is a full save, *CUML and *INCR are incremental ones, and *ARC is an archive.',
    sql: SAVE_TYPE,
    value: (row) => row.saveType,
  },
  set: {
    heading: 'Set',
    width: 4,
    align: 'right',
    help: 'Its number in WRKMEDBRM.',
    sql: 'set_id',
    value: (row) => row.set,
  },
  volume: {
    heading: 'Volume',
    width: 10,
    help: 'Where that set is now.',
    sql: ofSet('volume'),
    value: (row) => row.volume,
  },
};
