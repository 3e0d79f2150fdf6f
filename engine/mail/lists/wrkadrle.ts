import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { sqlRows } from '../../cl/views/sql-rows.js';
import {
  ADRL,
  AddressEntries,
  addressLists,
  ENTRY_FIELDS,
  type Entry,
  loadEntry,
  type StoredEntry,
} from './address-lists.js';

export interface EntryRow {
  list: string;
  email: string;
  name: string;
  type: string;
  keys: string[];
  hasPassword: boolean;
}

export function entryRow(list: string, { address, name, kind, keys, password }: Entry): EntryRow {
  return { list, email: address, name, type: kind, keys, hasPassword: password !== '*NONE' };
}

export const entryList: ListType<EntryRow> = {
  title: 'Work with Address List Entries',
  id: (row) => row.email,
  columns: {
    email: { heading: 'Email address', width: 32, help: 'Where the mail goes.', value: (row) => row.email },
    name: { heading: 'Name', width: 18, help: 'The person or the organization.', value: (row) => row.name },
    type: { heading: 'Type', width: 4, help: 'Primary, copy or blind copy.', value: (row) => row.type },
    keys: {
      heading: 'Keys',
      width: 12,
      help: 'The burst keys whose parts it gets.',
      value: (row) => row.keys.join(' '),
    },
    password: {
      heading: 'Password',
      width: 8,
      help: 'Whether it has a password for attachments.',
      value: (row) => (row.hasPassword ? '*SET' : '*NONE'),
    },
  },
};

const COLUMNS = {
  email: 'address',
  name: 'name',
  type: 'kind',
  keys: `coalesce((SELECT group_concat(key, ' ') FROM address_keys
    WHERE list = address_entries.list AND address = address_entries.address), '')`,
  password: "iif(password = '*NONE', '*NONE', '*SET')",
};

export const WRKADRLE = command({
  name: 'WRKADRLE',
  title: entryList.title,
  help: 'Lists the entries of an address list, to add, change and remove them.',
  params: { ADRL },
  run({ ADRL: list }, { site }) {
    const { TEXT } = site.use(Definitions).require(addressLists, list).attributes;
    const rows = sqlRows<StoredEntry, EntryRow>(site.db, {
      select: ENTRY_FIELDS,
      from: 'address_entries',
      where: () => [{ sql: 'list = ?', values: [list] }],
      order: ['address'],
      columns: COLUMNS,
      toRow: (stored) => entryRow(list, loadEntry(stored)),
    });
    return new ListView(entryList, rows, {
      facts: () => [
        { label: 'Address list', value: list },
        { label: 'Text', value: TEXT },
      ],
      changes: [site.use(AddressEntries).changed],
      about: { ADRL: list },
      empty: 'The list is empty. F6 adds an address, and IMPADRL reads a CSV file.',
    });
  },
});
