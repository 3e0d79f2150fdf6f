import { batched, bufferSource } from '../../core/bytes.js';
import { formatDateTime } from '../../core/dates.js';
import { counted } from '../../core/messages.js';
import type { Page } from '../../core/page/model.js';
import type { Database } from '../../core/store/database.js';
import { fit, printable } from '../../core/text.js';
import type { Task } from '../../core/workers/task.js';
import { storedPages } from '../../spool/content/stored-pages.js';
import { assembledPage } from '../../streams/assembled.js';
import { detect, readPages } from '../../streams/formats.js';
import type { BundleEntry } from './entries.js';

export interface Assembly {
  title: string;
  recipient: string;
  releasedAt: number;
  entries: BundleEntry[];
}

const ENTRIES_PER_PAGE = 44;
const WIDTH = 78;

function row(report: string, user: string, created: string, pages: string, page: string): string {
  return [fit(report, 32), fit(user, 10), fit(created, 16), fit(pages, 6, 'right'), fit(page, 6, 'right')].join('  ');
}

/** The cover, and as many pages more as the contents need. */
function coverText({ title, recipient, releasedAt, entries }: Assembly): string {
  const coverPages = Math.ceil(entries.length / ENTRIES_PER_PAGE);
  let next = coverPages + 1;
  const rows = entries.map(({ title: report, owner, createdAt, pages }) => {
    next += pages;
    return row(printable(report), owner, formatDateTime(createdAt).slice(0, 16), String(pages), String(next - pages));
  });
  const heading = [
    '='.repeat(WIDTH),
    printable(title),
    '='.repeat(WIDTH),
    '',
    `For:       ${fit(printable(recipient), WIDTH - 11)}`,
    `Released:  ${formatDateTime(releasedAt).slice(0, 16)}`,
    `Contents:  ${counted(entries.length, 'report')}, ${counted(next - 1, 'page')} in all`,
    '',
    row('Report', 'User', 'Created', 'Pages', 'Page'),
    '-'.repeat(WIDTH),
  ];
  const pageOf = (index: number): string[] => rows.slice(index * ENTRIES_PER_PAGE, (index + 1) * ENTRIES_PER_PAGE);
  return Array.from({ length: coverPages }, (_, index) => `${[...heading, ...pageOf(index)].join('\n')}\n`).join('\f');
}

async function* pagesOf(assembly: Assembly, db: Database): AsyncGenerator<Page> {
  const source = bufferSource(Buffer.from(coverText(assembly)));
  const options = await detect(source, { format: 'text', ccsid: 1208 });
  for await (const { page } of readPages({ source, options, warn() {} })) yield page;
  for (const { readingId, firstPage, pages } of assembly.entries) {
    yield* storedPages(db, { readingId, first: firstPage, count: pages });
  }
}

/** One recipient's bundle as the content of one spooled file. Its reports may be in any formats. */
export const assembleTask: Task<Assembly, Uint8Array> = {
  moduleUrl: import.meta.url,
  name: 'assembleTask',
  run(assembly, { db }) {
    async function* encoded(): AsyncGenerator<Buffer> {
      for await (const page of pagesOf(assembly, db)) yield assembledPage(page);
    }
    return batched(encoded());
  },
};
