import { param } from '../../../engine/cl/param.js';
import * as type from '../../../engine/cl/types.js';
import { arrayRows } from '../../../engine/cl/views/array-rows.js';
import { type ListType, ListView } from '../../../engine/cl/views/list.js';
import { counted, information, warning } from '../../../engine/core/messages.js';
import { sliceColumns } from '../../../engine/core/text.js';
import type { Hit, Place, SearchTerms } from '../../../engine/spool/report/find.js';
import type { ReportView } from '../../../engine/spool/report/report-view.js';
import type { Workstation } from '../../workstation.js';
import { ListPanel } from '../list/list-panel.js';

const LAST = 2 ** 30;
const MOST_HITS_LISTED = 5000;

/** Limits of a search that belong to one report, and so are not saved. */
export const SCAN_LIMITS = {
  FROMCOL: param(type.integer(1, 32_767), {
    prompt: 'From column',
    help: 'Text that starts before this column is passed over.',
    default: '1',
  }),
  TOCOL: param(type.orSpecial(type.integer(1, 32_767), '*END'), {
    prompt: 'To column',
    help: 'Text that ends after this column is passed over.',
    default: '*END',
  }),
  PAGES: param(type.orSpecial(type.integer(1, LAST), '*ALL'), {
    prompt: 'Number of pages to scan',
    help: 'Counted from the page on which the scan starts.',
    default: '*ALL',
  }),
};

export interface ScanLimits {
  FROMCOL: number;
  TOCOL: number | '*END';
  PAGES: number | '*ALL';
}

const hitList: ListType<Hit> = {
  title: 'All Hits',
  id: ({ page, line, column }) => `${page}/${line}/${column}`,
  columns: {
    page: { heading: 'Page', width: 6, align: 'right', help: 'The page of the hit.', value: (hit) => hit.page },
    line: { heading: 'Line', width: 4, align: 'right', help: 'Its line on that page.', value: (hit) => hit.line },
    column: {
      heading: 'Col',
      width: 4,
      align: 'right',
      help: 'The column in which it starts.',
      value: (hit) => hit.column,
    },
    text: {
      heading: 'Text',
      width: 50,
      help: 'The hit, with the text around it.',
      value: ({ lineText, column }) =>
        sliceColumns(lineText, Math.max(0, column - 21))
          .trim()
          .replace(/ {3,}/g, '  '),
    },
  },
};

/** @compat As in SEU, F or L after the text asks for the first or the last hit, and apostrophes keep text as it is. */
export function parseFind(typed: string): { text: string; end?: 'F' | 'L' } {
  const quoted = /^'(.+)'(?: +([FL]))?$/i.exec(typed);
  const [, text = typed, end] = quoted ?? /^(.*\S) +([FL])$/i.exec(typed) ?? [];
  return { text, end: end?.toUpperCase() as 'F' | 'L' | undefined };
}

/** Looks for text in a report, on a worker, and says what came of it. */
export class Scanner {
  limits: ScanLimits = { FROMCOL: 1, TOCOL: '*END', PAGES: '*ALL' };
  matchCase = false;

  constructor(
    private readonly ui: Workstation,
    private readonly view: ReportView,
  ) {}

  /** Where a search of the whole report starts. */
  edge(backward: boolean): Place {
    return backward
      ? { page: Math.max(1, this.view.file.span.count), line: LAST, column: LAST }
      : { page: 1, line: 1, column: 0 };
  }

  private async hits(terms: SearchTerms, most: number): Promise<Hit[]> {
    const { FROMCOL, TOCOL, PAGES } = this.limits;
    const limited = {
      ...terms,
      matchCase: this.matchCase,
      columns: { first: FROMCOL, last: TOCOL === '*END' ? LAST : TOCOL },
      mostPages: PAGES === '*ALL' ? undefined : PAGES,
    };
    const hits: Hit[] = [];
    await this.ui.work(async ({ signal, progress }) => {
      for await (const found of this.view.search(limited, signal)) {
        if (typeof found === 'number') progress(`Searching page ${found} of ${this.view.file.span.count}`);
        else if (hits.push(found) === most) return;
      }
    });
    return hits;
  }

  private notFound(text: string): undefined {
    const { FROMCOL, TOCOL, PAGES } = this.limits;
    const isLimited = this.matchCase || FROMCOL > 1 || TOCOL !== '*END' || PAGES !== '*ALL';
    this.ui.tell(
      warning('CPF3438', `${text} was not found${isLimited ? ' within the scan options (F14)' : ' in the file'}.`),
    );
    return undefined;
  }

  /** The next hit. At the end of the report it goes on from the other end, and says so. */
  async next(text: string, after: Place, backward: boolean): Promise<Hit | undefined> {
    const edge = this.edge(backward);
    const [onward] = await this.hits({ text, after, backward }, 1);
    const goesRound = !onward && this.limits.PAGES === '*ALL' && JSON.stringify(after) !== JSON.stringify(edge);
    const [hit = onward] = goesRound ? await this.hits({ text, after: edge, backward }, 1) : [];
    if (!hit) return this.notFound(text);
    const found = `Found on page ${hit.page}, line ${hit.line}, column ${hit.column}.`;
    this.ui.tell(
      information('GBR1034', onward ? found : `${found} The scan went on from the ${backward ? 'bottom' : 'top'}.`),
    );
    return hit;
  }

  /** Lists every hit, and returns the one that the user picks. */
  async pickFromAll(text: string): Promise<Hit | undefined> {
    const hits = await this.hits({ text, after: this.edge(false) }, MOST_HITS_LISTED);
    if (hits.length === 0) return this.notFound(text);
    const count =
      hits.length < MOST_HITS_LISTED ? counted(hits.length, 'hit') : `the first ${counted(hits.length, 'hit')}`;
    const rows = arrayRows(
      hitList,
      () => hits,
      ({ page, line, column }) => [page, line, column],
    );
    const facts = [
      { label: 'Find', value: text },
      { label: 'Found', value: count },
    ];
    let picked: Hit | undefined;
    const open = (hit: Hit): 'done' => {
      picked = hit;
      return 'done';
    };
    const view = new ListView(hitList, rows, { facts: () => facts, empty: 'There are no hits.' });
    await new ListPanel(this.ui, view, {
      isPicker: true,
      options: { 1: { label: 'Select', open }, 5: { label: 'Display', open } },
    }).show();
    return picked;
  }
}
