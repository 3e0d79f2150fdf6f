import { OtherLines } from '../other-lines.js';
import type { TableSettings } from '../settings.js';
import type { Scratch, Spill } from '../spill.js';
import { type Extract, TableBuilder } from '../table.js';
import { TEXT } from '../values/column-type.js';
import { Collector } from './collector.js';
import { type Layout, learnLayout, sampleOf } from './layout.js';
import { keyOf, type Line, linesOfPage } from './lines.js';
import { isSignpost, walk } from './walk.js';

function* linesByPage(pages: Iterable<string[]>): Generator<Line[]> {
  let number = 0;
  for (const texts of pages) yield linesOfPage(texts, ++number);
}

function collect(
  pages: Iterable<string[]>,
  { tables, running }: Layout,
  other: OtherLines,
  scratch: Scratch,
): Collector[] {
  const collectors = new Map(tables.map((table) => [table, new Collector(table, other, scratch)]));
  for (const step of walk(linesByPage(pages), tables, running)) {
    const collector = step.table && collectors.get(step.table);
    const heads = step.table?.heads;
    if (step.role === 'row' && heads) collectors.get(heads.table)?.addAside(step.line, heads.kind);
    else if (step.role === 'row') collector?.addRow(step.fit);
    else if (step.role === 'wrap') collector?.addWrap(step.fit.cells);
    else if (step.role === 'total') collector?.addTotal(step.fit);
    if (step.role !== 'asides') continue;
    const kinds = step.table?.asides.sort(step.asides) ?? [];
    for (const [index, { line, isAbove }] of step.asides.entries()) {
      const kind = kinds[index];
      if (kind) collector?.addAside(line, kind);
      else if (isAbove || isSignpost(line)) other.addHeading(line, keyOf(line));
      else other.addUntaken(line);
    }
  }
  return [...collectors.values()];
}

function asLines(pages: Iterable<string[]>, scratch: Scratch, warn: (text: string) => void): Extract {
  warn('No table was found in the report, so its lines are given as one column.');
  const lines = new TableBuilder('Lines', [{ heading: 'Line', type: TEXT }], scratch);
  for (const texts of pages) {
    for (const text of texts) if (text) lines.add([text]);
  }
  return { detail: lines.finish({}, warn), further: [], untaken: 0 };
}

/** Finds a report's tables with no rules to go by. The one with the most cells comes first. */
export function extractAutomatically(
  pages: Spill<string[]>,
  settings: TableSettings,
  scratch: Scratch,
  warn: (text: string) => void,
): Extract {
  const layout = learnLayout(sampleOf(pages, pages.count));
  if (layout.tables.every(({ rows }) => rows.length === 0)) return asLines(pages, scratch, warn);
  const other = new OtherLines(scratch);
  const [main, ...rest] = collect(pages, layout, other, scratch)
    .map((collector) => collector.finish(settings, warn))
    .sort((a, b) => b.rows.count * b.rows.columns.length - a.rows.count * a.rows.columns.length);
  if (!main) return asLines(pages, scratch, warn);
  const further = rest.flatMap(({ rows, totals }, index) => [
    { ...rows, name: `Table ${index + 2}` },
    { ...totals, name: `Table ${index + 2} totals` },
  ]);
  return {
    detail: main.rows,
    totals: main.totals.count > 0 ? main.totals : undefined,
    further: further.filter(({ count }) => count > 0),
    ...other.finish(warn),
  };
}
