import { formatQualified } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { type KeptGuard, KeptGuards } from '../../spool/kept/kept-guards.js';
import { requireClosed } from '../../spool/open-files/instalments.js';
import { Queues } from '../../spool/queues.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import type { Details } from './manifest.js';
import type { ItemToSave, ObjectToSave } from './write-task.js';

export interface NewFileItem {
  kind: 'spooledFile';
  /** It must be closed. */
  file: SpooledFile;
  /** For a file that has left its queue: its guard in `KeptGuards`. Otherwise that of its queue is taken. */
  guardId?: number;
  listedUntil?: number;
  details?: Details;
}

export type NewItem = NewFileItem | (Omit<ObjectToSave, 'details'> & { details?: Details });

const ITEMS_PER_BATCH = 200;

interface Packed {
  batches: string[];
  count: number;
  /** By file id. */
  guardIds: Map<number, number>;
}

/** Turns items into what the worker takes, a few at a time, so that key presses do not wait. */
export async function packItems(site: Site, items: Iterable<NewItem> | AsyncIterable<NewItem>): Promise<Packed> {
  const kept = site.use(KeptGuards);
  const ofQueues = new Map<string, number>();
  const guards = new Map<number, KeptGuard>();
  const packed: Packed = { batches: [], count: 0, guardIds: new Map() };

  function queueGuardId({ queue }: SpooledFile): number {
    const id = ofQueues.get(formatQualified(queue)) ?? kept.keep(site.use(Queues).require(queue));
    ofQueues.set(formatQualified(queue), id);
    return id;
  }

  function toSave(item: NewItem): ItemToSave {
    if (item.kind === 'object') return { ...item, details: item.details ?? {} };
    const { file, guardId = queueGuardId(file), listedUntil, details = {} } = item;
    requireClosed(file);
    const guard = guards.get(guardId) ?? kept.get(guardId);
    guards.set(guardId, guard);
    packed.guardIds.set(file.id, guardId);
    return { kind: 'spooledFile', file, guard, listedUntil, details };
  }

  const batch: ItemToSave[] = [];
  for await (const item of items) {
    packed.count++;
    if (batch.push(toSave(item)) < ITEMS_PER_BATCH) continue;
    packed.batches.push(JSON.stringify(batch.splice(0)));
    await new Promise(setImmediate);
  }
  packed.batches.push(JSON.stringify(batch));
  return packed;
}
