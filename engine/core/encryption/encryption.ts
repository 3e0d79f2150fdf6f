import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { Topic } from '../events.js';
import { counted, Failure } from '../messages.js';
import type { Site } from '../site.js';
import { Turns } from '../turns.js';
import { Key, SECRET_LENGTH } from './key.js';
import { readKeyFile, writeKeyFile } from './key-file.js';
import { keysOf } from './keyring.js';
import { convertBatch, type SealedColumn } from './sealed-column.js';
import { changeState, type EncryptionState, encryptionState, keyFileOf, neededKeyIds } from './state.js';

/** Brings data outside the database in line with `keysOf(db).current()`. After a kill it runs again. */
export type ConversionStep = (signal: AbortSignal) => void | Promise<void>;

export interface Conversion {
  converted: number;
  /** Values that would not open, and were left as they were. */
  damaged: number;
}

export interface EncryptionChange {
  isOn: boolean;
  wantsNewKey?: boolean;
  /** Where the keys are to be kept from now on. */
  keyFile?: string;
}

/** Turns encryption on and off, changes the key, and converts what is stored. It checks no authority. */
export class Encryption {
  /** Announced when new data starts to go under another key, or none. */
  readonly changed = new Topic();
  /** Announced when all that is stored has followed. */
  readonly converted = new Topic();
  private readonly columns: SealedColumn[] = [];
  private readonly steps: ConversionStep[] = [];
  private readonly turns = new Turns();

  constructor(private readonly site: Site) {}

  addColumns(...columns: SealedColumn[]): void {
    this.columns.push(...columns);
  }

  columnsOf(table: string): SealedColumn[] {
    return this.columns.filter((column) => column.table === table);
  }

  /** A conversion is not done until `step` has returned. One-shot commands run it too. */
  addStep(step: ConversionStep): void {
    this.steps.push(step);
  }

  get state(): EncryptionState {
    return encryptionState(this.site.db);
  }

  /** Takes effect for new data at once. `convert` does the rest. */
  change({ isOn, wantsNewKey = false, keyFile }: EncryptionChange): Promise<void> {
    return this.turns.take(async () => {
      const { db, clock } = this.site;
      const before = this.state;
      const isTurningOn = isOn && before.keyId === null;
      const fresh = isTurningOn || (isOn && wantsNewKey) ? [new Key(randomBytes(SECRET_LENGTH))] : [];
      const keyId = isOn ? (fresh[0]?.id ?? before.keyId) : null;
      if (fresh.length > 0 || keyFile !== undefined) await this.storeKeys(fresh, keyFile);

      db.transaction(() => {
        if (keyFile !== undefined) changeState(db, { keyFile });
        if (keyId === before.keyId) return;
        const needsScrub = isOn && (isTurningOn || before.needsScrub);
        changeState(db, {
          keyId,
          earlierKeyIds: neededKeyIds(before),
          phase: 'converting',
          needsScrub,
          changedAt: clock.now(),
        });
        // Reading the key back proves the file, before any data depends on it.
        keysOf(db).requireAll();
        db.afterCommit(() => this.changed.announce());
      });
    });
  }

  /** Earlier keys stay in the file, for copies of the database that were made under them. */
  async storeKeys(fresh: readonly Key[] = [], keyFile?: string): Promise<void> {
    const { db, directory } = this.site;
    const from = keyFileOf(db);
    const to = keyFile === undefined ? from : resolve(directory, keyFile);
    const keysIn = (path: string): Key[] => (existsSync(path) ? readKeyFile(path) : []);
    if (existsSync(to) && keysIn(to).length === 0) {
      throw new Failure('GBR3504', `${to} exists, and is not a key file.`, {
        cause: 'Writing the keys there would destroy it. Nothing was changed.',
        remedy: 'Move it away, or give another KEYFILE.',
      });
    }
    const keys = [...keysIn(to), ...keysIn(from), ...keysOf(db).requireAll(), ...fresh];
    if (keys.length > 0) await writeKeyFile(to, keys);
  }

  /** Converts whatever is not yet under the current key. Every value names its key, so it can stop anywhere. */
  convert(signal: AbortSignal, progress: (text: string) => void = () => {}): Promise<Conversion> {
    return this.turns.take(async () => {
      const { db } = this.site;
      const total = { converted: 0, damaged: 0 };
      if (this.state.phase === 'done') return total;

      // Rows can move behind a pass, so only a pass that finds nothing to do is the last.
      for (let before = -1; before < total.converted; ) {
        before = total.converted;
        total.damaged = 0;
        for (const column of this.columns) await this.convertColumn(column, total, signal, progress);
      }
      for (const step of this.steps) await step(signal);

      progress('Clearing unused space');
      await this.clearUnusedSpace(signal);
      changeState(db, { phase: 'done', needsScrub: false, earlierKeyIds: [] });
      this.converted.announce();
      return total;
    });
  }

  private async convertColumn(
    column: SealedColumn,
    total: Conversion,
    signal: AbortSignal,
    progress: (text: string) => void,
  ): Promise<void> {
    const { db } = this.site;
    let last: number[] | undefined;
    do {
      signal.throwIfAborted();
      const batch = await db.commit(() => convertBatch(db, column, last));
      last = batch.last;
      total.converted += batch.converted;
      total.damaged += batch.damaged;
      progress(`${counted(total.converted, 'piece')} converted`);
    } while (last);
  }

  /** SQLite leaves old values in free pages, in the gaps of pages that are in use, and in its log. */
  private async clearUnusedSpace(signal: AbortSignal): Promise<void> {
    const { db } = this.site;
    if (this.state.needsScrub) db.rewrite();
    // A reader on another thread holds the log for a moment. That is real time, whatever the site's clock says.
    while (db.shrink(256) || !db.emptyLog()) await pause(5, undefined, { signal });
  }
}
