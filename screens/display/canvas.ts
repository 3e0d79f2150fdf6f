import { cellsOf, WIDE_TAIL, widthOf } from '../../engine/core/text.js';
import type { Size } from '../terminal/terminal.js';
import type { Field } from './field.js';

export type Colour = 'green' | 'white' | 'blue' | 'red' | 'yellow' | 'turquoise' | 'pink';

export interface Style {
  colour: Colour;
  bold?: boolean;
  underline?: boolean;
  reverse?: boolean;
}

export const TEXT: Style = { colour: 'green' };
export const HEADING: Style = { colour: 'white' };
export const LEGEND: Style = { colour: 'blue' };
export const CAUTION: Style = { colour: 'yellow' };
export const ALERT: Style = { colour: 'red' };

/** Rows and columns count from 1, as IBM's manuals count them. */
export interface Point {
  row: number;
  column: number;
}

export interface Area extends Point {
  width: number;
  height?: number;
}

export interface HelpTopic {
  title: string;
  paragraphs: string[];
}

export interface PlacedField extends Area {
  field: Field;
}

export function contains({ row, column, width, height = 1 }: Area, point: Point): boolean {
  return point.row >= row && point.row < row + height && point.column >= column && point.column < column + width;
}

/** Terminals disagree about the width of the characters that these join or restyle. */
const SHAPING_HINTS = /\u200c|\u200d|\p{Variation_Selector}/gu;

/** One screenful: its cells, where its input fields are, and what F1 says where. Text put on it is only ever text. */
export class Canvas {
  readonly columns: number;
  readonly rows: number;
  readonly fields: PlacedField[] = [];
  private readonly characters: string[];
  private readonly styles: Style[];
  private readonly topics: { area: Area; topic: HelpTopic }[] = [];

  constructor({ columns, rows }: Size) {
    this.columns = columns;
    this.rows = rows;
    this.characters = new Array<string>(columns * rows).fill(' ');
    this.styles = new Array<Style>(columns * rows).fill(TEXT);
  }

  private indexOf(row: number, column: number): number {
    return (row - 1) * this.columns + column - 1;
  }

  cellAt(row: number, column: number): { character: string; style: Style } {
    const index = this.indexOf(row, column);
    return { character: this.characters[index] ?? ' ', style: this.styles[index] ?? TEXT };
  }

  rowAt(row: number): { characters: string[]; styles: Style[] } {
    const [start, end] = [this.indexOf(row, 1), this.indexOf(row + 1, 1)];
    return { characters: this.characters.slice(start, end), styles: this.styles.slice(start, end) };
  }

  /** Writes text, cut off at the edge, and returns the column after it. */
  put(row: number, column: number, text: string, style: Style = TEXT): number {
    if (row < 1 || row > this.rows || column < 1 || column > this.columns) return column;
    const all = cellsOf(text.replace(SHAPING_HINTS, ''));
    const cells = all.slice(0, this.columns - column + 1);
    if (cells.length === 0) return column;
    // Half of a wide character, new or old, would shift the rest of the line.
    if (all[cells.length] === WIDE_TAIL) cells[cells.length - 1] = ' ';
    const start = this.indexOf(row, column);
    if (this.characters[start] === WIDE_TAIL) this.characters[start - 1] = ' ';
    if (this.characters[start + cells.length] === WIDE_TAIL) this.characters[start + cells.length] = ' ';
    cells.forEach((cell, offset) => {
      this.characters[start + offset] = cell;
    });
    this.styles.fill(style, start, start + cells.length);
    return column + cells.length;
  }

  centre(row: number, text: string, style?: Style): void {
    this.put(row, Math.max(1, Math.floor((this.columns - widthOf(text)) / 2) + 1), text, style);
  }

  /** Ends the text one column short of the edge. */
  right(row: number, text: string, style?: Style): void {
    this.put(row, this.columns - widthOf(text), text, style);
  }

  restyle({ row, column, width }: Area, change: Partial<Style>): void {
    for (let at = Math.max(1, column); at < Math.min(column + width, this.columns + 1); at++) {
      this.styles[this.indexOf(row, at)] = { ...this.cellAt(row, at).style, ...change };
    }
  }

  /** Draws an input field. Tab visits fields in the order in which they are drawn. */
  field(row: number, column: number, width: number, field: Field): void {
    this.put(row, column, field.shown(width), { colour: 'green', underline: true, reverse: field.isInError });
    this.fields.push({ row, column, width, field });
  }

  /** A later topic covers an earlier one. */
  help(area: Area, topic: HelpTopic): void {
    this.topics.push({ area, topic });
  }

  helpAt(point: Point): HelpTopic | undefined {
    return this.topics.findLast(({ area }) => contains(area, point))?.topic;
  }
}
