import { Catalog, type CataloguedSet } from '../archive/sets/catalog.js';
import { normalised, type SetLocation, STREAM_FILES } from '../archive/sets/location.js';
import type { OpenedSet } from '../archive/sets/opened-set.js';
import { SaveSets } from '../archive/sets/save-sets.js';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Site } from '../core/site.js';
import { volumes } from '../files/volumes/definition.js';
import { Secrets } from '../security/secrets.js';

export interface Opening {
  password?: string;
  /** Tried where none is given, and the site remembers none. */
  usualPassword?: string;
  signal?: AbortSignal;
}

export function isEncryptedAt(site: Site, { volume }: SetLocation, password: string | undefined): boolean {
  if (password !== undefined) return true;
  return volume !== STREAM_FILES && site.use(Definitions).require(volumes, volume).attributes.SETPWD !== '*NONE';
}

/** @compat Remote Backup Organizer asks for no password to restore. Here that holds at the site that saved. */
export async function rememberPassword(site: Site, set: CataloguedSet, password: string): Promise<CataloguedSet> {
  const details = { ...set.details, sealedPassword: await site.use(Secrets).seal(password) };
  site.use(Catalog).change(set.id, { details });
  return { ...set, details };
}

function rememberedFor(site: Site, location: SetLocation): string | undefined {
  const sealed = site.use(Catalog).at(normalised(site, location))?.details.sealedPassword;
  try {
    return typeof sealed === 'string' ? site.use(Secrets).open(sealed) : undefined;
  } catch {
    // The site was restored without its key, so the password must be given.
    return undefined;
  }
}

/** For a set that the user has named: the password that was given is the only one that is tried. */
export function openAsAsked(site: Site, location: SetLocation, opening: Opening): OpenedSet {
  const usual = isEncryptedAt(site, location, undefined) ? undefined : opening.usualPassword;
  const password = opening.password ?? rememberedFor(site, location) ?? usual;
  return site.use(SaveSets).open(location, { password, signal: opening.signal });
}

/** For the base of an incremental, which may have been saved with another password. */
export function openWithKnownPassword(site: Site, location: SetLocation, opening: Opening): OpenedSet {
  return openAsAsked(site, location, { ...opening, password: rememberedFor(site, location) ?? opening.password });
}
