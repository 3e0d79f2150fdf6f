// What a backup's header says of it. docs/backup.md describes the format.
import type { CataloguedSet } from '../archive/sets/catalog.js';
import type { SetLocation } from '../archive/sets/location.js';
import type { Details } from '../archive/sets/manifest.js';
import type { Part } from './scope.js';

/** The `purpose` of every set that holds a backup. */
export const BACKUP = 'backup';
export const BACKUP_FORMAT = 1;

export interface Link extends SetLocation {
  uuid: string;
}

/** One save in a set. Only PKZIP puts more than one in. */
export interface Member {
  name: string;
  /** The command that asked for it, without secrets. */
  command: string;
  job: string;
  savedAt: number;
  parts: Part[];
  /** The name of the item that lists what it holds. */
  contents: string;
}

export interface BackupDetails {
  format: number;
  members: Member[];
  /** The sets that an incremental needs: the full save first. Empty for a full save. */
  chain: Link[];
  /** Where it was first written. */
  location: SetLocation;
  /** Changes when a site is restored, since its content then has other ids. */
  lineage: string;
  schemas: Record<string, number>;
  wasEncryptedAtRest: boolean;
}

/** Nothing for a set that is not a backup. The rest of its `details` belongs to whoever asked for the save. */
export function backupOf(set: { purpose: string; details: Details }): BackupDetails | undefined {
  return set.purpose === BACKUP ? (set.details.backup as BackupDetails | undefined) : undefined;
}

export function partsOf(set: { purpose: string; details: Details }): Part[] {
  return backupOf(set)?.members.flatMap(({ parts }) => parts) ?? [];
}

/** Whether one set cannot be restored without the other. */
export function needs(set: CataloguedSet, base: Pick<CataloguedSet, 'uuid'>): boolean {
  return backupOf(set)?.chain.some(({ uuid }) => uuid === base.uuid) ?? false;
}
