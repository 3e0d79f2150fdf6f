import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { NewItem } from '../../archive/sets/new-items.js';
import type { ObjectToSave } from '../../archive/sets/write-task.js';
import type { Site } from '../../core/site.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { loadFile } from '../../spool/spooled-file.js';
import { AREAS, ITEM_TYPES, type ObjectRecord } from '../records.js';
import { hasSystem, type Part } from '../scope.js';
import { FileFreezer } from './files.js';
import { ScratchLines } from './scratch.js';
import { Snapshot, type StoredReading } from './snapshot.js';

export interface Plan {
  parts: readonly Part[];
  lineage: string;
  /** The name of the items that list it all. */
  contents: string;
  /** What the earlier sets of an incremental hold: the `key` of each item, and `file N` for each spooled file. */
  saved: ReadonlySet<string>;
  isEncrypted: boolean;
  scratch: string;
  signal?: AbortSignal;
}

function keyOfObject({ guard, rows: { queue_states, ...rows }, ...object }: ObjectRecord): string {
  // The number of files on a queue is no change to the queue.
  const heldBy = queue_states?.[0]?.held_by;
  return createHash('sha256').update(JSON.stringify({ object, rows, heldBy })).digest('base64');
}

/** Takes the snapshot, lists all of it, and gives the items for whatever the earlier sets lack. */
export class SnapshotItems {
  private readonly lines: ScratchLines;
  private readonly listedReadings = new Map<number, string | null>();
  private readonly taken = new Set<string>();
  private count = 0;

  constructor(
    private readonly site: Site,
    private readonly plan: Plan,
  ) {
    this.lines = new ScratchLines(join(plan.scratch, 'contents'));
  }

  async *items(): AsyncGenerator<NewItem> {
    const { site, plan } = this;
    // Stream files come first: one that a watched folder spools in between is then saved twice, and not lost.
    yield* this.files();
    const snapshot = new Snapshot(site, plan.parts);
    try {
      yield* this.objects(snapshot);
      yield* this.spooledFiles(snapshot);
      yield* this.otherContent(snapshot);
      if (hasSystem(plan.parts)) yield await this.tables(snapshot);
    } finally {
      snapshot.close();
    }
    yield this.own(ITEM_TYPES.contents, await this.lines.finish());
  }

  private async list(record: object): Promise<void> {
    this.plan.signal?.throwIfAborted();
    await this.lines.add(record);
  }

  private isNew(key: string): boolean {
    return !this.plan.saved.has(key) && !this.taken.has(key);
  }

  private own(type: string, source: ObjectToSave['source']): NewItem {
    const name = this.plan.contents;
    const entry = `backup/${name}-${type.slice(1).toLowerCase()}.jsonl`;
    return { kind: 'object', type, library: '', name, owner: SYSTEM_OWNER, source, entry };
  }

  private async *files(): AsyncGenerator<NewItem> {
    const { parts, scratch, isEncrypted, saved, contents } = this.plan;
    for await (const { record, hostPath } of new FileFreezer(this.site, parts, scratch).freeze(isEncrypted)) {
      await this.list(record);
      const { area, path, key, effective } = record;
      if (!hostPath || !key || (saved.has(key) && area !== 'keys')) continue;
      const folder = area === 'ifs' ? 'stream-files' : area;
      // A ZIP file hides no names.
      const entry = isEncrypted && area === 'ifs' ? `${folder}/${contents}-${++this.count}` : `${folder}${path}`;
      const named = { type: AREAS[area], library: '', name: path, owner: effective?.owner ?? SYSTEM_OWNER };
      yield { kind: 'object', ...named, source: { hostPath }, entry, details: { key } };
    }
  }

  /** The item only puts a definition in the catalog. Its attributes are in the list. */
  private async *objects(snapshot: Snapshot): AsyncGenerator<NewItem> {
    for (const record of snapshot.objects()) {
      await this.list(record);
      const { type, library, name, owner } = record;
      const key = keyOfObject(record);
      if (!this.plan.saved.has(key)) yield { kind: 'object', type, library, name, owner, details: { key } };
    }
  }

  private async listReading({ contentId, size, ...reading }: StoredReading, isWhole: boolean): Promise<string | null> {
    const key = isWhole ? `${this.plan.lineage}:${contentId}:${size}` : null;
    this.listedReadings.set(reading.id, key);
    await this.list({ kind: 'reading', ...reading, key });
    return key;
  }

  private async *spooledFiles(snapshot: Snapshot): AsyncGenerator<NewItem> {
    for (const { row, guardId } of snapshot.spooledFiles()) {
      const key = this.listedReadings.has(row.reading_id)
        ? this.listedReadings.get(row.reading_id)
        : await this.listReading(snapshot.reading(row.reading_id), !row.is_open);
      await this.list({ kind: 'spooledFile', row });
      if (!key || row.is_open || (this.plan.saved.has(key) && this.plan.saved.has(`file ${row.id}`))) continue;
      this.taken.add(key);
      yield { kind: 'spooledFile', file: loadFile(row), guardId, details: { key } };
    }
  }

  private async *otherContent(snapshot: Snapshot): AsyncGenerator<NewItem> {
    for (const reading of snapshot.heldReadings()) {
      if (this.listedReadings.has(reading.id)) continue;
      const key = await this.listReading(reading, true);
      if (!key || !this.isNew(key)) continue;
      this.taken.add(key);
      const { contentId } = reading;
      const named = { type: ITEM_TYPES.data, library: '', name: String(contentId), owner: SYSTEM_OWNER };
      yield { kind: 'object', ...named, source: { contentId }, entry: `data/${contentId}`, details: { key } };
    }
  }

  private async tables(snapshot: Snapshot): Promise<NewItem> {
    const lines = new ScratchLines(join(this.plan.scratch, 'tables'));
    for (const record of snapshot.tableRows()) {
      this.plan.signal?.throwIfAborted();
      await lines.add(record);
    }
    return this.own(ITEM_TYPES.tables, await lines.finish());
  }
}
