// BRMS's media are the save sets that it wrote. The catalog holds all that is known of them.
import { IS_UNDER_HOLD } from '../../archive/media/authority.js';
import { ENTRIES } from '../../archive/media/entries.js';
import { TAPE } from '../../archive/media/kinds.js';
import { Catalog, type CataloguedSet } from '../../archive/sets/catalog.js';
import { STREAM_FILES } from '../../archive/sets/location.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { siteIdOf } from '../../core/site-id.js';
import { BACKUP, backupOf, partsOf } from '../details.js';
import { controlGroups } from './control-groups.js';
import { type Expirable, type Retention, type Standing, standingsOf } from './expiry.js';

/** BRMS's archives are ordinary ones, so the archive catalog's searches, holds and recall apply to them. */
export const ARCHIVE_PURPOSE = TAPE.purpose;

/** Stands for the control group of the copies that go to a standby. */
export const STANDBY_GROUP = '*STANDBY';

/** Stands for the control group of a save by SAVLIBBRM and the like. */
export const NO_GROUP = '*NONE';

export type SaveType = '*FULL' | '*CUML' | '*INCR' | '*ARC';

/** A set's `details.brms`. It is in the manifest too, so a rebuilt catalog has it. */
export interface MediumFacts {
  /** The control group or the archive policy. */
  group: string;
  type: SaveType;
  policy?: string;
  /** In place of a day of expiry. */
  versions?: number;
}

export interface Medium extends MediumFacts {
  set: CataloguedSet;
  /** The uuid of the save that it records the changes since. */
  base: string | undefined;
}

function mediumOf(set: CataloguedSet): Medium | undefined {
  const facts = set.details.brms as MediumFacts | undefined;
  return facts && { ...facts, set, base: backupOf(set)?.chain.at(-1)?.uuid };
}

/** Oldest first. Another site's sets on a shared volume are not this one's to expire or to build on. */
export function allMedia(site: Site): Medium[] {
  const where = 'purpose IN (?, ?) AND site_id = ? AND volume <> ? ORDER BY created_at, id';
  const sets = site.use(Catalog).sets(where, BACKUP, ARCHIVE_PURPOSE, siteIdOf(site), STREAM_FILES);
  return sets.flatMap((set) => mediumOf(set) ?? []);
}

export function backupsOf(media: readonly Medium[], group: string): Medium[] {
  return media.filter((medium) => medium.group === group && medium.type !== '*ARC');
}

export function requireMedium(site: Site, id: number): Medium {
  const medium = allMedia(site).find(({ set }) => set.id === id);
  if (medium) return medium;
  throw new Failure('GBR3910', `Save set ${id} is not in the media list.`, {
    cause: 'BRMS did not write it, or it has been removed.',
    remedy: 'WRKMEDBRM lists the media.',
    keyword: 'SET',
  });
}

/** The saves that a restore of this one reads, the full one first. Nothing if one has left the catalog. */
export function chainOf(media: readonly Medium[], last: Medium): Medium[] | undefined {
  const chain = [last];
  for (let uuid = last.base; uuid !== undefined; uuid = chain[0]?.base) {
    const base = media.find(({ set }) => set.uuid === uuid);
    if (!base || chain.includes(base)) return undefined;
    chain.unshift(base);
  }
  return chain;
}

/** SQL over save_sets: one of its files is under legal hold. */
export const HOLDS_HELD_FILE = `EXISTS (SELECT 1 FROM ${ENTRIES} WHERE entries.set_id = save_sets.id AND ${IS_UNDER_HOLD})`;

function pinsOf(site: Site, media: readonly Medium[]): Map<number, string> {
  const pins = new Map<number, string>();
  // Otherwise a control group that has stopped running would be left with no backup at all.
  for (const { name } of site.use(Definitions).list(controlGroups)) {
    const latest = backupsOf(media, name).at(-1);
    if (latest) pins.set(latest.set.id, "it is its control group's latest save");
  }
  const now = site.clock.now();
  const dueArchives = (condition: string): CataloguedSet[] =>
    site.use(Catalog).sets(`purpose = ? AND expires_at < ? AND ${condition}`, ARCHIVE_PURPOSE, now);
  const isStillListed = `EXISTS (SELECT 1 FROM saved_files WHERE set_id = save_sets.id AND listed_until > ${now})`;
  for (const { id } of dueArchives(isStillListed)) pins.set(id, 'a file in it is to be kept longer');
  for (const { id } of dueArchives(HOLDS_HELD_FILE)) pins.set(id, 'a file in it is under legal hold');
  return pins;
}

/** Without a control group, a save of one library must not push out the versions of another. */
function seriesOf({ group, type, policy, set }: Medium): string {
  return group === NO_GROUP ? JSON.stringify([policy, partsOf(set)]) : `${group} ${type === '*FULL'}`;
}

function retentionOf({ versions, set: { expiresAt } }: Medium): Retention {
  if (versions !== undefined) return { kind: 'versions', count: versions };
  return expiresAt === null ? { kind: 'permanent' } : { kind: 'until', time: expiresAt };
}

export type StandingMedium = Medium & { standing: Standing };

/** All media, oldest first, each with whether it has expired. */
export function standingMedia(site: Site): StandingMedium[] {
  const media = allMedia(site);
  const pins = pinsOf(site, media);
  const idOfUuid = new Map(media.map(({ set }) => [set.uuid, set.id]));
  const expirable = media.map(
    (medium): Expirable => ({
      id: medium.set.id,
      series: seriesOf(medium),
      baseId: idOfUuid.get(medium.base ?? ''),
      retention: retentionOf(medium),
      pinned: pins.get(medium.set.id),
    }),
  );
  const standings = standingsOf(expirable, site.clock.now());
  return media.map((medium) => ({ ...medium, standing: standings.get(medium.set.id) as Standing }));
}

/** For `SaveSets.protect`, so that no command at all deletes a save while another builds on it. */
export function refuseIfBuiltOn(site: Site, set: CataloguedSet): void {
  if (set.purpose !== BACKUP) return;
  const media = allMedia(site);
  const later = media.find(({ base }) => base === set.uuid);
  const hasCopy = media.some((other) => other.set.uuid === set.uuid && other.set.id !== set.id);
  if (!later || hasCopy) return;
  throw new Failure('GBR3911', `Save set ${set.id} is kept: the incremental save ${later.set.id} needs it.`, {
    cause: 'An incremental save holds only what has changed, and cannot be restored without the saves before it.',
    remedy: 'Remove the later saves first, or wait until they expire.',
  });
}
