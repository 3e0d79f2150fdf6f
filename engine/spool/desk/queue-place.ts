import type { Session } from '../../cl/session.js';
import type { Site } from '../../core/site.js';
import { mayUseFile, usableFiles } from '../authority.js';
import { Spool } from '../spool.js';
import type { FilePlace } from './places.js';
import { ATTRIBUTE_COLUMNS, type FileTable, searchTable } from './search/file-table.js';

function tableFor(session: Session): FileTable {
  const spool = session.site.use(Spool);
  return {
    name: 'spooled_files',
    seen: usableFiles(session, 'see'),
    readable: usableFiles(session, 'read'),
    readingColumn: 'reading_id',
    attributeColumns: ATTRIBUTE_COLUMNS,
    select: (where, ...values) => spool.select(where, ...values).map((file) => ({ file, where: 'queued' })),
  };
}

/** The output queues, as one of the places that files are in. */
export function queuePlace(site: Site): FilePlace {
  return {
    find(id) {
      const file = site.use(Spool).find(id);
      return (
        file && { file, hasData: true, permits: (actor, use) => mayUseFile(actor, file, use), wayBack: () => 'safe' }
      );
    },
    search: (query, context) => searchTable(tableFor(context.session), query, context),
  };
}
