import { Catalog, type CataloguedSet } from '../../../archive/sets/catalog.js';
import { type Context, command } from '../../../cl/command.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { param } from '../../../cl/param.js';
import type { Session } from '../../../cl/session.js';
import type { ValueType } from '../../../cl/types/value-type.js';
import * as type from '../../../cl/types.js';
import { type ListType, ListView } from '../../../cl/views/list.js';
import { allOf, type Condition, sqlRows } from '../../../cl/views/sql-rows.js';
import { completion, counted, Failure } from '../../../core/messages.js';
import { hasSpecial, identityOf } from '../../../security/authority.js';
import { ownedBy } from '../../../spool/authority.js';
import { AREAS } from '../../records.js';
import { restore } from '../../restore/restore.js';
import { type Part, SYSTEM_LIBRARY } from '../../scope.js';
import { objectType } from '../backup-lists.js';
import { BACKUP_OPERATOR } from '../operators.js';
import {
  IN_HISTORY,
  OR_LATEST_SET,
  SAVE_COLUMNS,
  SAVE_FIELDS,
  type SaveOfItem,
  type SqlColumn,
  type StoredSave,
  saveOf,
  sqlOf,
} from './history.js';

interface Named {
  entry: number;
  name: string;
  library: string;
  type: string;
  owner: string;
}

export type SavedObjectRow = Named & SaveOfItem;

const LIBRARY = `iif(library = '' AND type <> '${AREAS.ifs}', '${SYSTEM_LIBRARY}', library)`;

function column(
  key: keyof Named,
  heading: string,
  width: number,
  help: string,
  sql: string = key,
): SqlColumn<SavedObjectRow> {
  return { heading, width, help, sql, value: (row) => row[key] };
}

const COLUMNS = {
  name: column('name', 'Object', 14, 'Its name, or the path of a stream file.'),
  library: column('library', 'Library', 10, 'What lives in no library counts as being in QSYS.', LIBRARY),
  type: column('type', 'Type', 9, 'The kind of object.'),
  owner: column('owner', 'Owner', 10, 'Who owned it when it was saved.'),
  ...SAVE_COLUMNS,
};

export const savedObjectList: ListType<SavedObjectRow> = {
  title: 'Work with Saved Objects',
  columns: COLUMNS,
  id: (row) => row.entry,
};

/** The name of a stream file can tell what it holds, so others' are listed only to those who could open them. */
function listable(session: Session): Condition {
  const kinds = session.site.use(Definitions).allKinds();
  const own = hasSpecial(session, '*ALLOBJ') ? allOf([]) : ownedBy(identityOf(session));
  return {
    sql: `type IN (SELECT value FROM json_each(?)) OR type = ? AND ${own.sql}`,
    values: [JSON.stringify(kinds.map((kind) => kind.type)), AREAS.ifs, ...own.values],
  };
}

function fitting(sql: string, pattern: string): Condition {
  if (pattern === '*ALL') return allOf([]);
  return pattern.endsWith('*')
    ? { sql: `instr(${sql}, ?) = 1`, values: [pattern.slice(0, -1)] }
    : { sql: `${sql} = ?`, values: [pattern] };
}

const objectName = (generic: boolean): ValueType<string> => type.name({ length: type.USER_LENGTH, generic });

export const WRKOBJBRM = command({
  name: 'WRKOBJBRM',
  title: 'Work with Saved Objects',
  help: 'Lists each save of queues, profiles, other definitions and stream files, by name and then latest first.',
  params: {
    OBJ: param(type.orSpecial(objectName(true), '*ALL'), {
      prompt: 'Object',
      help: 'A name, its start followed by *, or *ALL.',
      default: '*ALL',
    }),
    LIB: param(type.orSpecial(type.name({ of: '*LIB', generic: true }), '*ALL'), {
      prompt: 'Library',
      help: COLUMNS.library.help,
      default: '*ALL',
    }),
    OBJTYPE: param(objectType, {
      prompt: 'Object type',
      help: 'Such as *OUTQ, or *STMF for stream files.',
      default: '*ALL',
    }),
  },
  needs: BACKUP_OPERATOR,
  run({ OBJ, LIB, OBJTYPE }, { site, session }) {
    const rows = sqlRows<Named & StoredSave, SavedObjectRow>(site.db, {
      select: `id AS entry, name, ${LIBRARY} AS library, type, owner, set_id, ${SAVE_FIELDS}`,
      from: 'saved_objects',
      where: () => [
        { sql: IN_HISTORY, values: [] },
        listable(session),
        fitting('name', OBJ),
        fitting(LIBRARY, LIB),
        fitting('type', OBJTYPE),
      ],
      order: ['name', 'saved_objects.library', 'type', '-id'],
      columns: sqlOf(COLUMNS),
      toRow: ({ entry, name, library, type: kind, owner, ...save }) => ({
        entry,
        name,
        library,
        type: kind,
        owner,
        ...saveOf(save),
      }),
    });
    const empty = 'BRMS has saved no such object. STRBKUBRM saves them.';
    return new ListView(savedObjectList, rows, { changes: [site.use(Catalog).changed], empty });
  },
});

/** The restore checks that the user could have made what it puts back. */
async function restoreOne(
  context: Context,
  object: Pick<Named, 'name' | 'library' | 'type'>,
  set: number | '*LATEST',
  part: Part,
): Promise<void> {
  const { site, session, signal, progress, say } = context;
  const { name, library, type: kind } = object;
  const sql = `SELECT set_id FROM saved_objects
    WHERE name = ? AND ${LIBRARY} = ? AND type = ? AND ${IN_HISTORY} AND ? IN ('*LATEST', set_id) ORDER BY id DESC LIMIT 1`;
  const id = site.db.value<number>(sql, name, library, kind, set);
  if (id === undefined) {
    throw new Failure(
      'GBR3927',
      `BRMS has no save of ${name}, of type ${kind}${set === '*LATEST' ? '' : `, in set ${set}`}.`,
      {
        cause: 'It was never saved under that name and library, or its media have expired.',
        remedy: 'WRKOBJBRM lists the saved objects.',
        keyword: 'OBJ',
      },
    );
  }
  const location = site.use(Catalog).set(id) as CataloguedSet;
  const { warnings, spooledFiles } = await restore(session, { location, parts: [part], signal, progress });
  for (const message of warnings) say(message);
  const files = spooledFiles.length > 0 ? `, with ${counted(spooledFiles.length, 'spooled file')}` : '';
  say(completion('GBR3928', `${name} restored from set ${id}${files}.`));
}

export const RSTOBJBRM = command({
  name: 'RSTOBJBRM',
  title: 'Restore Object using BRM',
  help: 'Puts one definition back as the history has it. It takes the authority to create or change that object.',
  params: {
    OBJ: param(objectName(false), { prompt: 'Object', help: 'As WRKOBJBRM shows it.', required: true }),
    SAVLIB: param(type.name({ of: '*LIB' }), { prompt: 'Library', help: COLUMNS.library.help, required: true }),
    OBJTYPE: param(objectType, { prompt: 'Object type', help: 'Such as *OUTQ.', required: true }),
    SET: OR_LATEST_SET,
    SPLFDTA: param(type.choice('*NONE', '*NEW'), {
      prompt: 'Spooled file data',
      help: 'With *NEW, a queue also gets back the files that it had at that save, and those that were ready print again.',
      default: '*NONE',
    }),
  },
  positional: 3,
  needs: BACKUP_OPERATOR,
  run({ OBJ, SAVLIB, OBJTYPE, SET, SPLFDTA }, context) {
    const part: Part = {
      kind: 'objects',
      libraries: [SAVLIB],
      names: [OBJ],
      types: [OBJTYPE],
      spooledFiles: SPLFDTA === '*NEW',
    };
    return restoreOne(context, { name: OBJ, library: SAVLIB, type: OBJTYPE }, SET, part);
  },
});

export const RSTBRM = command({
  name: 'RSTBRM',
  title: 'Restore Stream File using BRM',
  help: 'Puts one stream file back as the history has it, with its owner and permissions.',
  params: {
    OBJ: param(type.path, { prompt: 'Path', help: 'As WRKOBJBRM OBJTYPE(*STMF) shows it.', required: true }),
    SET: OR_LATEST_SET,
  },
  needs: BACKUP_OPERATOR,
  run: ({ OBJ, SET }, context) =>
    restoreOne(context, { name: OBJ, library: '', type: AREAS.ifs }, SET, { kind: 'files', paths: [OBJ] }),
});
