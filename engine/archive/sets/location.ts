import { posix } from 'node:path';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { addressOf, setPasswordOf, usableVolume, volumes } from '../../files/volumes/definition.js';
import { checkedPath } from '../../files/volumes/volume.js';
import { requireSpecial, SYSTEM_OWNER } from '../../security/authority.js';
import { missingSet, type SetAddress } from './read-tasks.js';

/** Stands for the name of a volume where a set is a stream file, as a save file or an ARCFILE is. */
export const STREAM_FILES = '*STMF';

export interface SetLocation {
  volume: string;
  path: string;
}

export function describeLocation({ volume, path }: SetLocation): string {
  return volume === STREAM_FILES ? path : `${path} on ${volume}`;
}

/** The one spelling by which the catalog knows a location. */
export function normalised(site: Site, { volume, path }: SetLocation): SetLocation {
  return { volume, path: volume === STREAM_FILES ? site.use(StreamFiles).normalise(path) : checkedPath(path) };
}

/** It checks no authority. Without a password, the volume's applies. */
export function setAddressOf(site: Site, location: SetLocation, password?: string): SetAddress {
  const { volume, path } = normalised(site, location);
  const name = describeLocation({ volume, path });
  if (volume !== STREAM_FILES) {
    const defined = site.use(Definitions).require(volumes, volume);
    return { volume: addressOf(site, defined), path, name, password: password ?? setPasswordOf(site, defined) };
  }
  if (!site.use(StreamFiles).exists(path)) throw missingSet(name);
  const { dir, base } = posix.parse(site.use(StreamFiles).hostPath(path));
  return { volume: { kind: 'folder', name: volume, path: dir }, path: base, name, password };
}

/** Whether only Greenbar and its administrators can have written the set, so that what it says can be believed. */
export function isTrusted(site: Site, { volume, path }: SetLocation): boolean {
  if (volume !== STREAM_FILES) return true;
  const permissions = site.use(StreamFiles).permissionsOf(path);
  return permissions?.owner === SYSTEM_OWNER && permissions.publicAuthority !== '*RW';
}

/** Throws unless the user may save there, or restore from there. Each item has an authority of its own besides. */
export function authorizeLocation(session: Session, location: SetLocation, use: 'read' | 'write'): void {
  const { site } = session;
  if (location.volume !== STREAM_FILES) return void usableVolume(session, location.volume);
  if (use === 'read' && isTrusted(site, location)) return;
  site.use(StreamFiles).authorize(session, location.path, use);
  // Such a set can claim any owner for its files.
  if (use === 'read') requireSpecial(session, "restore from a user's stream file", '*SAVSYS', '*SPLCTL', '*ALLOBJ');
}
