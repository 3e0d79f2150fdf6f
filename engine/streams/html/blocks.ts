import { StringDecoder } from 'node:string_decoder';
import { decoderFor, UTF_8 } from '../../core/ccsid/ccsid.js';
import { wrap } from '../../core/text.js';
import type { ReadRequest } from '../format.js';
import { boundedParser } from './parser.js';

export interface Cell {
  text: string;
  /** How many columns it takes. */
  span: number;
  isHeading: boolean;
}

export type Block = { kind: 'line'; text: string } | { kind: 'break' } | { kind: 'row'; table: number; cells: Cell[] };

const HIDDEN = new Set(['script', 'style', 'title', 'template']);
const OWN_LINE = new Set('div li dt dd tr caption address center section article header footer ul ol'.split(' '));
const SET_OFF = new Set('p h1 h2 h3 h4 h5 h6 hr blockquote pre table'.split(' '));
const PAGE_BREAK = /break-before\s*:\s*(always|page)/i;
const PROSE_WIDTH = 132;
const MOST_SPANNED = 100;
/** A row with more goes on in the next. */
const MOST_COLUMNS = 1000;
/** A line or a cell that has more text than this is ended, and the rest follows it. */
const LONGEST_TEXT = 32 * 1024;

const collapsed = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Turns the parser's events into lines and table rows. Nothing is run, and nothing that is linked to is fetched. */
class Builder {
  readonly blocks: Block[] = [];
  private text = '';
  private hidden = 0;
  private preformatted = 0;
  private isAtPreStart = false;
  private isBlankDue = false;
  private hasText = false;
  private tables = 0;
  private cells: Cell[] = [];
  private cell: Cell | undefined;
  /** How many columns `cells` take. */
  private taken = 0;
  /** By column, for how many more rows a cell from above covers it. */
  private covered: number[] = [];

  open(name: string, attributes: Record<string, string>): void {
    if (HIDDEN.has(name)) this.hidden++;
    if (PAGE_BREAK.test(attributes.style ?? '') && this.hasText && !this.cell) {
      this.endLine();
      this.blocks.push({ kind: 'break' });
    }
    if (name === 'td' || name === 'th') {
      this.openCell(name, attributes);
      return;
    }
    if (name === 'br' && !this.cell) this.endLine(true);
    else if (name === 'br') this.add(' ');
    this.edge(name);
    if (name === 'table') this.openTable();
    if (name !== 'pre') return;
    // A table that holds preformatted text only frames it.
    this.endRow();
    this.preformatted++;
    this.isAtPreStart = true;
  }

  close(name: string): void {
    if (HIDDEN.has(name)) this.hidden = Math.max(0, this.hidden - 1);
    if (name === 'td' || name === 'th') this.cell = undefined;
    if (name === 'tr' || name === 'table') this.endRow();
    this.edge(name);
    if (name === 'pre') this.preformatted = Math.max(0, this.preformatted - 1);
  }

  add(text: string): void {
    if (this.hidden > 0) return;
    if (this.cell && this.cell.text.length > LONGEST_TEXT) this.endRow();
    if (this.text.length > LONGEST_TEXT) this.endLine();
    if (this.cell) {
      this.cell.text += text;
      return;
    }
    if (this.preformatted === 0) {
      this.text += text;
      return;
    }
    const lines = text.replaceAll('\r', '');
    for (const piece of (this.isAtPreStart ? lines.replace(/^\n/, '') : lines).split(/([\n\f\x85])/)) {
      if (piece === '\n' || piece === '\x85') this.endLine(true);
      else if (piece === '\f') this.endPage();
      else this.text += piece;
    }
    this.isAtPreStart &&= lines === '';
  }

  endLine(evenIfEmpty = false): void {
    const lines = this.preformatted > 0 ? [this.text.replaceAll('\xa0', ' ')] : wrap(collapsed(this.text), PROSE_WIDTH);
    this.text = '';
    if (!evenIfEmpty && lines[0]?.trim() === '') return;
    for (const text of lines) this.push({ kind: 'line', text });
  }

  private endPage(): void {
    this.endLine();
    this.blocks.push({ kind: 'break' });
  }

  private push(block: Block): void {
    if (this.isBlankDue && this.hasText) this.blocks.push({ kind: 'line', text: '' });
    this.blocks.push(block);
    this.isBlankDue = false;
    this.hasText = true;
  }

  private edge(name: string): void {
    if (!OWN_LINE.has(name) && !SET_OFF.has(name)) return;
    if (this.cell && name !== 'table') {
      this.cell.text += ' ';
      return;
    }
    this.endLine();
    this.isBlankDue ||= SET_OFF.has(name);
  }

  private openTable(): void {
    this.endRow();
    this.tables++;
    this.covered = [];
  }

  private openCell(name: string, { colspan, rowspan }: Record<string, string>): void {
    const countOf = (text?: string): number => Math.min(MOST_SPANNED, Math.max(1, Number(text) || 1));
    if (this.taken >= MOST_COLUMNS) this.endRow();
    for (; this.taken < MOST_COLUMNS && (this.covered[this.taken] ?? 0) > 0; this.taken++)
      this.cells.push({ text: '', span: 1, isHeading: name === 'th' });
    this.cell = { text: '', span: countOf(colspan), isHeading: name === 'th' };
    for (let step = 0; step < this.cell.span; step++) this.covered[this.taken++] = countOf(rowspan);
    this.cells.push(this.cell);
  }

  private endRow(): void {
    const cells = this.cells.map((cell) => ({ ...cell, text: collapsed(cell.text) }));
    if (cells.some(({ text }) => text)) this.push({ kind: 'row', table: this.tables, cells });
    if (cells.length > 0) this.covered = this.covered.map((rows) => rows - 1);
    this.cells = [];
    this.taken = 0;
    this.cell = undefined;
  }
}

export async function* blocksOf({ source, options }: ReadRequest): AsyncGenerator<Block> {
  const builder = new Builder();
  const parser = boundedParser(builder);
  const utf8 = new StringDecoder('utf8');
  const decode = options.ccsid === UTF_8 ? (bytes: Buffer) => utf8.write(bytes) : decoderFor(options.ccsid);
  for await (const chunk of source.from(0)) {
    parser.write(decode(chunk).replaceAll('\ufeff', ''));
    yield* builder.blocks.splice(0);
  }
  parser.end();
  builder.endLine();
  yield* builder.blocks;
}
