import type { Font, Page, TextRun } from '../../core/page/model.js';
import { widthOf } from '../../core/text.js';
import { mergeOverprints } from './overprint.js';

/** What a line printer remembers from one page to the next. Lengths are in points. */
export interface CarriageSettings {
  pitch: number;
  lineHeight: number;
  width: number;
  height: number;
  leftMargin: number;
  bold: boolean;
  underline: boolean;
}

/** 10 characters and 6 lines to the inch, on a form of 66 lines. */
export function standardSettings(columns: number): CarriageSettings {
  return {
    pitch: 7.2,
    lineHeight: 12,
    width: columns * 7.2,
    height: 792,
    leftMargin: 0,
    bold: false,
    underline: false,
  };
}

/** The width of a Courier character, as a share of its size. */
const COURIER_WIDTH = 0.6;
/** How far down its line a character's baseline lies. */
const BASELINE = 0.78;

/** The print head of a line printer: every fixed-pitch format moves one of these to build its pages. */
export class Carriage {
  line = 1;
  column = 1;
  private x = 0;
  private lineTop = 0;
  private runs: TextRun[] = [];
  private lineRuns: TextRun[] = [];
  private lineEnd = 1;
  private isOverprinted = false;
  private right = 0;
  private bottom = 0;
  private font: Font = { family: 'mono', size: 0 };

  constructor(readonly settings: CarriageSettings) {
    this.carriageReturn();
  }

  get isBlank(): boolean {
    return this.runs.length === 0 && this.lineRuns.length === 0;
  }

  private currentFont(): Font {
    const { pitch, lineHeight } = this.settings;
    const size = Math.min(pitch / COURIER_WIDTH, lineHeight);
    if (this.font.pitch !== pitch || this.font.size !== size) this.font = { family: 'mono', size, pitch };
    return this.font;
  }

  print(text: string): void {
    const { pitch, lineHeight, bold, underline } = this.settings;
    const width = widthOf(text);
    const visible = underline ? text : text.trimEnd();
    if (visible !== '') {
      const { line, column, x } = this;
      const visibleWidth = width - (text.length - visible.length);
      const y = this.lineTop + lineHeight * BASELINE;
      this.lineRuns.push({ text: visible, x, y, line, column, font: this.currentFont(), bold, underline });
      this.isOverprinted ||= column < this.lineEnd;
      this.lineEnd = Math.max(this.lineEnd, column + visibleWidth);
      this.right = Math.max(this.right, x + visibleWidth * pitch);
      this.bottom = Math.max(this.bottom, this.lineTop + lineHeight);
    }
    this.column += width;
    this.x += width * pitch;
  }

  toColumn(column: number): void {
    this.column = Math.max(1, column);
    this.x = (this.column - 1) * this.settings.pitch;
  }

  across(columns: number): void {
    const moved = Math.max(columns, 1 - this.column);
    this.column += moved;
    this.x = Math.max(0, this.x + moved * this.settings.pitch);
  }

  tab(): void {
    this.across(8 - ((this.column - 1) % 8));
  }

  carriageReturn(): void {
    const { leftMargin, pitch } = this.settings;
    this.column = 1 + Math.round(leftMargin / pitch);
    this.x = leftMargin;
  }

  down(lines: number): void {
    if (lines <= 0) return;
    this.endLine();
    this.line += lines;
    this.lineTop += lines * this.settings.lineHeight;
  }

  newLine(): void {
    this.down(1);
    this.carriageReturn();
  }

  private endLine(): void {
    for (const run of this.isOverprinted ? mergeOverprints(this.lineRuns) : this.lineRuns) this.runs.push(run);
    this.lineRuns = [];
    this.lineEnd = 1;
    this.isOverprinted = false;
  }

  /** Takes the page out. It is made larger than the form where that is needed to hold all that was printed. */
  eject(): Page {
    this.endLine();
    const { width, height } = this.settings;
    const page = { width: Math.max(width, this.right), height: Math.max(height, this.bottom), runs: this.runs };
    this.runs = [];
    this.line = 1;
    this.lineTop = 0;
    this.right = 0;
    this.bottom = 0;
    this.carriageReturn();
    return page;
  }
}
