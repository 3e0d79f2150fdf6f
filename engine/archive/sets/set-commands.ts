import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { sqlRows } from '../../cl/views/sql-rows.js';
import { formatDate, formatDateTime, isoTime } from '../../core/dates.js';
import { completion, counted, Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Catalog, type CataloguedSet, SET_FIELDS, type StoredSet } from './catalog.js';
import { describeLocation } from './location.js';
import { SaveSets } from './save-sets.js';

/** The special authorities of those who look after volumes and sets. */
export const SET_KEEPERS = ['*SAVSYS', '*SPLCTL', '*ALLOBJ'];

export const SET_PASSWORD = param(type.secret(), {
  prompt: 'Password',
  help: "For a set that was encrypted with another password than its volume's SETPWD.",
});

const SET = param(type.integer(1, Number.MAX_SAFE_INTEGER), {
  prompt: 'Save set',
  help: 'Its number, as WRKSAVSET shows it.',
  required: true,
});

export interface SetRow extends Pick<CataloguedSet, 'id' | 'volume' | 'path' | 'purpose' | 'label' | 'size'> {
  files: number;
  objects: number;
  isEncrypted: boolean;
  createdAt: string;
  createdBy: string;
  expiresAt: string | null;
}

type SetColumn = Column<SetRow> & { sql: string };

function text(key: keyof SetRow, heading: string, width: number, help: string, sql: string = key): SetColumn {
  return { heading, width, help, sql, value: (row) => String(row[key]) };
}

function number(key: 'id' | 'files' | 'objects' | 'size', heading: string, width: number, help: string): SetColumn {
  return { heading, width, help, sql: key, align: 'right', value: (row) => row[key] };
}

const COLUMNS: Record<string, SetColumn> = {
  id: number('id', 'Set', 5, 'Names it, as SET(n).'),
  volume: text('volume', 'Volume', 10, 'Where it is. *STMF is among the stream files.'),
  purpose: text('purpose', 'Made For', 8, 'Which kind of command wrote it.'),
  created: {
    heading: 'Saved',
    width: 19,
    help: 'When it was written.',
    sql: "datetime(created_at / 1000, 'unixepoch', 'localtime')",
    value: (row) => formatDateTime(row.createdAt),
  },
  files: number('files', 'Files', 6, 'How many spooled files it holds.'),
  objects: number('objects', 'Objects', 7, 'How many definitions, stream files and tables it holds.'),
  size: number('size', 'Bytes', 13, 'The size of its ZIP file.'),
  by: text('createdBy', 'By', 10, 'Who saved it.', 'created_by'),
  expires: {
    heading: 'Expires',
    width: 10,
    help: 'Until when it is to be kept. *PERM is for good.',
    sql: "coalesce(date(expires_at / 1000, 'unixepoch', 'localtime'), '*PERM')",
    value: (row) => (row.expiresAt === null ? '*PERM' : formatDate(row.expiresAt)),
  },
  label: text('label', 'Label', 17, 'The name that it was given.'),
  path: text('path', 'Path', 40, 'Its ZIP file on the volume.'),
};

export const setList: ListType<SetRow> = { title: 'Work with Save Sets', columns: COLUMNS, id: (row) => row.id };

function rowOf(set: StoredSet): SetRow {
  const { id, volume, path, purpose, label, size, files, objects, createdBy } = set;
  const times = {
    createdAt: isoTime(set.createdAt),
    expiresAt: set.expiresAt === null ? null : isoTime(set.expiresAt),
  };
  return {
    id,
    volume,
    path,
    purpose,
    label,
    size,
    files,
    objects,
    createdBy,
    isEncrypted: set.isEncrypted === 1,
    ...times,
  };
}

export const WRKSAVSET = command({
  name: 'WRKSAVSET',
  title: 'Work with Save Sets',
  help: 'Lists the save sets in the catalog, latest first: archives, saved queues and backups.',
  params: {
    VOL: param(type.orSpecial(type.name({ of: '*VOL' }), '*ALL', '*STMF'), {
      prompt: 'Volume',
      help: 'Only the sets on that volume. *STMF is those that are stream files.',
      default: '*ALL',
    }),
  },
  needs: SET_KEEPERS,
  run({ VOL }, { site }) {
    const rows = sqlRows<StoredSet, SetRow>(site.db, {
      select: SET_FIELDS,
      from: 'save_sets',
      where: () => [{ sql: "is_whole AND ? IN ('*ALL', volume)", values: [VOL] }],
      order: ['-created_at', '-id'],
      columns: Object.fromEntries(Object.entries(COLUMNS).map(([id, { sql }]) => [id, sql])),
      toRow: rowOf,
    });
    const empty = 'The catalog has no save sets there. RBLDCAT enters those that a volume holds.';
    return new ListView(setList, rows, { changes: [site.use(Catalog).changed], empty });
  },
});

function numberedSet(site: Site, id: number): CataloguedSet {
  const set = site.use(Catalog).set(id);
  if (set) return set;
  throw new Failure('GBR3335', `Save set ${id} is not in the catalog.`, {
    cause: 'No set has that number, or it has been deleted.',
    remedy: 'WRKSAVSET lists them.',
    keyword: 'SET',
  });
}

export const VFYSAVSET = command({
  name: 'VFYSAVSET',
  title: 'Verify Save Set',
  help: 'Reads a whole save set from its volume, and checks every byte against its checksums.',
  params: { SET, PASSWORD: SET_PASSWORD },
  needs: SET_KEEPERS,
  async run({ SET: id, PASSWORD }, { site, signal, say, progress }) {
    const set = numberedSet(site, id);
    progress(`Reading ${describeLocation(set)}`);
    await site.use(SaveSets).verify(set, { password: PASSWORD, signal });
    const extent = `${counted(set.files, 'spooled file')} and ${counted(set.objects, 'object')}`;
    say(completion('GBR3336', `Save set ${id} is whole: ${extent}.`));
  },
});

export const DLTSAVSET = command({
  name: 'DLTSAVSET',
  title: 'Delete Save Set',
  help: 'Removes a save set from its volume and from the catalog, for good. One that a legal hold or a later backup needs is refused.',
  params: { SET },
  needs: ['*SPLCTL', '*ALLOBJ'],
  async run({ SET: id }, { site, say }) {
    const set = numberedSet(site, id);
    await site.use(SaveSets).remove(set);
    say(completion('GBR3337', `Save set ${describeLocation(set)} deleted.`));
  },
});

export function refuseIfInUse(site: Site, volume: string): void {
  if (site.use(Catalog).sets('volume = ? LIMIT 1', volume).length === 0) return;
  throw new Failure('GBR3338', `Volume ${volume} not deleted: the catalog has save sets on it.`, {
    cause: 'Their files could no longer be recalled or restored.',
    remedy: `Delete them first, in WRKSAVSET ${volume}. If they have moved, give the new place with CHGVOL.`,
  });
}
