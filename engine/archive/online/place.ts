import type { Session } from '../../cl/session.js';
import type { Site } from '../../core/site.js';
import type { FilePlace } from '../../spool/desk/places.js';
import { ATTRIBUTE_COLUMNS, type FileTable, searchTable } from '../../spool/desk/search/file-table.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { usableEntries } from './authority.js';
import { type OnlineEntry, OnlineFiles } from './online-files.js';

const offQueue = ({ file }: OnlineEntry): SpooledFile => ({ ...file, status: 'FIN' });

/** `wanted` are values of index fields, by name. */
export function onlineTable(session: Session, wanted: readonly { name: string; value: string }[] = []): FileTable {
  const valuesFor = ({ keeping }: OnlineEntry) =>
    wanted.map(({ name, value }) => ({
      place: keeping.fields.find((field) => field.name === name)?.place ?? '',
      value,
    }));
  return {
    name: 'online_files',
    seen: usableEntries(session, 'see'),
    readable: usableEntries(session, 'read'),
    readingColumn: 'reading_id',
    attributeColumns: [...ATTRIBUTE_COLUMNS, 'keeping'],
    select: (where, ...values) =>
      session.site
        .use(OnlineFiles)
        .select(where, ...values)
        .map((entry) => ({
          file: offQueue(entry),
          where: 'online',
          remark: entry.keeping.remark,
          values: valuesFor(entry),
        })),
  };
}

/** The online database, as one of the places that files are in. */
export function onlinePlace(site: Site): FilePlace {
  const online = site.use(OnlineFiles);
  return {
    find(id) {
      const entry = online.get(id);
      if (!entry) return undefined;
      return {
        file: offQueue(entry),
        hasData: true,
        permits: (actor, use) => online.permits(actor, id, use),
        wayBack() {
          const way = site.use(KeptGuards).wayBack(entry.guardId);
          // On its queue it would be open to people whom its classes shut out.
          return way === 'safe' && entry.keeping.readClasses ? 'changed' : way;
        },
      };
    },
    search: (query, context) => searchTable(onlineTable(context.session), query, context),
  };
}
