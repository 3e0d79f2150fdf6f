import { formatDate, formatTime } from '../core/dates.js';
import { formatJob } from '../core/names.js';
import { linesOf } from '../core/page/lines.js';
import type { Site } from '../core/site.js';
import type { Use } from '../core/substitution/escapes.js';
import { readsPage, type Source, substitute } from '../core/substitution/substitute.js';
import { type PageSpan, storedPages } from './content/stored-pages.js';
import type { SpooledFile } from './spooled-file.js';

/** The values that a spooled file gives to inserts. */
export function valuesOf(file: SpooledFile): Record<string, string> {
  return {
    FILE: file.name,
    SPLFILE: file.name,
    USER: file.owner,
    SPLUSER: file.owner,
    JOB: formatJob(file.job),
    JOBNAME: file.job.name,
    JOBUSER: file.job.user,
    JOBNBR: file.job.number,
    SPLNBR: String(file.number),
    // @compat SpoolOrganizer puts a letter before these two, so that each is a valid name.
    JOBNUM: `J${file.job.number}`,
    SPLNUM: `F${file.number}`,
    ID: String(file.id),
    FORMTYP: file.formType,
    FORMTYPE: file.formType,
    USRDTA: file.userData,
    OUTQ: file.queue.name,
    OUTQLIB: file.queue.library,
    PAGES: String(file.span.count),
    TITLE: file.extras.title ?? file.name,
    KEY: file.extras.key ?? '',
    DATE: file.extras.jobDate ?? formatDate(file.createdAt),
    TIME: formatTime(file.createdAt).replaceAll(':', ''),
  };
}

export async function firstPageLines({ db }: Site, span: PageSpan): Promise<string[]> {
  for await (const page of storedPages(db, { ...span, count: Math.min(span.count, 1) })) {
    return linesOf(page).map(({ text }) => text);
  }
  return [];
}

/** What to fill `templates` from for a file. Its first page is read only if one of them needs it. */
export async function sourceOf(
  site: Site,
  file: SpooledFile,
  templates: readonly string[],
  now = site.clock.now(),
): Promise<Source> {
  const lines = templates.some(readsPage) ? await firstPageLines(site, file.span) : undefined;
  return { now, values: valuesOf(file), lines };
}

/** Fills one template for a file. */
export async function substituteFor(
  site: Site,
  file: SpooledFile,
  template: string,
  use: Use,
  now?: number,
): Promise<string> {
  return substitute(template, await sourceOf(site, file, [template], now), use);
}
