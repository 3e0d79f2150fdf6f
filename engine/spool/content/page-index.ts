import type { Key } from '../../core/encryption/key.js';
import { keysOf, type StoredText } from '../../core/encryption/keyring.js';
import type { SealedColumn } from '../../core/encryption/sealed-column.js';
import { Failure } from '../../core/messages.js';
import type { Database } from '../../core/store/database.js';
import type { Checkpoint } from '../../streams/format.js';

const STATE = 'page state';
const WARNINGS = 'reading warnings';

/** A reader's state can hold the start of a line, and a warning can quote the data. */
export const sealedIndexColumns: SealedColumn[] = [
  { table: 'page_index', column: 'state', keys: ['reading_id', 'page'], isText: true, place: () => STATE },
  { table: 'readings', column: 'warnings', keys: ['id'], isText: true, place: () => WARNINGS },
];

export function damagedIndex(): Failure {
  return new Failure('GBR3510', 'The page index of the file is damaged.', {
    cause: 'That points to a fault of the disk. The data itself may well be whole.',
    remedy: 'Run RCTSPORQ, which builds the index again.',
  });
}

function parsed(db: Database, stored: StoredText | null, place: string): unknown {
  if (stored === null) return null;
  const json = keysOf(db).openText(stored, place);
  try {
    return JSON.parse(json ?? '');
  } catch {
    throw damagedIndex();
  }
}

const sealedStates = new WeakMap<Key, Map<string, Buffer>>();
const MOST_STATES_KEPT = 100;

/** Most pages start in one of a few states, and sealing each anew would cost more than the content does. */
function sealedState(key: Key, json: string): Buffer {
  const known = sealedStates.get(key) ?? new Map<string, Buffer>();
  sealedStates.set(key, known);
  if (known.size >= MOST_STATES_KEPT) known.clear();
  const sealed = known.get(json) ?? key.seal(Buffer.from(json), STATE);
  known.set(json, sealed);
  return sealed;
}

/** Records where the pages from `first` on start. Call it in a transaction. */
export function insertPageStarts(db: Database, readingId: number, first: number, starts: readonly Checkpoint[]): void {
  const key = keysOf(db).current();
  for (const [index, { offset, state }] of starts.entries()) {
    const json = JSON.stringify(state ?? null);
    db.run(
      'INSERT INTO page_index VALUES (?, ?, ?, ?)',
      readingId,
      first + index,
      offset,
      key ? sealedState(key, json) : json,
    );
  }
}

export function pageStart(db: Database, readingId: number, page: number): Checkpoint | undefined {
  const sql = 'SELECT offset, state FROM page_index WHERE reading_id = ? AND page = ?';
  const stored = db.get<{ offset: number; state: StoredText | null }>(sql, readingId, page);
  return stored && { offset: stored.offset, state: parsed(db, stored.state, STATE) };
}

export function storedWarnings(db: Database, warnings: readonly string[]): StoredText | null {
  return warnings.length === 0 ? null : keysOf(db).sealText(JSON.stringify(warnings), WARNINGS);
}

export function loadWarnings(db: Database, stored: StoredText | null): string[] {
  return (parsed(db, stored, WARNINGS) ?? []) as string[];
}
