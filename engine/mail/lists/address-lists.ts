import { definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { description, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { Topic } from '../../core/events.js';
import type { Site } from '../../core/site.js';
import type { Schema } from '../../core/store/migrations.js';
import { alteredByOwner, refuseWhileNamed } from '../../security/ownership.js';
import type { Recipient } from '../addresses.js';

export const LIST_NAME_LENGTH = 20;

export const addressListsSchema: Schema = {
  name: 'address_lists',
  migrations: [
    `CREATE TABLE address_entries (
      list TEXT NOT NULL,
      address TEXT NOT NULL COLLATE NOCASE,
      name TEXT NOT NULL,
      kind TEXT NOT NULL,
      password TEXT NOT NULL,
      PRIMARY KEY (list, address)
    ) STRICT, WITHOUT ROWID;

    CREATE TABLE address_keys (
      list TEXT NOT NULL,
      key TEXT NOT NULL,
      address TEXT NOT NULL COLLATE NOCASE,
      PRIMARY KEY (list, key, address),
      FOREIGN KEY (list, address) REFERENCES address_entries ON DELETE CASCADE
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX address_keys_by_entry ON address_keys (list, address)`,
  ],
};

export const addressLists = definition({
  type: '*ADRL',
  noun: 'address list',
  help: 'An address list names a group of recipients. With keys on its entries, it also says who gets each part of a burst report.',
  keyword: 'ADRL',
  suffix: 'ADRL',
  // CPYADRL has Communiqué's keywords, so it is declared by hand.
  commandNames: { copy: null },
  nameLength: LIST_NAME_LENGTH,
  attributes: { TEXT: description },
  listed: { TEXT: 50 },
  authorize: alteredByOwner('address list'),

  deleting(list, site) {
    refuseWhileNamed(site, '*ADRL', list);
    site.db.run('DELETE FROM address_entries WHERE list = ?', list.name);
  },
});

export const listName = type.name({ of: addressLists.type, length: LIST_NAME_LENGTH });

export const ADRL = param(listName, { prompt: 'Address list', help: 'The name of the address list.', required: true });

export interface Entry extends Recipient {
  /** The burst keys, such as customer numbers, whose parts it gets. */
  keys: string[];
  /** Sealed, or *NONE. */
  password: string;
}

export const ENTRY_FIELDS = `address, name, kind, password, (SELECT json_group_array(key) FROM address_keys
  WHERE list = address_entries.list AND address = address_entries.address) AS keys`;

export type StoredEntry = Omit<Entry, 'keys'> & { keys: string };

export const loadEntry = (stored: StoredEntry): Entry => ({ ...stored, keys: JSON.parse(stored.keys) });

/** The entries of address lists. Letter case does not tell two addresses apart. */
export class AddressEntries {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  /** Throws unless the list exists and the user may alter it. */
  requireAlterable(list: string, session: Session): void {
    addressLists.authorize('change', session, this.site.use(Definitions).require(addressLists, list));
  }

  private select(list: string, where: string, ...values: string[]): Entry[] {
    this.site.use(Definitions).require(addressLists, list);
    const sql = `SELECT ${ENTRY_FIELDS} FROM address_entries WHERE list = ? AND ${where} ORDER BY address`;
    return this.site.db.all<StoredEntry>(sql, list, ...values).map(loadEntry);
  }

  all(list: string): Entry[] {
    return this.select(list, 'TRUE');
  }

  find(list: string, address: string): Entry | undefined {
    return this.select(list, 'address = ?', address)[0];
  }

  withKey(list: string, key: string): Entry[] {
    return this.select(list, 'address IN (SELECT address FROM address_keys WHERE list = ? AND key = ?)', list, key);
  }

  /** Adds the entry, or replaces the one that has its address. */
  put(list: string, { keys, ...entry }: Entry): void {
    const { db } = this.site;
    db.transaction(() => {
      this.remove(list, entry.address);
      db.insert('address_entries', { list, ...entry });
      for (const key of new Set(keys)) db.insert('address_keys', { list, key, address: entry.address });
    });
  }

  /** Without an address, all of them. */
  remove(list: string, address?: string): void {
    const { db } = this.site;
    if (address === undefined) db.run('DELETE FROM address_entries WHERE list = ?', list);
    else db.run('DELETE FROM address_entries WHERE list = ? AND address = ?', list, address);
    db.afterCommit(() => this.changed.announce());
  }
}
