import type { Font, Page, TextRun } from '../../core/page/model.js';
import { widthOf } from '../../core/text.js';
import { mergeOverprints } from './overprint.js';
import { differences } from './pump.js';

/** What a line printer remembers from one page to the next. Lengths are in points. */
export interface CarriageSettings {
  pitch: number;
  lineHeight: number;
  width: number;
  height: number;
  /** The form's size in characters and lines, which stands instead of `width` and `height` unless it is 0. */
  columns: number;
  lines: number;
  /** Whether text below the foot of the form goes to the next page. Otherwise the page grows. */
  endsPages: boolean;
  leftMargin: number;
  /** How far text is printed below its line, for a top margin or a subscript. */
  drop: number;
  bold: boolean;
  underline: boolean;
  italic: boolean;
  fontName: string;
}

/** 10 characters and 6 lines to the inch, on a form of 66 lines. */
export function standardSettings(columns: number): CarriageSettings {
  return {
    pitch: 7.2,
    lineHeight: 12,
    width: columns * 7.2,
    height: 792,
    columns: 0,
    lines: 0,
    endsPages: false,
    leftMargin: 0,
    drop: 0,
    bold: false,
    underline: false,
    italic: false,
    fontName: '',
  };
}

export interface Position {
  line: number;
  column: number;
  x: number;
  lineTop: number;
  isExtended: boolean;
}

const HOME: Position = { line: 1, column: 1, x: 0, lineTop: 0, isExtended: false };

// These keep memory flat when a stream stops sending line ends or form feeds.
export const LONGEST_LINE = 4096;
export const LONGEST_PAGE = 999;
const MOST_RUNS = 50_000;
const MOST_CHARACTERS = 1_000_000;

/** The width of a Courier character, as a share of its size. */
const COURIER_WIDTH = 0.6;
/** How far down its line a character's baseline lies. */
const BASELINE = 0.78;
const TAB_WIDTH = 8;
const ROUNDING = 0.01;

/** The print head of a line printer: every fixed-pitch format moves one of these to build its pages. */
export class Carriage {
  line = 1;
  column = 1;
  x = 0;
  private lineTop = 0;
  private runs: TextRun[] = [];
  /** Where in `runs` those of the present line begin. */
  private lineStart = 0;
  private lineEnd = 1;
  private lineRight = 0;
  private isOverprinted = false;
  private right = 0;
  private bottom = 0;
  private characters = 0;
  private isExtended = false;
  /** Measured when the first text is printed, because a size in characters depends on the pitch. */
  private density: { pitch: number; lineHeight: number } | undefined;
  private font: Font = { family: 'mono', size: 0 };

  constructor(
    readonly settings: CarriageSettings,
    position?: Partial<Position>,
  ) {
    if (position) Object.assign(this, position);
    else this.carriageReturn();
  }

  /** All that a carriage on a new page needs to go on from here. */
  position(): Partial<Position> {
    const { line, column, x, lineTop, isExtended } = this;
    return differences({ line, column, x, lineTop, isExtended }, HOME);
  }

  get isBlank(): boolean {
    return this.runs.length === 0;
  }

  private get linesPastForm(): number {
    const { endsPages, lines, height, lineHeight } = this.settings;
    if (!endsPages || this.isExtended) return 0;
    const past = lines > 0 ? this.line - lines : Math.ceil((this.lineTop + lineHeight / 2 - height) / lineHeight);
    return Math.max(0, Math.min(past, this.line - 1));
  }

  get isPastForm(): boolean {
    return this.linesPastForm > 0;
  }

  /** Whether `overflow` must come before more text. */
  get isOffPage(): boolean {
    const isFull = this.runs.length >= MOST_RUNS || this.characters >= MOST_CHARACTERS;
    return isFull || this.line > LONGEST_PAGE || this.isPastForm;
  }

  private currentFont(): Font {
    const { pitch, lineHeight, fontName } = this.settings;
    const size = Math.min(pitch / COURIER_WIDTH, lineHeight);
    if (this.font.pitch !== pitch || this.font.size !== size || (this.font.name ?? '') !== fontName) {
      this.font = { family: 'mono', size, pitch };
      if (fontName) this.font.name = fontName;
    }
    return this.font;
  }

  print(text: string): void {
    const width = widthOf(text);
    const visible = this.settings.underline ? text : text.trimEnd();
    if (visible !== '') this.place(visible, visible === text ? width : widthOf(visible));
    this.advance(width);
  }

  /** For text with one column to each character. `width` also counts the blanks that were cut from its end. */
  printPlain(visible: string, width: number): void {
    if (visible !== '') this.place(visible, visible.length);
    this.advance(width);
  }

  private advance(columns: number): void {
    this.column += columns;
    this.x += columns * this.settings.pitch;
  }

  /** Each character fills two cells on paper, even one such as a Greek letter that fills one on a screen. */
  printDoubleWidth(characters: readonly string[]): void {
    let wide = '';
    for (const character of characters) {
      if (widthOf(character) === 2) {
        wide += character;
        continue;
      }
      this.print(wide + character);
      this.x += (2 - widthOf(character)) * this.settings.pitch;
      wide = '';
    }
    this.print(wide);
  }

  private place(text: string, width: number): void {
    const { pitch, lineHeight, drop, bold, underline, italic } = this.settings;
    if (this.column < this.lineEnd) {
      // After a change of pitch, text can be clear of its neighbour on paper and yet have an earlier column.
      if (this.x < this.lineRight - ROUNDING) this.isOverprinted = true;
      else this.column = this.lineEnd + (this.x > this.lineRight + ROUNDING ? 1 : 0);
    }
    const { line, column, x } = this;
    const y = this.lineTop + drop + lineHeight * BASELINE;
    const run: TextRun = { text, x, y, line, column, font: this.currentFont(), bold, underline };
    if (italic) run.italic = true;
    this.runs.push(run);
    this.density ??= { pitch, lineHeight };
    this.characters += text.length;
    this.lineEnd = Math.max(this.lineEnd, column + width);
    this.lineRight = Math.max(this.lineRight, x + width * pitch);
    this.right = Math.max(this.right, this.lineRight);
    this.bottom = Math.max(this.bottom, this.lineTop + drop + lineHeight);
  }

  /** Underlines the word that was just printed. */
  underlineWord(): void {
    const last = this.runs.length > this.lineStart ? this.runs.at(-1) : undefined;
    if (!last || last.text.endsWith('_') || last.column + widthOf(last.text) !== this.column) return;
    const width = widthOf(/[^ ]*$/.exec(last.text.slice(-256))?.[0] ?? '');
    this.across(-width);
    this.print('_'.repeat(width));
  }

  toColumn(column: number): void {
    this.column = Math.max(1, column);
    this.x = (this.column - 1) * this.settings.pitch;
  }

  /** Goes to a distance from the left edge. */
  toPoint(x: number): void {
    this.column = 1 + Math.round(x / this.settings.pitch);
    this.x = x;
  }

  across(columns: number): void {
    const moved = Math.max(columns, 1 - this.column);
    this.column += moved;
    this.x = Math.max(0, this.x + moved * this.settings.pitch);
  }

  /** `unseen` columns stand before column 1 in the data, and count towards the stops. */
  tab(unseen = 0): void {
    this.across(TAB_WIDTH - ((this.column - 1 + unseen) % TAB_WIDTH));
  }

  carriageReturn(): void {
    this.toPoint(this.settings.leftMargin);
  }

  /** `depth` is how many line heights the paper moves, where that is not `lines`. */
  down(lines: number, depth = lines): void {
    if (lines <= 0) return;
    this.endLine();
    this.line += lines;
    this.lineTop += depth * this.settings.lineHeight;
  }

  /** A line that is asked for by number is on this page, even if the form is too short for it. */
  toLine(line: number): void {
    if (line <= this.line) return;
    this.down(line - this.line);
    this.isExtended ||= this.isPastForm;
  }

  newLine(): void {
    this.down(1);
    this.carriageReturn();
  }

  private endLine(): void {
    const { runs, lineStart } = this;
    if (runs.length === lineStart) return;
    if (this.isOverprinted) for (const run of mergeOverprints(runs.splice(lineStart))) runs.push(run);
    this.lineStart = runs.length;
    this.lineEnd = 1;
    this.lineRight = 0;
    this.isOverprinted = false;
  }

  /** Takes out a page that has run over, and goes on as far down the next as it had run. */
  overflow(): Page {
    const { column, x } = this;
    const line = this.linesPastForm || Math.max(1, this.line - LONGEST_PAGE);
    const page = this.eject();
    this.down(line - 1);
    Object.assign(this, { column, x });
    return page;
  }

  /** Takes the page out. It is made larger than the form where that is needed to hold all that was printed. */
  eject(): Page {
    this.endLine();
    const { width, height, columns, lines } = this.settings;
    const { pitch, lineHeight } = this.density ?? this.settings;
    const page = {
      width: Math.max(columns * pitch || width, this.right),
      height: Math.max(lines * lineHeight || height, this.bottom),
      runs: this.runs,
    };
    this.runs = [];
    this.lineStart = 0;
    this.line = 1;
    this.lineTop = 0;
    this.right = 0;
    this.bottom = 0;
    this.characters = 0;
    this.isExtended = false;
    this.density = undefined;
    this.carriageReturn();
    return page;
  }
}
