// The save index: which save a name such as I00012 stands for, and the files in it.
import { type Command, type Context, command } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { type ListOptions, type ListType, ListView } from '../../cl/views/list.js';
import { type Condition, sqlRows } from '../../cl/views/sql-rows.js';
import { formatDateTime } from '../../core/dates.js';
import { Failure } from '../../core/messages.js';
import { StreamFiles } from '../../files/stream-files.js';
import { FILE_COLUMNS, type ListedFile } from '../../spool/file-list.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { fileRow, loadFile } from '../../spool/spooled-file.js';
import { Catalog, type CataloguedSet, IN_WHOLE_SET, type StoredSavedFile } from '../sets/catalog.js';
import { authorizeLocation, describeLocation, STREAM_FILES } from '../sets/location.js';
import { SaveSets } from '../sets/save-sets.js';
import { ChoiceView, parametersOf } from './choosing.js';
import { DEVICE_PARAMS, locationOf, PURPOSE, saveIndex, volumeOf } from './devices.js';
import { visibleSaves } from './history.js';

export const SAVE_NAMING = {
  RSTNDX: param(saveIndex, { prompt: 'Save index', help: 'The name of the save. WRKSOQH lists them.', required: true }),
  DEV: {
    ...DEVICE_PARAMS.DEV,
    help: 'The volume that has the save, or *SAVF. With *SYSVAL the history says where it is or, failing that, QSOQDEV.',
  },
  SAVF: DEVICE_PARAMS.SAVF,
  USEOLHF: param(type.yesOrNo, {
    prompt: 'Use on-line history',
    help: "With *NO the save is read from DEV, whatever the history has under that index. Use it for another system's saves.",
    default: '*YES',
  }),
  PASSWORD: {
    ...DEVICE_PARAMS.PASSWORD,
    help: "For a save that has one. If it is left out, the volume's own applies.",
  },
};

type SaveName = Args<typeof SAVE_NAMING>;

function inHistory(name: SaveName, session: Session): CataloguedSet | undefined {
  const visible = visibleSaves(session);
  const where = `label = ? AND ${visible.sql} ORDER BY id DESC`;
  const isThere = (set: CataloguedSet): boolean =>
    name.SAVF === '*NDX'
      ? name.DEV === '*SYSVAL' || set.volume === volumeOf(name, session)
      : set.path === locationOf(name.RSTNDX, name, session).path;
  const sets = session.site
    .use(Catalog)
    .sets(where, name.RSTNDX, ...visible.values)
    .filter(isThere);
  if (new Set(sets.map(({ uuid }) => uuid)).size <= 1) return sets[0];
  throw new Failure('GBR3760', `More than one save has the index ${name.RSTNDX}.`, {
    cause: `They are ${sets.map((set) => `${describeLocation(set)}, from ${set.siteName}`).join('; ')}.`,
    remedy: 'Say which in DEV or SAVF.',
    keyword: 'DEV',
  });
}

/** A save that the history lacks is read from its device, and is in the history from then on. */
export async function findSave(name: SaveName, { site, session, signal }: Context): Promise<CataloguedSet> {
  const known = name.USEOLHF ? inHistory(name, session) : undefined;
  if (known) return known;
  const location = locationOf(name.RSTNDX, name, session);
  const notFound = (cause: string): Failure =>
    new Failure('GBR3761', `Save ${name.RSTNDX} not found.`, {
      cause,
      remedy: 'WRKSOQH lists the saves on record. For any other, say where it is in DEV or SAVF.',
      keyword: 'RSTNDX',
    });
  const isMissing = location.volume === STREAM_FILES && !site.use(StreamFiles).exists(location.path);
  if (isMissing) throw notFound(`There is no save file ${location.path}.`);
  authorizeLocation(session, location, 'read');
  const options = { password: name.PASSWORD, signal };
  const { purpose, label } = (await site.use(SaveSets).open(location, options).facts()).header;
  if (purpose === PURPOSE && label === name.RSTNDX) return site.use(SaveSets).catalogue(location, options);
  throw notFound(`${describeLocation(location)} holds ${purpose === PURPOSE ? label : 'a save of another kind'}.`);
}

const SHOWN = [
  ...['id', 'file', 'user', 'queue', 'userData', 'status', 'pages', 'date', 'time'],
  ...['formType', 'job', 'jobNumber', 'number'],
];

const columns = Object.fromEntries(Object.entries(FILE_COLUMNS).filter(([id]) => SHOWN.includes(id)));

export const savedFileList: ListType<ListedFile> = { title: 'Display Save Index', id: (row) => row.id, columns };

/** The files of a save that the user may see, as SQL over saved_files. */
export function seenIn(set: CataloguedSet, session: Session): Condition[] {
  const inSet = { sql: `set_id = ? AND ${IN_WHOLE_SET}`, values: [set.id] };
  return [inSet, session.site.use(KeptGuards).usable(session, 'see')];
}

export function listSaved(
  set: CataloguedSet,
  conditions: Condition[],
  session: Session,
  options: ListOptions,
): ListView<ListedFile> {
  const rows = sqlRows<StoredSavedFile, ListedFile>(session.site.db, {
    select: '*',
    from: 'saved_files',
    where: () => [...seenIn(set, session), ...conditions],
    order: ['id'],
    columns: { ...Object.fromEntries(Object.entries(columns).map(([id, { sql }]) => [id, sql])), id: 'file_id' },
    toRow: (stored) => ({
      ...fileRow(loadFile({ ...stored, id: stored.file_id, reading_id: 0 })),
      ...{ currentPage: null, jobTime: '', group: '' },
    }),
  });
  const facts = [
    { label: 'Index', value: set.label },
    { label: 'Saved', value: formatDateTime(set.createdAt) },
    { label: 'Device', value: set.volume === STREAM_FILES ? '*SAVF' : set.volume },
  ];
  return new ListView(savedFileList, rows, { facts: () => facts, ...options });
}

export const DSPSOQNDX: Command = command({
  name: 'DSPSOQNDX',
  title: 'Display Save Index',
  help: 'Lists the spooled files in one save. The volume is needed only for a save that is not in the history.',
  params: SAVE_NAMING,
  positional: 2,
  async run(args, context) {
    const set = await findSave(args, context);
    const list = listSaved(set, [], context.session, { empty: 'It holds no file that you may see.' });
    return new ChoiceView(list, `RSTOUTQ ${parametersOf(DSPSOQNDX, args)}`, 'Restore');
  },
});
