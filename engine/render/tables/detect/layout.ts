import { type AsideKind, Asides, type Batch } from './asides.js';
import { findHeadings, type Heading } from './headings.js';
import { keyOf, type Line, linesOfPage, phrasesOf } from './lines.js';
import { outlineOf } from './outline.js';
import { hasValuesLast, type SampleRow, suppressedColumns } from './repeats.js';
import { hasLabel } from './shapes.js';
import { share, tally } from './statistics.js';
import { headingsOn, type Outline, walk } from './walk.js';

export interface TableLayout extends Outline {
  asides: Asides;
  /** The columns that are filled down. */
  suppressed: number[];
  /** A row whose text is wrapped has its values on its last line. */
  hasValuesLast: boolean;
  /** Some of its rows, from the sample. */
  rows: Line[];
  /** For the box of one row that stands over each part of another table, as on an order: it is that table's group. */
  heads?: { table: TableLayout; kind: AsideKind };
}

export interface Layout {
  tables: TableLayout[];
  /** The lines that stand on every page, by `keyOf`. */
  running: Set<string>;
}

const OPENING_LINES = 1200;
const SPREAD_PAGES = 20;
const MOST_SAMPLE_LINES = 5000;
const CLOSING_PAGES = 3;

/** The first pages, the last, and some between. A layout is learnt from these, so its cost does not grow. */
export function sampleOf(pages: Iterable<string[]>, count: number): Line[][] {
  const sample: Line[][] = [];
  const stride = Math.ceil(count / SPREAD_PAGES);
  let [number, lines] = [0, 0];
  for (const texts of pages) {
    number++;
    const isSpread = number % stride === 0 && lines < MOST_SAMPLE_LINES;
    if (lines >= OPENING_LINES && !isSpread && number <= count - CLOSING_PAGES) continue;
    const page = linesOfPage(texts.slice(0, MOST_SAMPLE_LINES), number);
    sample.push(page);
    lines += page.length;
  }
  return sample;
}

interface Section {
  heading?: Heading;
  body: Line[];
  close: Line[];
}

function sectionsOf(sample: readonly Line[][], headings: readonly Heading[]): Section[] {
  const sections = headings.map((heading): Section => ({ heading, body: [], close: [] }));
  const headingsOf = headingsOn(sections);
  let section: Section | undefined;
  for (const lines of sample) {
    const headed = headingsOf(lines);
    let isClose = section !== undefined && section.close.length < 3;
    for (const line of lines) {
      const next = headed.get(line);
      if (next) {
        section = next;
        isClose = true;
        continue;
      }
      section?.body.push(line);
      if (isClose) section?.close.push(line);
    }
  }
  return sections;
}

/** Rows with no headings are a table only if they are most of the report, and more than a numbered list. */
function isTableAlone(rows: readonly Line[], lines: readonly Line[]): boolean {
  const isWide = ({ words }: Line): boolean =>
    phrasesOf(words).length > 2 || words.slice(1).some(({ kind, text }) => kind === 'amount' && /[.,]\d/.test(text));
  return (
    rows.length >= 3 && rows.length >= lines.length * 0.4 && share(rows, isWide) >= 0.8 && share(rows, hasLabel) < 0.5
  );
}

/** Text that is repeated with each page, or with each set of column headings, and is no row. */
function runningLines(sample: readonly Line[][], outlines: readonly Outline[]): Set<string> {
  const above: string[] = [];
  const atEdges: string[] = [];
  const headingsOf = headingsOn(outlines);
  const firstHeadings = new Map(sample.map((lines) => [lines[0]?.page, [...headingsOf(lines).keys()][0]]));
  let headings = 0;
  for (const step of walk(sample, outlines, new Set())) {
    if (step.role === 'heading') headings++;
    if (step.role !== 'asides') continue;
    for (const { line, isAbove } of step.asides) {
      const lines = sample.find(([first]) => first?.page === line.page) ?? [];
      const at = lines.indexOf(line);
      if (isAbove) above.push(keyOf(line));
      const isAtHead = at < 6 && line.number < (firstHeadings.get(line.page)?.number ?? 7);
      if (isAtHead || at >= lines.length - 3) atEdges.push(keyOf(line));
    }
  }
  const often = (keys: string[], least: number): string[] =>
    [...tally(keys)].flatMap(([key, times]) => (times >= least ? [key] : []));
  return new Set([...often(above, headings), ...often(atEdges, Math.max(2, sample.length))]);
}

function completed(sample: readonly Line[][], outlines: readonly Outline[], running: Set<string>): TableLayout[] {
  const seen = new Map(
    outlines.map((outline) => [outline, { batches: [] as Batch[], rows: [] as Line[], cells: [] as SampleRow[] }]),
  );
  let last = '';
  for (const step of walk(sample, outlines, running)) {
    const own = step.table && seen.get(step.table);
    if (step.role === 'asides') own?.batches.push({ asides: step.asides, rowsBefore: own.rows.length });
    if (step.role === 'row' && own) {
      const opensPage = last === 'heading' || own.rows.at(-1)?.page !== step.line.page;
      own.cells.push({
        cells: step.fit.cells,
        hasValues: step.fit.values > 0,
        opensGroup: last === 'total' || step.line.afterBlank,
        opensPage,
      });
      own.rows.push(step.line);
    }
    if (step.role !== 'asides') last = step.role;
  }
  return [...seen].map(([outline, { batches, rows, cells }]) => ({
    ...outline,
    rows,
    asides: new Asides(outline, running, batches, rows.length),
    hasValuesLast: hasValuesLast(outline.grid, cells),
    suppressed: hasValuesLast(outline.grid, cells) ? [] : suppressedColumns(outline.grid, cells),
  }));
}

/** Finds the tables that only head others. */
function joined(sample: readonly Line[][], tables: TableLayout[], running: Set<string>): Layout {
  const steps = tables.length > 1 ? [...walk(sample, tables, running)].filter(({ role }) => role !== 'asides') : [];
  for (const box of tables) {
    const next = steps.flatMap(({ role, table }, at) => (table === box && role === 'row' ? [steps[at + 1]] : []));
    const table = next[0]?.table;
    const isBox =
      next.every((step) => step?.role === 'heading' && step.table === table) && box.asides.kinds.length === 0;
    if (!table || table === box || !isBox || table.rows.length < box.rows.length) continue;
    const { columns } = box.grid;
    const read = (line: Line): string[] => box.grid.fit(line).cells;
    const names = columns.map(({ name }) => name);
    const kind: AsideKind = { key: 'box', use: 'group', names, lines: box.rows, read, admits: () => false };
    table.asides.kinds.unshift(kind);
    box.heads = { table, kind };
  }
  return { tables, running };
}

/** Works out a report's tables from a sample of its pages. It has none if it is prose, or a form. */
export function learnLayout(sample: readonly Line[][]): Layout {
  const lines = sample.flat();
  const { headings, headless } = findHeadings(lines);
  const sections = isTableAlone(headless, lines) ? [{ body: lines, close: lines }] : sectionsOf(sample, headings);
  const outlines = sections.flatMap(({ heading, body, close }: Section) => outlineOf(heading, body, close) ?? []);
  const running = runningLines(sample, outlines);
  const tables = completed(sample, outlines, running);

  // A line of the headings may turn out to be about the asides. The rows' columns are then named without it.
  const claimed = new Set(tables.flatMap(({ asides }) => asides.kinds.flatMap(({ heading }) => heading ?? [])));
  if (claimed.size === 0) return joined(sample, tables, running);
  const renamed = sections.flatMap(({ heading, body, close }: Section) => {
    const names = heading?.lines.filter((line) => !claimed.has(line));
    return outlineOf(heading, body, close, names) ?? [];
  });
  return joined(sample, completed(sample, renamed, running), running);
}
