import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';
import type { Database } from '../store/database.js';
import { Key, keyIdOf } from './key.js';
import { readKeyFile, wrongKey } from './key-file.js';
import { encryptionState, keyFileOf, neededKeyIds } from './state.js';

/** A value of a column of type ANY: text as it is, or its sealed bytes. */
export type StoredText = string | Buffer;

/** The keys of one connection to the database. Get it from `keysOf`, on any thread. */
export class Keyring {
  private readonly keys = new Map<string, Key>();

  constructor(private readonly db: Database) {}

  /** The key for new data, or nothing while encryption is off. Ask in the transaction that stores the data. */
  current(): Key | undefined {
    const id = this.db.value<string | null>('SELECT key_id FROM encryption');
    return id ? this.require(id) : undefined;
  }

  seal(bytes: Buffer, place: string): Buffer {
    return this.current()?.seal(bytes, place) ?? bytes;
  }

  /** Bytes that were not sealed come back as they are. Returns nothing if they are damaged. */
  open(stored: Buffer, place: string): Buffer | undefined {
    const id = keyIdOf(stored);
    if (id === undefined) return stored;
    // An id that the site does not know is damage to the data, and no fault of the key file.
    if (!this.keys.has(id) && !neededKeyIds(encryptionState(this.db)).includes(id)) return undefined;
    return this.require(id).open(stored, place);
  }

  sealText(text: string, place: string): StoredText {
    return this.current()?.seal(Buffer.from(text), place) ?? text;
  }

  openText(stored: StoredText, place: string): string | undefined {
    if (typeof stored === 'string') return stored;
    return keyIdOf(stored) === undefined ? undefined : this.open(stored, place)?.toString();
  }

  /** Throws unless every key that the data needs is at hand. */
  requireAll(): Key[] {
    return neededKeyIds(encryptionState(this.db)).map((id) => this.require(id));
  }

  private require(id: string): Key {
    const key = this.keys.get(id) ?? this.inherited(id) ?? this.fromFile(id);
    this.keys.set(id, key);
    return key;
  }

  /** Threads get the keys from the one that starts them, so a running site outlives the loss of its key file. */
  private inherited(id: string): Key | undefined {
    const secret = isMainThread ? undefined : getEnvironmentData(`content key ${id}`);
    return secret instanceof Uint8Array ? new Key(secret) : undefined;
  }

  private fromFile(id: string): Key {
    const path = keyFileOf(this.db);
    const key = readKeyFile(path).find((each) => each.id === id);
    if (!key) throw wrongKey(path, id);
    setEnvironmentData(`content key ${id}`, new Uint8Array(key.secret));
    return key;
  }
}

const keyrings = new WeakMap<Database, Keyring>();

export function keysOf(db: Database): Keyring {
  let keyring = keyrings.get(db);
  if (!keyring) {
    keyring = new Keyring(db);
    keyrings.set(db, keyring);
  }
  return keyring;
}

/** Refuses a data directory whose key is wrong or missing. Call it before anything is written. */
export function requireKeys(db: Database): void {
  if (db.get("SELECT 1 FROM sqlite_schema WHERE name = 'encryption'")) keysOf(db).requireAll();
}
