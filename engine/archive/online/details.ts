import { command } from '../../cl/command.js';
import { period } from '../../cl/types/period.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type Details, DetailsView } from '../../cl/views/details.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { formatDate, formatDateTime } from '../../core/dates.js';
import { formatJob, formatQualified } from '../../core/names.js';
import { linesOf } from '../../core/page/lines.js';
import { Workers } from '../../core/workers/pool.js';
import type { Task } from '../../core/workers/task.js';
import { type PageSpan, storedPages } from '../../spool/content/stored-pages.js';
import { valueAt } from '../../spool/desk/search/rate-page.js';
import { fileRow } from '../../spool/spooled-file.js';
import { type IndexField, keptUntil } from './keeping.js';
import { ENTRY_ID, namedEntry } from './naming.js';
import { type OnlineEntry, OnlineFiles } from './online-files.js';

function detailsOf({ file, keeping }: OnlineEntry): Details {
  const { hold, catalogPeriod } = keeping;
  const until = keptUntil(keeping);
  const spaced = (classes: string): string => [...classes].join(' ') || '*BLANK';
  const facts = {
    'Spooled file': `${file.name}, number ${file.number}, id ${file.id}`,
    Job: formatJob(file.job),
    User: file.owner,
    'From output queue': formatQualified(file.queue),
    'Form type': file.formType,
    'User data': file.userData,
    Pages: String(file.span.count),
    Created: formatDateTime(file.createdAt),
    'Put online': `${formatDateTime(keeping.putAt)} by ${keeping.putBy}`,
    'Online database period': keeping.period
      ? `${period.format(keeping.period)}, until ${formatDate(until ?? 0)}`
      : '*PERM',
    'Archive catalog period': catalogPeriod ? period.format(catalogPeriod) : '*NONE',
    'Legal hold': hold ? `${hold.reason} (${hold.by}, ${formatDate(hold.at)})` : '*NONE',
    'User remark': keeping.remark,
    'Read security classes': spaced(keeping.readClasses),
    'Change security classes': spaced(keeping.changeClasses),
    'Group profile': keeping.group ?? '*NONE',
    ...Object.fromEntries(keeping.fields.map(({ name, place }) => [`Index field ${name}`, place])),
  };
  return {
    facts: Object.entries(facts).map(([label, value]) => ({ label, value })),
    row: { ...fileRow(file), keeping },
  };
}

export const DSPOLEA = command({
  name: 'DSPOLEA',
  title: 'Display Online Entry Attributes',
  help: 'Shows where an online entry came from, how long it is kept, and who may use it.',
  params: { ID: ENTRY_ID },
  run({ ID }, { site, session }) {
    const entry = namedEntry(ID, session, 'see');
    const read = (): Details => detailsOf(site.use(OnlineFiles).get(ID) ?? entry);
    return new DetailsView('Display Online Entry Attributes', read, `CHGOLE ID(${ID})`);
  },
});

export interface IndexRow {
  id: number;
  field: string;
  value: string;
  page: number;
  /** The last of the pages in a row that have the value. */
  lastPage: number;
}

export const indexValuesTask: Task<{ id: number; span: PageSpan; fields: IndexField[] }, IndexRow[]> = {
  moduleUrl: import.meta.url,
  name: 'indexValuesTask',
  async *run({ id, span, fields }, { db }) {
    const rows: IndexRow[] = [];
    const latest = new Map<string, IndexRow>();
    let page = 0;
    for await (const read of storedPages(db, span)) {
      page++;
      const lines = linesOf(read).map(({ text }) => text);
      for (const { name, place } of fields) {
        const row = { id, field: name, value: valueAt(lines, place), page, lastPage: page };
        const before = latest.get(name);
        if (before?.value === row.value && before.lastPage === page - 1) before.lastPage = page;
        else if (row.value !== '') {
          rows.push(row);
          latest.set(name, row);
        }
      }
    }
    yield rows;
  },
};

export const indexValueList: ListType<IndexRow> = {
  title: 'Display Index Values',
  id: ({ page, field }) => `${page} ${field}`,
  columns: {
    page: { heading: 'From\nPage', width: 7, align: 'right', help: 'Its first page.', value: (row) => row.page },
    lastPage: { heading: 'To\nPage', width: 7, align: 'right', help: 'Its last page.', value: (row) => row.lastPage },
    field: { heading: 'Field', width: 10, help: 'The name of the index field.', value: (row) => row.field },
    value: { heading: 'Value', width: 40, help: "The text at the field's place.", value: (row) => row.value },
  },
};

export const DSPOLEIDX = command({
  name: 'DSPOLEIDX',
  title: 'Display Index Values',
  help: "Lists the values that an online entry's index fields have, page by page.",
  params: { ID: ENTRY_ID },
  async run({ ID }, { site, session, signal }) {
    const { file, keeping } = namedEntry(ID, session, 'read');
    const input = { id: ID, span: file.span, fields: keeping.fields };
    let rows: IndexRow[] = [];
    if (keeping.fields.length > 0) for await (rows of site.use(Workers).run(indexValuesTask, input, { signal }));
    const read = arrayRows(
      indexValueList,
      () => rows,
      ({ page, field }) => [page, field],
    );
    return new ListView(indexValueList, read, {
      facts: () => [
        { label: 'File', value: file.name },
        { label: 'Id', value: String(ID) },
      ],
      empty: `No page has a value of an index field. CHGOLE ID(${ID}) IDXFLD says where they are.`,
    });
  },
});
