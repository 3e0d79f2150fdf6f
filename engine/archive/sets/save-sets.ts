import { randomBytes, randomUUID } from 'node:crypto';
import { Definitions } from '../../cl/definitions/definitions.js';
import { SystemValues } from '../../cl/system-values.js';
import { cjkFontOf } from '../../convert/pdf/cjk-font.js';
import type { Bytes } from '../../core/atomic-file.js';
import { formatDateTime } from '../../core/dates.js';
import { counted, Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { siteIdOf } from '../../core/site-id.js';
import { Workers } from '../../core/workers/pool.js';
import { setPasswordOf, volumes } from '../../files/volumes/definition.js';
import { withVolume } from '../../files/volumes/open.js';
import { existsAlready, wholeOf } from '../../files/volumes/volume.js';
import { QSYSNAME } from '../../jobs/system-values.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { Readings } from '../../spool/content/readings.js';
import { Catalog, type CataloguedSet } from './catalog.js';
import { type Destination, withDestination } from './destination.js';
import { describeLocation, isTrusted, normalised, type SetLocation, STREAM_FILES, setAddressOf } from './location.js';
import { type Details, damagedSet, FORMAT, type SetHeader, VERSION } from './manifest.js';
import { type NewItem, packItems } from './new-items.js';
import { OpenedSet } from './opened-set.js';
import { missingSet } from './read-tasks.js';
import { writeSetTask } from './write-task.js';

export interface StoreOptions {
  /** The old set goes only when the new one has been verified. */
  replace?: boolean;
  /** In place of the volume's SETPWD. */
  password?: string;
  /**
   * For a set that is a stream file. By default it is QSYS's, so that only administrators can read it: it holds all of
   * the report that a burst part is from, and whatever its maker may save but not read.
   */
  streamFileOwner?: string;
  signal?: AbortSignal;
  progress?(text: string): void;
}

export interface NewSet extends StoreOptions {
  location: SetLocation;
  purpose: string;
  by: string;
  label?: string;
  expiresAt?: number | null;
  details?: Details;
  hasPdfCopies?: boolean;
  /** With `replace`: the new set starts with all the items of the old one, which must have the same password. */
  keepsOldItems?: boolean;
  /** No data is freed from the call of `write` to its end, so files that are deleted meanwhile are still saved. */
  items: Iterable<NewItem> | AsyncIterable<NewItem>;
}

/** Writes, opens, copies and deletes save sets. It checks no authority: see `authorizeLocation`. */
export class SaveSets {
  private readonly busy = new Set<string>();
  private readonly keepers: ((set: CataloguedSet) => void)[] = [];

  constructor(private readonly site: Site) {}

  /** `keeper` throws to keep a set from being deleted or replaced, as for a legal hold. */
  protect(keeper: (set: CataloguedSet) => void): void {
    this.keepers.push(keeper);
  }

  /** A path that no set has, such as soq/2026-12-21-091405-3fa2c1.zip. */
  newPath(folder: string): string {
    const time = formatDateTime(this.site.clock.now()).replace(' ', '-').replaceAll(':', '');
    return `${folder}/${time}-${randomBytes(3).toString('hex')}.zip`;
  }

  open(location: SetLocation, { password, signal }: StoreOptions = {}): OpenedSet {
    const { site } = this;
    return new OpenedSet(site, setAddressOf(site, location, password), signal, isTrusted(site, location));
  }

  /** When it resolves, the set has been read back, verified and catalogued. When it fails, no set is left. */
  async write(request: NewSet): Promise<CataloguedSet> {
    const { site } = this;
    const { location, signal, progress } = request;
    const letGo = site.use(Readings).keepAll();
    try {
      const header = this.headerOf(request);
      const { batches, count, guardIds } = await packItems(site, request.items);
      const password = request.password ?? this.passwordOf(location);
      const pdf = request.hasPdfCopies ? { cjkFont: cjkFontOf(site) } : undefined;
      const startsWith = request.keepsOldItems ? setAddressOf(site, location, password) : undefined;
      const input = { header, batches, password, pdf, startsWith };
      async function* bytes(): AsyncGenerator<Uint8Array> {
        for await (const piece of site.use(Workers).run(writeSetTask, input, { signal })) {
          progress?.(`Saved ${piece.items} of ${counted(count, 'item')}`);
          yield piece.bytes;
        }
      }
      const enter = (set: OpenedSet): Promise<number> =>
        site.use(Catalog).enter(set.parts({ verifies: true }), guardIds);
      return await this.store(location, bytes(), { ...request, password }, enter);
    } finally {
      letGo();
    }
  }

  /** Throws unless the set on the volume is whole, and is the one in the catalog. */
  async verify(set: CataloguedSet, options: StoreOptions = {}): Promise<void> {
    const opened = this.open(set, options);
    if ((await opened.facts()).header.uuid !== set.uuid) throw damagedSet(opened.name, 'another set has its name');
    await opened.verify();
  }

  /** Copies a set as it is, verifies the copy and catalogues it. */
  copy(set: CataloguedSet, to: SetLocation, options: StoreOptions = {}): Promise<CataloguedSet> {
    return this.transfer(set, to, options, async (copy) => {
      const catalog = this.site.use(Catalog);
      const id = await catalog.enter(copy.parts({ verifies: true }));
      catalog.change(id, { expiresAt: set.expiresAt, details: set.details });
      return id;
    });
  }

  /** Like `copy`, but the catalog's entries follow the set, and the original is then removed. */
  async move(set: CataloguedSet, to: SetLocation, options: StoreOptions = {}): Promise<CataloguedSet> {
    const moved = await this.transfer(set, to, options, async (copy) => {
      await copy.verify();
      return set.id;
    });
    await withDestination(this.site, set.volume, SYSTEM_OWNER, (source) => source.remove(set.path));
    return moved;
  }

  /** Removes a set from its volume and from the catalog. */
  async remove(set: CataloguedSet): Promise<void> {
    for (const keeper of this.keepers) keeper(set);
    await withDestination(this.site, set.volume, SYSTEM_OWNER, (volume) => volume.remove(set.path));
    await this.site.use(Catalog).forget(set.id);
  }

  /** Enters a set that the catalog does not know, from its manifest. One that it knows is left as it is. */
  async catalogue(wanted: SetLocation, options: StoreOptions & { verifies?: boolean } = {}): Promise<CataloguedSet> {
    const catalog = this.site.use(Catalog);
    const location = normalised(this.site, wanted);
    const set = this.open(location, options);
    const known = catalog.at(location);
    if (known && (await set.facts()).header.uuid === known.uuid) return known;
    return catalog.publish(await catalog.enter(set.parts(options)), location);
  }

  private passwordOf({ volume }: SetLocation): string | undefined {
    if (volume === STREAM_FILES) return undefined;
    return setPasswordOf(this.site, this.site.use(Definitions).require(volumes, volume));
  }

  private headerOf({ purpose, label = '', by, expiresAt = null, details = {} }: NewSet): SetHeader {
    const { site } = this;
    const origin = { siteId: siteIdOf(site), siteName: site.use(SystemValues).get(QSYSNAME) };
    const made = { createdAt: site.clock.now(), createdBy: by };
    return {
      format: FORMAT,
      version: VERSION,
      uuid: randomUUID(),
      purpose,
      label,
      ...made,
      ...origin,
      expiresAt,
      details,
    };
  }

  private async transfer(
    set: CataloguedSet,
    to: SetLocation,
    options: StoreOptions,
    verify: (copy: OpenedSet) => Promise<number>,
  ): Promise<CataloguedSet> {
    const { volume, path, name } = setAddressOf(this.site, set);
    if (describeLocation(normalised(this.site, to)) === name) throw existsAlready(to.volume, to.path);
    // The copy must open with its own volume's password, or no recall could read it.
    const own = set.isEncrypted ? this.passwordOf(set) : undefined;
    if (options.password === undefined && own !== this.passwordOf(to)) {
      throw new Failure('GBR3317', `Save set ${name} cannot go to ${to.volume}: their passwords differ.`, {
        cause: 'A set is copied as it is, so it would not be encrypted as that volume says.',
        remedy: 'Give both volumes the same SETPWD, or restore the files and save them again.',
      });
    }
    return withVolume(volume, async (source) => {
      const file = await source.open(path);
      if (!file) throw missingSet(name);
      return this.store(to, wholeOf(file), options, verify).finally(() => file.close());
    });
  }

  /** `verify` reads the set back, and gives its id in the catalog. */
  private async store(
    wanted: SetLocation,
    bytes: Bytes,
    options: StoreOptions,
    verify: (set: OpenedSet) => Promise<number>,
  ): Promise<CataloguedSet> {
    const { site } = this;
    const location = normalised(site, wanted);
    const { volume, path } = location;
    const name = describeLocation(location);
    const put = async (destination: Destination): Promise<number> => {
      const isReplacing = await destination.has(path);
      if (isReplacing && !options.replace) throw existsAlready(volume, path);
      const old = isReplacing ? site.use(Catalog).at(location) : undefined;
      if (old) for (const keeper of this.keepers) keeper(old);
      const first = isReplacing ? `${path}.${randomBytes(4).toString('hex')}.new` : path;
      await destination.write(first, bytes);
      try {
        options.progress?.('Reading the save set back');
        const id = await verify(this.open({ volume, path: first }, options));
        if (isReplacing) await destination.rename(first, path);
        return id;
      } catch (error) {
        await destination.remove(first).catch(() => {});
        throw error;
      }
    };
    if (this.busy.has(name)) throw existsAlready(volume, path);
    this.busy.add(name);
    try {
      const id = await withDestination(site, volume, options.streamFileOwner ?? SYSTEM_OWNER, put);
      return await site.use(Catalog).publish(id, location);
    } finally {
      this.busy.delete(name);
    }
  }
}
