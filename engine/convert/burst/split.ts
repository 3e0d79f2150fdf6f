import { linesOf } from '../../core/page/lines.js';
import type { Page } from '../../core/page/model.js';
import type { Site } from '../../core/site.js';
import { type Place, textAt } from '../../core/substitution/page-text.js';
import { Workers } from '../../core/workers/pool.js';
import type { Task } from '../../core/workers/task.js';
import { type PageSpan, storedPages } from '../../spool/content/stored-pages.js';

export interface Splitting {
  /** Where the key is. Without one, all the pages are one part. */
  key?: Place;
  /** Whether a page that has no key continues the part before it. */
  joinsKeyless?: boolean;
  /** Where addresses are. The pages of a part must agree on them. */
  addresses: Place[];
}

/** A run of pages that have the same key. */
export interface ReportPart {
  span: PageSpan;
  /** Empty if its pages have none. */
  key: string;
  /** Its first page. */
  lines: string[];
  /** The first of its pages that has every address, if any has. */
  addressLines?: string[];
  hasRivalAddresses: boolean;
  /** A short part brings its pages along, so that they need not be read a second time. */
  pages?: Page[];
}

const MOST_PAGES_CARRIED = 32;

function continues(part: ReportPart, key: string, lines: string[], { key: place, joinsKeyless }: Splitting): boolean {
  if (key === part.key) return true;
  if (key !== '' || !joinsKeyless) return false;
  // A label with nothing after it starts someone else's pages, though it does not say whose.
  return !(place && 'label' in place && lines.some((line) => line.includes(place.label)));
}

export const splitTask: Task<Splitting & { span: PageSpan }, ReportPart> = {
  moduleUrl: import.meta.url,
  name: 'splitTask',
  async *run({ span, ...splitting }, { db }) {
    let part: ReportPart | undefined;
    let known: string[] = [];
    let number = span.first;
    for await (const page of storedPages(db, span)) {
      const lines = linesOf(page).map(({ text }) => text);
      const key = splitting.key ? textAt(lines, splitting.key) : '';
      if (!part || !continues(part, key, lines, splitting)) {
        if (part) yield part;
        part = { span: { ...span, first: number, count: 0 }, key, lines, hasRivalAddresses: false, pages: [] };
        known = [];
      }
      const found = splitting.addresses.map((place) => textAt(lines, place).toLowerCase());
      part.hasRivalAddresses ||= found.some((text, index) => text && known[index] && text !== known[index]);
      known = found.map((text, index) => known[index] || text);
      if (found.every(Boolean)) part.addressLines ??= lines;
      if (++part.span.count > MOST_PAGES_CARRIED) part.pages = undefined;
      part.pages?.push(page);
      number++;
    }
    if (part) yield part;
  },
};

/** The parts of some pages, in one pass, off the main thread. `bytes` is roughly how much there is to read. */
export function partsOf(
  site: Site,
  span: PageSpan,
  splitting: Splitting,
  options: { bytes: number; signal: AbortSignal },
): AsyncIterable<ReportPart> {
  return site.use(Workers).run(splitTask, { ...splitting, span }, options);
}
