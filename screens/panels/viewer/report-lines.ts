import { type Line, linesOf } from '../../../engine/core/page/lines.js';
import type { ReportView } from '../../../engine/spool/report/report-view.js';

export interface Position {
  page: number;
  line: number;
}

export interface ReportLine extends Position, Line {
  endsPage: boolean;
}

const PAGES_KEPT = 16;
const BLANK: Line = { text: '', runs: [] };

/** A report as one long run of lines, of which only the pages near the screen are ever read. */
export class ReportLines {
  private readonly pages = new Map<number, Line[]>();

  constructor(private readonly view: ReportView) {}

  get pageCount(): number {
    return this.view.file.span.count;
  }

  private async linesOn(page: number): Promise<Line[]> {
    let lines = this.pages.get(page);
    if (!lines) {
      for await (const read of this.view.pages(page, page)) lines = linesOf(read);
      if (!lines?.length) lines = [BLANK];
      if (this.pages.size >= PAGES_KEPT) this.pages.clear();
      this.pages.set(page, lines);
    }
    return lines;
  }

  async from(start: Position, count: number): Promise<ReportLine[]> {
    const found: ReportLine[] = [];
    for (let { page } = start; page <= this.pageCount && found.length < count; page++) {
      const lines = await this.linesOn(page);
      const onPage = lines.map((line, index) => ({
        ...line,
        page,
        line: index + 1,
        endsPage: index === lines.length - 1,
      }));
      found.push(...onPage.slice(page === start.page ? start.line - 1 : 0));
    }
    return found.slice(0, count);
  }

  /** So many lines on, or back, stopping at either end. */
  async moved(start: Position, by: number): Promise<Position> {
    let { page } = start;
    let line = start.line + by;
    while (line < 1 && page > 1) line += (await this.linesOn(--page)).length;
    while (line > (await this.linesOn(page)).length && page < this.pageCount)
      line -= (await this.linesOn(page++)).length;
    return { page, line: Math.min(Math.max(line, 1), (await this.linesOn(page)).length) };
  }

  async last(): Promise<Position> {
    return { page: this.pageCount, line: (await this.linesOn(this.pageCount)).length };
  }
}
