import type { Rules } from '../../engine/convert/rules/check.js';
import { compiled } from '../../engine/convert/rules/compile.js';
import { counted } from '../../engine/core/messages.js';
import { fit, widthOf } from '../../engine/core/text.js';
import { extractByRules } from '../../engine/render/tables/rules/extract.js';
import { RecordFinder } from '../../engine/render/tables/rules/records.js';
import type { RulesGroup } from '../../engine/render/tables/rules/rules.js';
import { Scratch } from '../../engine/render/tables/spill.js';
import { readValue } from '../../engine/render/tables/values/column-type.js';

/** Which record a line of the report belongs to, and which of its lines it is, from 1. */
export interface Membership {
  record: string;
  line: number;
}

const WIDEST_CELL = 24;

/** What some rules make of the few pages that are in view. */
export class RulesPreview {
  private readonly members = new Map<string, Membership[]>();
  private readonly rules: RulesGroup;
  readonly headings: string[];
  readonly summary: string;
  private readonly rows: string[][];
  private readonly isNumeric: boolean[];

  constructor(draft: Rules, pages: readonly string[][], firstPage: number) {
    this.rules = compiled(draft);
    for (const outcome of new RecordFinder(this.rules).outcomes(pages, firstPage)) {
      if (outcome.kind !== 'record') continue;
      const record = outcome.rule.name;
      const offsets = [0, ...this.rules.data.filter((field) => field.record === record).map(({ line = 0 }) => line)];
      for (const [index, place] of outcome.lines.entries()) {
        const line = (offsets[index] ?? 0) + 1;
        const known = place ? this.membershipsOf(place.page, place.number) : [];
        if (!place || known.some((member) => member.record === record)) continue;
        this.members.set(`${place.page}/${place.number}`, [...known, { record, line }]);
      }
    }
    const scratch = new Scratch();
    try {
      const { detail, untaken } = extractByRules(pages, { rules: this.rules }, scratch, () => {});
      this.headings = detail.columns.map(({ heading }) => heading);
      this.isNumeric = detail.columns.map(({ type }) => type.kind === 'number');
      this.rows = [...detail.rows].map((row) =>
        detail.columns.map(({ type }, at) => readValue(row[at] ?? '', type).text),
      );
      const range = pages.length > 1 ? `Pages ${firstPage}-${firstPage + pages.length - 1}` : `Page ${firstPage}`;
      this.summary = `${range}: ${counted(detail.count, 'row')}, ${counted(untaken, 'line')} not taken`;
    } finally {
      scratch.close();
    }
  }

  membershipsOf(page: number, line: number): Membership[] {
    return this.members.get(`${page}/${line}`) ?? [];
  }

  /** The headings and the first rows. Columns are left off at the left until the one named `keep` is in view. */
  lines(count: number, width: number, keep?: string): string[] {
    const rows = [this.headings, ...this.rows.slice(0, count)];
    const widths = this.headings.map((_, at) =>
      Math.min(WIDEST_CELL, Math.max(...rows.map((row) => widthOf(row[at] ?? '')))),
    );
    const wanted = this.headings.indexOf(keep ?? '');
    let first = 0;
    while (first < wanted && widths.slice(first, wanted + 1).reduce((sum, own) => sum + own + 2, 0) > width) first++;
    const cell = (text: string, at: number): string =>
      fit(text, widths[at] ?? 0, this.isNumeric[at] ? 'right' : 'left');
    return rows.map((row) => fit(row.map(cell).slice(first).join('  ').trimEnd(), width));
  }
}
