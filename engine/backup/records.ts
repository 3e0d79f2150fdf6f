// Every backup, an incremental too, lists all that its part of the site held. Only bytes are left to earlier sets,
// so the last list is the last state, and whatever it lacks was deleted.
import type { Bytes } from '../core/atomic-file.js';
import type { SqlValue } from '../core/store/database.js';
import type { Permissions } from '../files/stream-files.js';
import type { Guard } from '../spool/queue-authority.js';
import type { StoredFile } from '../spool/spooled-file.js';
import type { ObjectName } from './scope.js';

export type Row = Record<string, SqlValue>;

/** The types of the items in a set that are neither definitions nor spooled files. */
export const ITEM_TYPES = { contents: '*CONTENTS', tables: '*TABLES', data: '*DATA', listing: '*LISTING' } as const;

export interface ObjectRecord extends ObjectName {
  kind: 'object';
  owner: string;
  createdAt: number;
  attributes: Record<string, unknown>;
  /** Its grants and entries, by table. */
  rows: Record<string, Row[]>;
  /** For an output queue. */
  guard?: Guard;
}

/** It comes before the spooled files that use it. */
export interface ReadingRecord {
  kind: 'reading';
  id: number;
  options: string;
  pages: number;
  holders: number;
  /** The `key` of the item that has its bytes. Null while they were still arriving. */
  key: string | null;
}

export interface SpooledRecord {
  kind: 'spooledFile';
  row: StoredFile;
}

/** The folder of the data directory that a file is in. `keys` is the directory itself. */
export const AREAS = { ifs: '*STMF', 'afp-resources': '*AFPRSC', keys: '*KEY' } as const;
export type Area = keyof typeof AREAS;

export const SECRETS_KEY = '/secrets.key';
export const KEY_FILES: readonly string[] = [SECRETS_KEY, '/ssh_host_ed25519_key'];

/** It comes after the folder that it is in. */
export interface FileRecord {
  kind: 'file';
  area: Area;
  path: string;
  size: number;
  modifiedAt: number;
  /** Null for a folder. */
  key: string | null;
  /** As recorded, which a file that was put there from outside has not. */
  permissions?: Permissions;
  /** What applied to it, a mount's authority included. */
  effective?: Permissions;
}

export type ContentsRecord = ObjectRecord | ReadingRecord | SpooledRecord | FileRecord;

/** A line of the item *TABLES. A blob is in base64, in an array of one. */
export interface TableRecord {
  table: string;
  row: Record<string, string | number | null | [string]>;
}

export async function* jsonLines<Line>(bytes: Bytes): AsyncGenerator<Line> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const piece of bytes) {
    const lines = (rest + decoder.decode(piece, { stream: true })).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) yield JSON.parse(line) as Line;
  }
}
