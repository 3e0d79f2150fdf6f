// The format of a save set, which docs/save-sets.md describes. What is released here must stay readable.
import { Failure } from '../../core/messages.js';
import type { KeptGuard } from '../../spool/kept/kept-guards.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import type { ReadOptions } from '../../streams/format.js';

export const MANIFEST = 'manifest.json';
export const FORMAT = 'greenbar-save-set';
export const VERSION = 1;

/** Plain JSON that belongs to whoever wrote the set. */
export type Details = Record<string, unknown>;

export interface SetHeader {
  format: typeof FORMAT;
  version: number;
  /** The same in every copy of the set. */
  uuid: string;
  /** Which kind of command wrote it, such as "archive", "optical", "soq" or "backup". */
  purpose: string;
  label: string;
  createdAt: number;
  createdBy: string;
  siteId: string;
  siteName: string;
  /** Null for a set that is kept for good. */
  expiresAt: number | null;
  details: Details;
}

/** One member of the ZIP file. */
export interface SavedData {
  entry: string;
  size: number;
  sha256: string;
}

export interface SavedFile {
  kind: 'spooledFile';
  /** Its id is that of the site that saved it, and its span names no reading. */
  file: SpooledFile;
  guard: KeptGuard;
  /** Of all of `data`, of which a burst part is only some pages. */
  reading: { options: ReadOptions; pages: number };
  /** Files that share their bytes share this. */
  data: SavedData;
  pdf?: SavedData;
  /** Until when the catalog's lists show it. For good when absent. */
  listedUntil?: number;
  details: Details;
}

/** Anything else: a definition, a stream file (type *STMF, named by its path), the rows of a table. */
export interface SavedObject {
  kind: 'object';
  type: string;
  library: string;
  name: string;
  owner: string;
  data?: SavedData;
  details: Details;
}

export type SavedItem = SavedFile | SavedObject;

export function dataOf(item: SavedItem): SavedData[] {
  return [item.data, item.kind === 'spooledFile' ? item.pdf : undefined].filter((data) => data !== undefined);
}

export function damagedSet(name: string, reason: string): Failure {
  return new Failure('GBR3310', `Save set ${name} is damaged: ${reason}.`, {
    cause: 'It was cut short or altered, or the medium has a fault.',
    remedy: 'Use another copy of it, or an earlier save.',
  });
}
