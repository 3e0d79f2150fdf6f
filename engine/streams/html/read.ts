import type { Page, TextRun } from '../../core/page/model.js';
import { cellsOf, fit, printable, widthOf } from '../../core/text.js';
import type { ReadPage, ReadRequest } from '../format.js';
import { LONGEST_LINE } from '../line-printer/carriage.js';
import { blocksOf, type Cell } from './blocks.js';

const LINES_PER_PAGE = 66;
const [PITCH, LINE_HEIGHT, BASELINE] = [7.2, 12, 0.78];
const GUTTER = 3;
/** A longer cell pushes its own row out of line, rather than widening every row. */
const WIDEST_COLUMN = 1000;
const NUMBER = /^[-+($€£]*[.,]*\d[\d.,]*(-|\)|%|CR)?$/;

interface TableColumn {
  width: number;
  /** How many more of its cells are numbers than are not. */
  numbers: number;
}

/** A first pass, so that a table of any length can be laid out without being held. */
async function measureTables(request: ReadRequest): Promise<Map<number, TableColumn[]>> {
  const tables = new Map<number, TableColumn[]>();
  for await (const block of blocksOf(request)) {
    if (block.kind !== 'row') continue;
    const columns = tables.get(block.table) ?? [];
    tables.set(block.table, columns);
    let at = 0;
    for (const { text, span, isHeading } of block.cells) {
      while (columns.length < at + span) columns.push({ width: 1, numbers: 0 });
      const column = columns[at];
      at += span;
      if (!column || span > 1 || !text) continue;
      column.width = Math.max(column.width, Math.min(widthOf(text), WIDEST_COLUMN));
      if (!isHeading) column.numbers += NUMBER.test(text) ? 1 : -1;
    }
  }
  return tables;
}

function rowText(cells: readonly Cell[], columns: readonly TableColumn[]): string {
  let at = 0;
  let length = 0;
  const texts = cells.map(({ text, span }) => {
    const own = columns.slice(at, at + span);
    at += span;
    const width = own.reduce((sum, column) => sum + column.width + GUTTER, -GUTTER);
    length += width + GUTTER;
    // Past the fold, columns no longer line up.
    if (length > LONGEST_LINE) return text;
    return fit(text, Math.max(width, widthOf(text)), span === 1 && (own[0]?.numbers ?? 0) > 0 ? 'right' : 'left');
  });
  return texts.join(' '.repeat(GUTTER)).trimEnd();
}

function withoutTabs(text: string): string {
  const pieces = text.split('\t');
  const last = pieces.pop();
  return pieces.map((piece) => piece + ' '.repeat(8 - (widthOf(piece) % 8))).join('') + last;
}

function* folded(line: string, { warn }: ReadRequest): Generator<string> {
  if (line.length * 2 <= LONGEST_LINE || widthOf(line) <= LONGEST_LINE) return yield line;
  warn(`Lines of over ${LONGEST_LINE} columns are folded.`);
  const cells = cellsOf(line);
  for (let start = 0; start < cells.length; start += LONGEST_LINE)
    yield cells.slice(start, start + LONGEST_LINE).join('');
}

/** The document's lines, with a form feed of its own for each page break. */
async function* textLines(request: ReadRequest): AsyncGenerator<string> {
  const tables = await measureTables(request);
  let headed: TableColumn[] | undefined;
  for await (const block of blocksOf(request)) {
    const columns = block.kind === 'row' ? (tables.get(block.table) ?? []) : [];
    const isHeading = block.kind === 'row' && block.cells.every((cell) => cell.isHeading) && block.cells.length > 1;
    if (headed && !isHeading)
      yield headed
        .map(({ width }) => '-'.repeat(width))
        .join(' '.repeat(GUTTER))
        .slice(0, LONGEST_LINE);
    headed = isHeading ? columns : undefined;
    if (block.kind === 'break') yield '\f';
    else
      yield* folded(printable(block.kind === 'row' ? rowText(block.cells, columns) : withoutTabs(block.text)), request);
  }
}

function pageOf(lines: readonly string[]): Page {
  const runs = lines.flatMap((text, index): TextRun[] => {
    const indent = text.search(/\S/);
    if (indent < 0) return [];
    const place = { x: indent * PITCH, y: (index + BASELINE) * LINE_HEIGHT, line: index + 1, column: indent + 1 };
    return [
      { text: text.trim(), ...place, font: { family: 'mono', size: 12, pitch: PITCH }, bold: false, underline: false },
    ];
  });
  const widest = Math.max(...lines.map((line) => widthOf(line.trimEnd())));
  return { width: (widest > 85 ? Math.max(132, widest) : 85) * PITCH, height: LINES_PER_PAGE * LINE_HEIGHT, runs };
}

/** A checkpoint's state is a page number, since a tag that is open cannot be taken up in the middle. */
export async function* readHtml(request: ReadRequest): AsyncGenerator<ReadPage> {
  const first = Number(request.from?.state ?? 1);
  let number = 0;
  let lines: string[] = [];
  function* ended(): Generator<ReadPage> {
    const hasText = lines.some((line) => line.trim());
    if (hasText && ++number >= first) yield { page: pageOf(lines), start: { offset: 0, state: number } };
    lines = [];
  }
  const told = new Set<string>();
  const warn = (text: string): void => {
    if (!told.has(text)) request.warn(text);
    told.add(text);
  };
  for await (const line of textLines({ ...request, warn })) {
    if (line === '\f' || lines.length === LINES_PER_PAGE) yield* ended();
    if (line !== '\f') lines.push(line);
  }
  yield* ended();
}
