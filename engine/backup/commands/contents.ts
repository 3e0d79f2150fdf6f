import { type SetLocation, STREAM_FILES } from '../../archive/sets/location.js';
import { mayUseSaved } from '../../archive/sets/restore-files.js';
import type { Session } from '../../cl/session.js';
import { quote } from '../../cl/syntax.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../cl/views/list.js';
import { formatDateTime, isoTime } from '../../core/dates.js';
import { formatQualified } from '../../core/names.js';
import type { Member } from '../details.js';
import type { FileRecord, ObjectRecord } from '../records.js';
import { choose, type ListedFile } from '../restore/choice.js';
import type { OpenedBackup } from '../restore/opened-backup.js';
import type { Restored } from '../restore/restore.js';
import { couldRead } from '../restore/stream-files.js';
import { SYSTEM_LIBRARY, WHOLE_SITE } from '../scope.js';

export interface ContentsRow {
  line: number;
  /** That of a definition, or *SPLF, *STMF or *DIR. */
  type: string;
  /** For a spooled file, its queue's. Empty for a stream file. */
  library: string;
  name: string;
  owner: string;
  outq?: string;
  id?: number;
  size?: number;
  time?: string;
  text: string;
  /** The command that restores this alone. */
  restore?: string;
}

type Entry = Omit<ContentsRow, 'line'>;

function column(
  heading: string,
  width: number,
  help: string,
  value: Column<ContentsRow>['value'],
): Column<ContentsRow> {
  return { heading, width, help, value };
}

export const contentsList: ListType<ContentsRow> = {
  title: 'Display Backup',
  id: (row) => row.line,
  columns: {
    type: column(
      'Type',
      9,
      'The type of a definition. *SPLF is a spooled file, *STMF a stream file and *DIR a folder.',
      (row) => row.type,
    ),
    library: column('Library', 10, 'What lives in no library is in QSYS.', (row) => row.library),
    name: column('Name', 22, 'For a stream file, its path.', (row) => row.name),
    text: column(
      'Text',
      24,
      "A definition's description. For a spooled file, its id, queue and user data.",
      (row) => row.text,
    ),
    owner: column('Owner', 10, 'Who owned it.', (row) => row.owner),
    size: { ...column('Bytes', 11, 'The size of its data.', (row) => row.size ?? ''), align: 'right' },
    time: column('Date and Time', 19, 'When it was created or, for a stream file, last changed.', (row) =>
      row.time ? formatDateTime(row.time) : '',
    ),
  },
};

/** A location as the parameters of a base command. */
export function deviceOf({ volume, path }: SetLocation): string {
  return volume === STREAM_FILES ? `DEV(${quote(path)})` : `DEV(${volume}) LABEL(${quote(path)})`;
}

function objectEntry({ type, library, name, owner, createdAt, attributes }: ObjectRecord): Entry {
  const place = library || SYSTEM_LIBRARY;
  const restore = `RSTOBJ OBJ(${name}) SAVLIB(${place}) OBJTYPE(${type})`;
  return { type, library: place, name, owner, time: isoTime(createdAt), text: String(attributes.TEXT ?? ''), restore };
}

function spooledEntry({ file }: ListedFile): Entry {
  const { id, name, owner, size, queue } = file;
  const restore = `RSTOBJ OBJ(${queue.name}) SAVLIB(${queue.library}) OBJTYPE(*OUTQ) SPLFID(${id})`;
  const text = `${id} on ${queue.name} ${file.userData}`.trimEnd();
  const place = { library: queue.library, outq: formatQualified(queue) };
  return { type: '*SPLF', ...place, name, owner, id, size, time: isoTime(file.createdAt), text, restore };
}

function fileEntry({ path, key, size, modifiedAt, effective }: FileRecord): Entry {
  const named = { type: key === null ? '*DIR' : '*STMF', library: '', name: path, owner: effective?.owner ?? '' };
  return { ...named, size, time: isoTime(Math.round(modifiedAt)), text: '', restore: `RST OBJ((${quote(path)}))` };
}

const visibleTo = (session: Session, files: readonly ListedFile[]): Entry[] =>
  files.filter((file) => mayUseSaved(session, file, 'see')).map(spooledEntry);

function numbered(entries: readonly Entry[]): () => ContentsRow[] {
  const rows = entries.map((entry, index) => ({ line: index + 1, ...entry }));
  return () => rows;
}

/** All that a save holds, its earlier sets included, less the files that the user could not see. */
export async function contentsView(
  session: Session,
  backup: OpenedBackup,
  member: Member,
): Promise<ListView<ContentsRow>> {
  const { objects, spooledFiles, files, folders } = await choose(backup, member, WHOLE_SITE);
  const order = (object: ObjectRecord): string => `${object.library || SYSTEM_LIBRARY} ${object.type} ${object.name}`;
  const entries = [
    ...objects.sort((a, b) => (order(a) < order(b) ? -1 : 1)).map(objectEntry),
    ...visibleTo(session, spooledFiles),
    ...files.filter((file) => couldRead(session, file, folders)).map(fileEntry),
  ];
  const which = backup.details.members.length > 1 ? ` SAVE(${quote(member.name)})` : '';
  const rows = entries.map((entry) => ({ ...entry, restore: `${entry.restore} ${deviceOf(backup.location)}${which}` }));
  const facts = [
    { label: 'Saved', value: formatDateTime(member.savedAt) },
    { label: 'From', value: backup.header.siteName },
    {
      label: 'Type',
      value: `${backup.details.chain.length > 0 ? 'Incremental' : 'Full'}${backup.isEncrypted ? ', AES' : ''}`,
    },
  ];
  const empty = 'It holds nothing that you may see.';
  return new ListView(contentsList, arrayRows(contentsList, numbered(rows)), { facts: () => facts, empty });
}

export function restoredView(session: Session, restored: Restored): ListView<ContentsRow> {
  const files = restored.streamFiles.map((name) => ({ type: '*STMF', library: '', name, owner: '', text: '' }));
  const rows = numbered([...restored.objects.map(objectEntry), ...visibleTo(session, restored.spooledFiles), ...files]);
  const facts = [{ label: 'From', value: restored.from }];
  const options = { title: 'Restored Objects', facts: () => facts, empty: 'Nothing was restored.' };
  return new ListView(contentsList, arrayRows(contentsList, rows), options);
}
