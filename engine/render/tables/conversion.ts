import { setFlagsFromString } from 'node:v8';
import { linesOf } from '../../core/page/lines.js';
import type { Page, Pages } from '../../core/page/model.js';
import type { RenderOptions } from '../renderer.js';
import { extractAutomatically } from './detect/extract.js';
import { withInserts } from './inserts.js';
import { extractByRules } from './rules/extract.js';
import type { TableSettings } from './settings.js';
import { AS_TEXTS, Scratch, Spill } from './spill.js';
import type { Extract } from './table.js';
import { readValue } from './values/column-type.js';
import { partOf, type TableType, written } from './write.js';

// The words of the sample live long, from which V8 concludes that all words will, and puts millions of them where
// they are freed late. That costs a quarter more memory on a long report.
setFlagsFromString('--no-allocation-site-pretenuring');

/** One report on its way to a table. Pages are read once; finding a layout takes more passes over their kept text. */
export class Conversion {
  private readonly scratch = new Scratch();
  private readonly texts = new Spill(this.scratch, AS_TEXTS);
  private found: Extract | undefined;

  constructor(
    private readonly settings: TableSettings,
    private readonly warn: (text: string) => void,
    private readonly title?: string,
  ) {}

  add(page: Page): void {
    this.texts.add(linesOf(page).map(({ text }) => text));
  }

  private get extract(): Extract {
    if (this.found) return this.found;
    const { texts, settings, scratch, warn } = this;
    const { rules, now } = settings;
    const extract = rules
      ? extractByRules(texts, { ...settings, rules }, scratch, warn)
      : extractAutomatically(texts, settings, scratch, warn);
    this.found = { ...(now === undefined ? extract : withInserts(extract, now)), title: extract.title || this.title };
    return this.found;
  }

  written(type: TableType): AsyncIterable<Uint8Array> | Iterable<Uint8Array> {
    return written(this.extract, type, this.settings, this.warn);
  }

  /** What the table is like, with the values of up to `most` rows. */
  summary(most: number): {
    rows: number;
    untaken: number;
    headings: string[];
    isNumeric: boolean[];
    preview: string[][];
  } {
    const { columns, rows, count } = partOf(this.extract, this.settings);
    const preview: string[][] = [];
    for (const row of rows) {
      if (preview.length >= most) break;
      preview.push(columns.map(({ type }, index) => readValue(row[index] ?? '', type).text));
    }
    const headings = columns.map(({ heading }) => heading);
    const isNumeric = columns.map(({ type }) => type.kind === 'number');
    return { rows: count, untaken: this.extract.untaken, headings, isNumeric, preview };
  }

  close(): void {
    this.scratch.close();
  }
}

export async function* renderTable(type: TableType, pages: Pages, options: RenderOptions): AsyncGenerator<Uint8Array> {
  const conversion = new Conversion(options.table ?? {}, options.warn, options.title);
  try {
    for await (const page of pages) conversion.add(page);
    yield* conversion.written(type);
  } finally {
    conversion.close();
  }
}
