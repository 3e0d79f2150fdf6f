// Finds the earlier backup that a command means.
import { Catalog, type CataloguedSet } from '../archive/sets/catalog.js';
import { type SetLocation, STREAM_FILES } from '../archive/sets/location.js';
import { matchesGeneric } from '../core/names.js';
import type { Site } from '../core/site.js';
import { BACKUP, partsOf } from './details.js';
import { type ObjectsPart, type Part, placeOfPath, SYSTEM_LIBRARY } from './scope.js';

const allFit = (patterns: readonly string[], names: readonly string[]): boolean =>
  names.every((name) => patterns.some((pattern) => matchesGeneric(pattern, name)));

export function coversObjects(saved: Part, { libraries, names = ['*ALL'], types = ['*ALL'] }: ObjectsPart): boolean {
  if (saved.kind === 'system') return allFit([SYSTEM_LIBRARY], libraries);
  if (saved.kind !== 'objects') return false;
  const isOmitted = libraries.some((library) => allFit(saved.omitLibraries ?? [], [library]));
  const hasTypes = types.includes('*ALL') || allFit(saved.types ?? ['*ALL'], types);
  return !isOmitted && hasTypes && allFit(saved.libraries, libraries) && allFit(saved.names ?? ['*ALL'], names);
}

export function covers(saved: Part, wanted: Part): boolean {
  if (saved.kind === 'site') return true;
  if (wanted.kind === 'objects') return coversObjects(saved, wanted);
  if (wanted.kind === 'files') return wanted.paths.every((path) => placeOfPath([saved], path) === 'taken');
  return saved.kind === wanted.kind;
}

/** The backups in a folder of a volume that were asked to save all of `parts`, latest first. */
export function backupsOf(site: Site, { volume, path }: SetLocation, parts: readonly Part[]): CataloguedSet[] {
  const where = 'purpose = ? AND volume = ? AND substr(path, 1, length(?)) = ? ORDER BY created_at DESC, id DESC';
  const folder = volume === STREAM_FILES || path === '' ? '' : `${path}/`;
  const sets = site.use(Catalog).sets(where, BACKUP, volume, folder, folder);
  return sets.filter((set) => parts.every((wanted) => partsOf(set).some((saved) => covers(saved, wanted))));
}
