import { posix } from 'node:path';
import { Catalog } from '../../archive/sets/catalog.js';
import {
  authorizeLocation,
  describeLocation,
  isTrusted,
  normalised,
  type SetLocation,
} from '../../archive/sets/location.js';
import { damagedSet, type SavedData, type SavedItem, type SetHeader } from '../../archive/sets/manifest.js';
import type { OpenedSet } from '../../archive/sets/opened-set.js';
import type { Session } from '../../cl/session.js';
import { Failure } from '../../core/messages.js';
import { storedVersions } from '../../core/store/migrations.js';
import { hasSpecial, requireSpecial } from '../../security/authority.js';
import { BACKUP_FORMAT, type BackupDetails, backupOf, type Link, type Member } from '../details.js';
import { type Opening, openAsAsked, openWithKnownPassword } from '../passwords.js';
import { type ContentsRecord, ITEM_TYPES, jsonLines, type TableRecord } from '../records.js';
import { MAY_SAVE } from '../save.js';

export interface StoredBytes {
  set: OpenedSet;
  data: SavedData;
}

/** Ids of the failures which say that a set, or its volume, is not there. */
const NOT_THERE = ['GBR3314', 'CPF9801'];

function checkedDetails({ site }: Session, header: SetHeader, name: string): BackupDetails {
  const details = backupOf(header);
  if (!details) {
    throw new Failure('GBR3810', `Save set ${name} is not a backup.`, {
      cause: `It was written for another purpose: ${header.purpose}.`,
      remedy: 'Restore its spooled files with RSTOUTQ.',
    });
  }
  const known = storedVersions(site.db);
  const newer = Object.entries(details.schemas ?? {}).find(([schema, version]) => version > (known.get(schema) ?? 0));
  if (details.format > BACKUP_FORMAT || newer) {
    throw new Failure('GBR3811', `Backup ${name} was made by a newer Greenbar, and nothing was restored.`, {
      cause: newer
        ? `Its ${newer[0]} tables are at version ${newer[1]}, and this release knows version ${known.get(newer[0]) ?? 0}.`
        : `Its format is version ${details.format}, and this release knows version ${BACKUP_FORMAT}.`,
      remedy: 'Upgrade Greenbar.',
    });
  }
  if (!Array.isArray(details.members) || details.members.length === 0 || !Array.isArray(details.chain)) {
    throw damagedSet(name, 'it does not say what was saved');
  }
  return details;
}

/** A backup with the earlier sets that it needs. Opening it proves the password, the version and the chain. */
export class OpenedBackup {
  /** The full save first, and this one last. */
  readonly sets: OpenedSet[] = [];
  /** Where each of `sets` was found. */
  readonly places: SetLocation[] = [];
  private readonly bytes = new Map<string, StoredBytes>();
  private readonly lists = new Map<string, SavedData>();
  /** Whether only Greenbar and its administrators can have written it. */
  isTrusted: boolean;

  private constructor(
    private readonly session: Session,
    readonly location: SetLocation,
    readonly set: OpenedSet,
    readonly header: SetHeader,
    readonly details: BackupDetails,
    readonly isEncrypted: boolean,
  ) {
    this.isTrusted = isTrusted(session.site, location);
  }

  /** `withoutChain` is for looking: the list of what it holds needs no earlier set. */
  static async open(
    session: Session,
    wanted: SetLocation,
    opening: Opening & { withoutChain?: boolean } = {},
  ): Promise<OpenedBackup> {
    const location = normalised(session.site, wanted);
    requireSpecial(session, 'use a backup', ...MAY_SAVE);
    authorizeLocation(session, location, 'read');
    const set = openAsAsked(session.site, location, opening);
    const { header, isEncrypted } = await set.facts();
    const details = checkedDetails(session, header, set.name);
    const backup = new OpenedBackup(session, location, set, header, details, isEncrypted);
    for (const link of opening.withoutChain ? [] : details.chain) await backup.add(await backup.find(link, opening));
    await backup.add(set);
    backup.places.push(location);
    return backup;
  }

  get name(): string {
    return this.set.name;
  }

  /** Where the catalog has it, where it was written, or with this set, if both were carried elsewhere. */
  private async find(link: Link, opening: Opening): Promise<OpenedSet> {
    const { session } = this;
    const { volume, path } = this.location;
    const beside = { volume, path: posix.join(posix.dirname(path), posix.basename(link.path)) };
    const places = [
      ...session.site.use(Catalog).sets('uuid = ?', link.uuid),
      { volume, path: link.path },
      beside,
      link,
    ];
    let fault: unknown;
    for (const place of places) {
      try {
        const set = openWithKnownPassword(session.site, place, opening);
        if ((await set.facts()).header.uuid !== link.uuid) continue;
        this.authorizeBase(place);
        this.places.push(place);
        return set;
      } catch (error) {
        if (!(error instanceof Failure && NOT_THERE.includes(error.escape.id))) fault ??= error;
      }
    }
    if (fault) throw fault;
    throw new Failure('GBR3812', `An earlier save is missing: ${describeLocation(link)}.`, {
      cause: `${this.name} is an incremental, and needs it. It has been deleted, replaced or moved. Nothing was changed.`,
      remedy: 'Put it back, or beside the incremental. Otherwise restore from a save that was taken before it.',
    });
  }

  private authorizeBase(place: SetLocation): void {
    const { session } = this;
    authorizeLocation(session, place, 'read');
    const isBaseTrusted = isTrusted(session.site, place);
    // A home-made list could otherwise claim the payslips in a real backup as its maker's own files.
    if (isBaseTrusted && !isTrusted(session.site, this.location) && !hasSpecial(session, '*SPLCTL')) {
      requireSpecial(session, "restore a user's stream file together with one of the site's backups", '*ALLOBJ');
    }
    this.isTrusted &&= isBaseTrusted;
  }

  private async add(set: OpenedSet): Promise<void> {
    this.sets.push(set);
    for await (const part of set.parts()) {
      for (const item of Array.isArray(part) ? part : []) this.note(set, item);
    }
  }

  private note(set: OpenedSet, item: SavedItem): void {
    const { data, details } = item;
    if (!data) return;
    if (typeof details.key === 'string') this.bytes.set(details.key, { set, data });
    else if (item.kind === 'object' && set === this.set) this.lists.set(`${item.type} ${item.name}`, data);
  }

  bytesOf(key: string): StoredBytes {
    const found = this.bytes.get(key);
    if (!found) throw damagedSet(this.name, 'it lists data that neither it nor its earlier saves hold');
    return found;
  }

  /** The last save in it, where PKZIP has put several. */
  get lastMember(): Member {
    return this.details.members.at(-1) as Member;
  }

  member(name: string | undefined): Member {
    const { members } = this.details;
    const member = name === undefined ? this.lastMember : members.find((each) => each.name === name);
    if (member) return member;
    throw new Failure('GBR3814', `${this.name} holds no save ${name}.`, {
      cause: 'Only PKZIP puts several saves in one file.',
      remedy: 'Leave out SAVE, or take a name that PKUNZIP lists.',
    });
  }

  private async *lines<Line>(type: string, { contents }: Member): AsyncGenerator<Line> {
    const data = this.lists.get(`${type} ${contents}`);
    if (!data) throw damagedSet(this.name, 'its list of contents is missing');
    try {
      for await (const { bytes } of this.set.read([data])) yield* jsonLines<Line>(bytes);
    } catch (error) {
      // A line is read before the checksum that follows it.
      throw error instanceof SyntaxError ? damagedSet(this.name, `${data.entry} cannot be read`) : error;
    }
  }

  /** Nothing that these give is proved whole until they have ended. */
  contents(member = this.lastMember): AsyncGenerator<ContentsRecord> {
    return this.lines(ITEM_TYPES.contents, member);
  }

  tableRows(member = this.lastMember): AsyncGenerator<TableRecord> {
    return this.lines(ITEM_TYPES.tables, member);
  }

  /** Gives `use` the bytes of each thing, a set at a time. They throw at their end unless they are whole. */
  async fetch<Thing extends { key: string | null }>(
    things: readonly Thing[],
    use: (thing: Thing, bytes: AsyncIterable<Uint8Array>) => Promise<void>,
  ): Promise<void> {
    const placed = things.flatMap((thing) => (thing.key === null ? [] : [{ thing, ...this.bytesOf(thing.key) }]));
    for (const set of this.sets) {
      const here = placed.filter((each) => each.set === set);
      let index = 0;
      if (here.length === 0) continue;
      for await (const { bytes } of set.read(here.map(({ data }) => data)))
        await use(here[index++]?.thing as Thing, bytes);
    }
  }

  /** Reads every byte of every set, and checks that all that is listed is in one of them. */
  async verify(): Promise<void> {
    for (const set of this.sets) await set.verify();
    for (const member of new Map(this.details.members.map((each) => [each.contents, each])).values()) {
      for await (const record of this.contents(member)) {
        if ('key' in record && record.key !== null) this.bytesOf(record.key);
      }
    }
  }
}
