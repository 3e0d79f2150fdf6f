import { ENTRIES, IS_LISTED, keepingOf, mayUseArchived, usableArchived } from '../../../archive/media/entries.js';
import { SELECTORS, selectionBy } from '../../../archive/online/criteria.js';
import { Catalog, type CataloguedFile, type CataloguedSet } from '../../../archive/sets/catalog.js';
import { fetchFiles } from '../../../archive/sets/fetch-files.js';
import { describeLocation } from '../../../archive/sets/location.js';
import { mayUseSaved, RestoreAuthority, restoreFile } from '../../../archive/sets/restore-files.js';
import { SaveSets } from '../../../archive/sets/save-sets.js';
import { command } from '../../../cl/command.js';
import { param } from '../../../cl/param.js';
import type { Session } from '../../../cl/session.js';
import * as type from '../../../cl/types.js';
import { type ListType, ListView } from '../../../cl/views/list.js';
import { sqlRows } from '../../../cl/views/sql-rows.js';
import { completion, Failure } from '../../../core/messages.js';
import type { QualifiedName } from '../../../core/names.js';
import { fileRefusal } from '../../../spool/authority.js';
import type { PageSpan } from '../../../spool/content/stored-pages.js';
import { Places } from '../../../spool/desk/places.js';
import { FILE_COLUMNS, type ListedFile } from '../../../spool/file-list.js';
import { Queues } from '../../../spool/queues.js';
import { conditionsOf } from '../../../spool/selection.js';
import { describeFile, fileRow, loadFile, type StoredFile } from '../../../spool/spooled-file.js';
import { BACKUP_OPERATOR } from '../operators.js';
import {
  IN_HISTORY,
  OR_LATEST_SET,
  SAVE_COLUMNS,
  SAVE_FIELDS,
  type SaveOfItem,
  type StoredSave,
  saveOf,
  sqlOf,
} from './history.js';
import { SET as OF_SET } from './media-list.js';

export type SavedFileRow = ListedFile & SaveOfItem & { entry: number };

const { id, file, user, queue, userData, pages, date, job, number } = FILE_COLUMNS;
const COLUMNS = { id, file, user, queue, userData, pages, date, job, number, ...SAVE_COLUMNS };

export const savedFileList: ListType<SavedFileRow> = {
  title: 'Work with Saved Spooled Files',
  columns: COLUMNS,
  printed: ['id', 'file', 'user', 'queue', 'userData', 'pages', 'saved', 'saveType', 'set', 'volume'],
  id: (row) => row.entry,
};

const { WHEN, ...ATTRIBUTES } = SELECTORS;

export const WRKSPLFBRM = command({
  name: 'WRKSPLFBRM',
  title: 'Work with Saved Spooled Files',
  help: 'Lists each save and archive of the spooled files that you may see, latest first, to view or restore them.',
  params: {
    OUTQ: param(type.qualifiedName({ of: '*OUTQ', generic: true, library: '*ALL' }), {
      prompt: 'Output queue',
      help: 'The queue that the files were saved from.',
      default: '*ALL',
    }),
    ...ATTRIBUTES,
    SET: param(type.orSpecial(OF_SET.type, '*ALL'), { prompt: OF_SET.prompt, help: OF_SET.help, default: '*ALL' }),
  },
  needs: BACKUP_OPERATOR,
  run({ OUTQ, SET, ...args }, { site, session }) {
    const pattern = (name: string): string => (name.startsWith('*') ? '*' : name);
    const selection = {
      ...selectionBy({ ...args, WHEN: [] }),
      queue: { library: pattern(OUTQ.library), name: pattern(OUTQ.name) },
    };
    const rows = sqlRows<StoredFile & StoredSave & { entry_id: number }, SavedFileRow>(site.db, {
      select: `*, ${SAVE_FIELDS}`,
      from: ENTRIES,
      where: () => [
        { sql: `${IN_HISTORY} AND ${IS_LISTED} AND ? IN ('*ALL', set_id)`, values: [SET] },
        ...conditionsOf(selection),
        usableArchived(session, 'see'),
      ],
      order: ['-entry_id'],
      columns: sqlOf(COLUMNS),
      toRow: (stored) => ({
        ...fileRow(loadFile(stored)),
        ...{ currentPage: null, jobTime: '', group: '', entry: stored.entry_id },
        ...saveOf(stored),
      }),
    });
    const empty = 'BRMS has saved no such file that you may see. STRBKUBRM and STRARCBRM save them.';
    return new ListView(savedFileList, rows, { changes: [site.use(Catalog).changed], empty });
  },
});

function savedCopy(session: Session, fileId: number, set: number | '*LATEST'): CataloguedFile {
  const where = `file_id = ? AND ${IN_HISTORY} AND ? IN ('*LATEST', set_id) ORDER BY id DESC LIMIT 1`;
  const [entry] = session.site.use(Catalog).files(where, fileId, set);
  if (!entry) {
    throw new Failure('GBR3925', `BRMS has no save of file ${fileId}${set === '*LATEST' ? '' : ` in set ${set}`}.`, {
      cause: 'It was never saved, or its media have expired.',
      remedy: 'WRKSPLFBRM lists the saved files.',
      keyword: 'ID',
    });
  }
  if (!mayUseArchived(session, entry, 'see')) throw fileRefusal(session, 'see');
  // A queue knows neither the classes that it had online, nor that it was moved somewhere stricter after the save.
  const isReadableOnQueue = mayUseSaved(session, entry, 'read') || Boolean(keepingOf(entry)?.readClasses);
  if (isReadableOnQueue && !session.site.use(Places).find(fileId)?.permits(session, 'read'))
    throw fileRefusal(session, 'read');
  return entry;
}

export const RSTSPLFBRM = command({
  name: 'RSTSPLFBRM',
  title: 'Restore Spooled File using BRM',
  help: 'Puts one saved or archived file back on a queue, with its owner and id. It comes back held, or saved if it was.',
  params: {
    ID: param(type.integer(1, Number.MAX_SAFE_INTEGER), {
      prompt: 'File id',
      help: 'As WRKSPLFBRM shows it.',
      required: true,
    }),
    SET: OR_LATEST_SET,
    OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*SAVED'), {
      prompt: 'Restore to output queue',
      help: 'Another queue than its own takes the authority to read the file.',
      default: '*SAVED',
    }),
  },
  needs: BACKUP_OPERATOR,
  async run({ ID, SET, OUTQ }, { site, session, signal, say }) {
    const entry = savedCopy(session, ID, SET);
    const set = site.use(Catalog).set(entry.setId) as CataloguedSet;
    const authorizedQueue = (): QualifiedName => {
      const target = site.use(Queues).require(OUTQ === '*SAVED' ? entry.file.queue : OUTQ, session);
      new RestoreAuthority(session).require(entry, target, OUTQ !== '*SAVED');
      return target;
    };
    authorizedQueue();
    const fetched = await fetchFiles(site, site.use(SaveSets).open(set, { signal }), [entry]);
    try {
      const status = entry.file.status === 'SAV' ? 'SAV' : 'HLD';
      const options = { by: session.user, from: describeLocation(set), queue: authorizedQueue(), status } as const;
      const restored = restoreFile(site, entry, fetched.spans.get(entry) as PageSpan, options);
      const outcome = restored ? `restored to ${restored.queue.name}, as ${restored.status}` : 'is on a queue already';
      say(completion('GBR3926', `${describeFile(entry.file)} ${outcome}.`));
    } finally {
      fetched.release();
    }
  },
});
