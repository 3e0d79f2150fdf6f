import type { Page } from '../../../engine/core/page/model.js';
import type { ReportView } from '../../../engine/spool/report/report-view.js';
import { type Layout, type Row, rowsOf } from './layout.js';

/** A row, by its index among those of its page. */
interface Position {
  page: number;
  index: number;
}

/** Enough for the tallest terminal, so that a resize needs no reading. */
const ROWS_HELD = 160;
const PAGES_KEPT = 2 * ROWS_HELD;
const EMPTY_PAGE: Page = { width: 612, height: 792, runs: [] };

/** A report as one long run of rows, of which only the pages near the screen are ever read. */
export class ReportWindow {
  private top: Position = { page: 1, index: 0 };
  private readonly pages = new Map<number, { read: Page; rows?: Row[] }>();

  constructor(
    private readonly view: ReportView,
    private layout: Layout,
  ) {}

  get pageCount(): number {
    return Math.max(1, this.view.file.span.count);
  }

  get isAtTop(): boolean {
    return this.top.page === 1 && this.top.index === 0;
  }

  /** Lays the pages out anew, and keeps the same line at the top. */
  setLayout(layout: Layout): void {
    if (JSON.stringify(layout) === JSON.stringify(this.layout)) return;
    const line = this.loadedRows(this.top.page)[this.top.index]?.line ?? 1;
    this.layout = layout;
    for (const held of this.pages.values()) held.rows = undefined;
    this.top.index = indexOfLine(this.loadedRows(this.top.page), line);
  }

  /** For when the file has grown, or is read in another way. */
  forget(): void {
    this.pages.clear();
    this.top.page = Math.min(this.top.page, this.pageCount);
  }

  loadedRows(page: number): Row[] {
    const held = this.pages.get(page);
    if (!held) return [];
    held.rows ??= rowsOf(held.read, page, page === this.pageCount, this.layout);
    return held.rows;
  }

  private async rowsOn(page: number): Promise<Row[]> {
    if (!this.pages.has(page)) {
      const { pagesPerRead } = this.view;
      let next = page - ((page - 1) % pagesPerRead);
      for await (const read of this.view.pages(next, next + pagesPerRead - 1)) this.pages.set(next++, { read });
      if (!this.pages.has(page)) this.pages.set(page, { read: EMPTY_PAGE });
    }
    return this.loadedRows(page);
  }

  /** Reads what `rows` needs. */
  async load(): Promise<void> {
    if (this.pages.size > PAGES_KEPT) this.pages.clear();
    this.top.index = Math.min(this.top.index, (await this.rowsOn(this.top.page)).length - 1);
    let count = -this.top.index;
    for (let { page } = this.top; page <= this.pageCount && count < ROWS_HELD; page++)
      count += (await this.rowsOn(page)).length;
    for (const page of this.pages.keys()) {
      if (Math.abs(page - this.top.page) > ROWS_HELD) this.pages.delete(page);
    }
  }

  rows(count: number): Row[] {
    const rows = this.loadedRows(this.top.page).slice(this.top.index);
    for (let page = this.top.page + 1; rows.length < count && this.pages.has(page); page++)
      rows.push(...this.loadedRows(page));
    return rows.slice(0, count);
  }

  async goTo(page: number, line = 1): Promise<void> {
    const there = Math.min(Math.max(page, 1), this.pageCount);
    this.top = { page: there, index: indexOfLine(await this.rowsOn(there), line) };
  }

  /** So many rows on, or back, stopping at either end. */
  async move(by: number): Promise<void> {
    let { page } = this.top;
    let index = this.top.index + by;
    while (index < 0 && page > 1) index += (await this.rowsOn(--page)).length;
    while (index >= (await this.rowsOn(page)).length && page < this.pageCount)
      index -= (await this.rowsOn(page++)).length;
    const rows = await this.rowsOn(page);
    this.top = { page, index: Math.min(Math.max(index, 0), rows.length - 1) };
    if (rows[this.top.index]?.kind === 'break') await (by < 0 ? this.move(-1) : this.goTo(page + 1));
  }

  async toBottom(height: number): Promise<void> {
    this.top = { page: this.pageCount, index: (await this.rowsOn(this.pageCount)).length - 1 };
    await this.move(1 - height);
    await this.load();
    if (this.rows(height + 1).length > height) await this.move(1);
  }
}

function indexOfLine(rows: readonly Row[], line: number): number {
  const index = rows.findIndex((row) => row.line >= line && row.kind !== 'break');
  return index >= 0
    ? index
    : Math.max(
        0,
        rows.findLastIndex(({ kind }) => kind === 'text'),
      );
}
