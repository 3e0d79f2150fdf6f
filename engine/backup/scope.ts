import { matchesGeneric } from '../core/names.js';
import { matchesPattern } from '../files/pattern.js';

/** @compat Profiles, printers, libraries and whatever else lives in no library count as objects in QSYS. */
export const SYSTEM_LIBRARY = 'QSYS';

export interface ObjectName {
  /** Such as *OUTQ. */
  type: string;
  /** Empty for a kind that lives in none. */
  library: string;
  name: string;
}

/** Definitions, with their owners, grants and entries. Every name may be generic, or *ALL. */
export interface ObjectsPart {
  kind: 'objects';
  libraries: string[];
  /** Absent for whole libraries, which brings the libraries' own definitions too. */
  names?: string[];
  types?: string[];
  omitLibraries?: string[];
  omit?: ObjectName[];
  /** Whether output queues come with their spooled files. */
  spooledFiles: boolean;
}

/** Stream files, and folders with all that is in them. * and ? may stand in any step of a path. */
export interface FilesPart {
  kind: 'files';
  paths: string[];
  omit?: string[];
  /** How many levels below a folder that is named. Absent for all. */
  depth?: number;
}

/**
 * One piece of what is saved or restored.
 * - `site` is everything, and the only kind of save from which a whole site can be restored.
 * - `system` is the definitions that live in no library, the settings and the schedule.
 */
export type Part = { kind: 'site' } | { kind: 'system' } | ObjectsPart | FilesPart;

export const WHOLE_SITE: Part[] = [{ kind: 'site' }];

const fitsAny = (patterns: readonly string[], name: string): boolean =>
  patterns.some((pattern) => matchesGeneric(pattern, name));

function partHasObject(part: Part, object: ObjectName): boolean {
  if (part.kind === 'system') return object.library === '';
  if (part.kind !== 'objects') return part.kind === 'site';
  const { libraries, names, types = ['*ALL'], omitLibraries = [], omit = [] } = part;
  const { type, name } = object;
  const library = type === '*LIB' && !names ? name : object.library || SYSTEM_LIBRARY;
  const isOmitted = (left: ObjectName): boolean =>
    matchesGeneric(left.type, type) && matchesGeneric(left.library, library) && matchesGeneric(left.name, name);
  return (
    fitsAny(libraries, library) &&
    !fitsAny(omitLibraries, library) &&
    fitsAny(names ?? ['*ALL'], name) &&
    types.some((wanted) => wanted === '*ALL' || wanted === type) &&
    !omit.some(isOmitted)
  );
}

export const hasSite = (parts: readonly Part[]): boolean => parts.some(({ kind }) => kind === 'site');

export const hasSystem = (parts: readonly Part[]): boolean =>
  parts.some(({ kind }) => kind === 'site' || kind === 'system');

export function hasObject(parts: readonly Part[], object: ObjectName): boolean {
  return parts.some((part) => partHasObject(part, object));
}

export function hasFilesOfQueue(parts: readonly Part[], library: string, name: string): boolean {
  const withFiles = parts.filter((part) => part.kind !== 'objects' || part.spooledFiles);
  return hasObject(withFiles, { type: '*OUTQ', library, name });
}

export const stepsOf = (path: string): string[] => path.split('/').filter(Boolean);

/** How far below the pattern the path lies, which is negative above it. Nothing if the two part ways. */
export function depthBelow(pattern: string, path: string): number | undefined {
  const [wanted, steps] = [stepsOf(pattern), stepsOf(path)];
  const fits = (step: string, index: number): boolean => {
    const expected = wanted[index];
    return expected === undefined || expected === step || (/[*?]/.test(expected) && matchesPattern(expected, step));
  };
  return steps.every(fits) ? steps.length - wanted.length : undefined;
}

/** Whether the parts take a path, or only lead through it to something that they may take. */
export function placeOfPath(parts: readonly Part[], path: string): 'taken' | 'above' | undefined {
  if (hasSite(parts)) return 'taken';
  const depths = parts.flatMap((part) => {
    if (part.kind !== 'files' || part.omit?.some((left) => (depthBelow(left, path) ?? -1) >= 0)) return [];
    const found = part.paths.flatMap((pattern) => depthBelow(pattern, path) ?? []);
    return found.filter((depth) => depth <= (part.depth ?? depth));
  });
  if (depths.length === 0) return undefined;
  return depths.some((depth) => depth >= 0) ? 'taken' : 'above';
}
