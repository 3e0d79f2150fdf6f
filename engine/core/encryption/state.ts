import { resolve } from 'node:path';
import type { Database } from '../store/database.js';
import type { Schema } from '../store/migrations.js';
import { DEFAULT_KEY_FILE } from './key-file.js';

export const encryptionSchema: Schema = {
  name: 'encryption',
  migrations: [
    `CREATE TABLE encryption (
      key_id TEXT,
      earlier_key_ids TEXT NOT NULL,
      key_file TEXT NOT NULL,
      phase TEXT NOT NULL,
      needs_scrub INTEGER NOT NULL,
      changed_at INTEGER
    ) STRICT;
    INSERT INTO encryption VALUES (NULL, '[]', '${DEFAULT_KEY_FILE}', 'done', 0, NULL)`,
  ],
};

/** What the database says about its own encryption. It names keys, and never holds one. */
export interface EncryptionState {
  /** The key for new data. Null when encryption is off. */
  keyId: string | null;
  /** Keys that data may still be under, until it has all been converted. */
  earlierKeyIds: string[];
  keyFile: string;
  phase: 'converting' | 'done';
  /** Whether unused space in the database may still hold readable data. */
  needsScrub: boolean;
  changedAt: number | null;
}

export function encryptionState(db: Database): EncryptionState {
  const sql = `SELECT key_id AS keyId, earlier_key_ids AS earlier, key_file AS keyFile, phase, needs_scrub AS scrub,
    changed_at AS changedAt FROM encryption`;
  const stored = db.get<EncryptionState & { earlier: string; scrub: number }>(sql);
  if (!stored) throw new Error('the table encryption has lost its row');
  const { earlier, scrub, ...state } = stored;
  return { ...state, earlierKeyIds: JSON.parse(earlier), needsScrub: scrub === 1 };
}

export function changeState(db: Database, changes: Partial<EncryptionState>): void {
  const { keyId, earlierKeyIds, keyFile, phase, needsScrub, changedAt } = { ...encryptionState(db), ...changes };
  const sql = `UPDATE encryption
    SET key_id = ?, earlier_key_ids = ?, key_file = ?, phase = ?, needs_scrub = ?, changed_at = ?`;
  db.run(sql, keyId, JSON.stringify(earlierKeyIds), keyFile, phase, Number(needsScrub), changedAt);
}

/** The ids of all the keys without which some data could not be read. */
export function neededKeyIds({ keyId, earlierKeyIds }: EncryptionState): string[] {
  return keyId ? [...earlierKeyIds, keyId] : earlierKeyIds;
}

export function keyFileOf(db: Database): string {
  const override = process.env.GREENBAR_KEY_FILE;
  return override ? resolve(override) : resolve(db.directory, encryptionState(db).keyFile);
}
