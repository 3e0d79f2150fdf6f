import { isEmptyDate, looksLikeDate } from '../values/dates.js';
import { isNumber } from '../values/numbers.js';
import type { NamedSpan } from './columns.js';
import { type Line, overlap, type Span, textOf, type Word } from './lines.js';
import { share, usual } from './statistics.js';

export interface GridColumn extends NamedSpan {
  /** A `measure` is what totals add up, and a `code` is one word with a digit in it. */
  kind: 'measure' | 'date' | 'code' | 'text' | 'empty';
  /** The share of the rows that have it. */
  filled: number;
  /** Where its values start, and where their digits end, if nearly all agree. */
  flushLeft?: number;
  flushRight?: number;
}

/** How one line sits in the columns. */
export interface Fit {
  cells: string[];
  words: Word[][];
  /** For each column, whether the line has a value of the right kind there. */
  isRight: boolean[];
  /** How many measures and dates are right. */
  values: number;
  measures: number;
  /** Whether it has more that is right for a row than can be chance, and little that is wrong. */
  fits: boolean;
  /** Whether a word lies across a gutter. */
  crosses: boolean;
}

const NO_VALUE = /^([-–—*#]+|n\/?a|nil)$/i;

/** Every empty cell. Nothing is ever added to it. */
const NO_WORDS: Word[] = [];

/** Each word goes to the column that it lies in. One in a gutter goes with the text that it follows. */
export function wordsByColumn(words: readonly Word[], spans: readonly Span[]): Word[][] {
  const cells = new Array<Word[]>(spans.length).fill(NO_WORDS);
  let at = 0;
  let previous: Word | undefined;
  for (const word of words) {
    const from = at;
    for (let next = spans[at + 1]; next; next = spans[at + 1]) {
      if (overlap(next, word) <= overlap(spans[at] ?? next, word) && next.start > word.start) break;
      at++;
    }
    const isRunOn =
      previous?.kind === 'text' && word.start - previous.end === 1 && word.start < (spans[at]?.start ?? 0);
    if (isRunOn && (word.kind === 'text' || overlap(spans[at] ?? word, word) <= 0)) at = from;
    const cell = cells[at];
    if (cell === NO_WORDS) cells[at] = [word];
    else cell?.push(word);
    previous = word;
  }
  return cells;
}

const edgeOf = (words: readonly Word[]): number => words.findLast(({ hasDigit }) => hasDigit)?.edge ?? -1;

function columnOf(span: NamedSpan, all: Word[][], isFirst: boolean): GridColumn {
  const cells = all.filter(({ length }) => length > 0);
  const values = cells.filter((words) => !NO_VALUE.test(textOf(words)));
  const flushLeft = usual(
    values.map(([first]) => first?.start),
    0.9,
  );
  const flushRight = usual(values.map(edgeOf), 0.9);
  const column = { ...span, filled: cells.length / all.length, flushLeft, flushRight };
  const texts = values.map(textOf);
  if (cells.length === 0) return { ...column, kind: 'empty' };
  if (share(texts, (text) => looksLikeDate(text) || (text !== '0' && isEmptyDate(text))) >= 0.7)
    return { ...column, kind: 'date' };
  if (share(texts, isNumber) >= 0.7) {
    const isBare = texts.every((text) => /^\d+$/.test(text));
    const isLong = flushLeft !== undefined && texts.every(({ length }) => length > 3);
    const isCode = isFirst || texts.some((text) => /^0\d/.test(text) && isBare) || (isBare && isLong);
    return { ...column, kind: isCode ? 'code' : 'measure' };
  }
  return { ...column, kind: share(texts, (text) => /^\S*\d\S*$/.test(text)) >= 0.9 ? 'code' : 'text' };
}

/** The columns of a table, with what its rows usually hold in each. */
export class Grid {
  readonly columns: GridColumn[];
  readonly hasValues: boolean;
  /** The first column that rows print in. */
  readonly first: number;

  constructor(spans: readonly NamedSpan[], rows: readonly Line[]) {
    const cells = rows.map(({ words }) => wordsByColumn(words, spans));
    const under = (index: number): Word[][] => cells.map((row) => row[index] ?? []);
    this.first = Math.max(
      0,
      spans.findIndex((_, index) => under(index).some(({ length }) => length > 0)),
    );
    this.columns = spans.map((span, index) => columnOf(span, under(index), index === this.first));
    // A blank column among measures, such as the oldest debts, is a measure that the sample had none of.
    for (const [index, column] of this.columns.entries()) {
      const isAmong = [this.columns[index - 1], this.columns[index + 1]].every(
        (other) => !other || other.kind === 'measure' || other.kind === 'empty',
      );
      if (column.kind === 'empty' && index > this.first + 1 && isAmong) column.kind = 'measure';
    }
    this.hasValues = this.columns.some(({ kind }) => kind === 'measure' || kind === 'date');
  }

  // This runs for every line of a report, so it makes no list that it does not return.
  fit(line: Line): Fit {
    const { columns } = this;
    const words = wordsByColumn(line.words, columns);
    const [cells, isRight] = [new Array<string>(columns.length), new Array<boolean>(columns.length)];
    const fit: Fit = { cells, words, isRight, values: 0, measures: 0, fits: false, crosses: false };
    let good = 0;
    let bad = 0;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index] as GridColumn;
      const own = words[index] as Word[];
      const text = textOf(own);
      const merit = own.length > 0 ? meritOf(column, own, text) : 0;
      const crosses = own.length > 0 && this.crossesGutter(own, index);
      cells[index] = text;
      isRight[index] = merit > 0;
      fit.crosses ||= crosses;
      good += Math.max(0, merit);
      bad += Math.max(0, -merit) + (crosses ? 0.5 : 0);
      if (merit >= 1 && column.kind === 'measure') fit.measures++;
      if (merit >= 1 && (column.kind === 'measure' || column.kind === 'date')) fit.values++;
    }
    fit.fits = good >= 1 && bad <= good / 3 && !this.startsWrong(fit);
    return fit;
  }

  private crossesGutter(words: readonly Word[], index: number): boolean {
    const { columns } = this;
    const { start } = words[0] as Word;
    const { end } = words[words.length - 1] as Word;
    if (index > 0 && start < (columns[index - 1] as GridColumn).end - 1) return true;
    return index + 1 < columns.length && end > (columns[index + 1] as GridColumn).start;
  }

  /** Whether its first value is wrong, and so are half of those that every row has. */
  private startsWrong({ cells, isRight }: Fit): boolean {
    const { columns, first } = this;
    if (cells[first] === '' || isRight[first] || columns[first]?.kind === 'text') return false;
    const expected = columns.flatMap(({ filled }, index) => (filled >= 0.9 ? [isRight[index]] : []));
    return share(expected, Boolean) <= 0.5;
  }
}

/** Above 0 for a value that belongs in the column, and below for one that does not. */
function meritOf({ kind, flushLeft, flushRight, end }: GridColumn, words: readonly Word[], text: string): number {
  const isFlush = words[0]?.start === flushLeft;
  if (kind === 'empty') return 0;
  if (kind === 'text') return isFlush || flushLeft === undefined ? 0.5 : -0.25;
  const only = words.length === 1 ? words[0] : undefined;
  const isValue = only !== undefined && only.kind !== 'text';
  if (!only?.hasDigit && NO_VALUE.test(text)) return 0.5;
  if (kind === 'date') return only?.kind === 'date' || looksLikeDate(text) || isEmptyDate(text) ? 1 : -1;
  const edge = isValue ? only.edge : edgeOf(words);
  if (kind === 'code') {
    const isInPlace = isFlush || edge === flushRight || (flushLeft === undefined && flushRight === undefined);
    if (words.length > 1 || !isInPlace) return -1;
    return edge < 0 ? -0.25 : 1;
  }
  const isNumeric = words.length === 1 ? words[0]?.kind === 'amount' || words[0]?.kind === 'integer' : isNumber(text);
  if (only?.kind === 'integer' && text.length > 1 && text.startsWith('0')) return -0.25;
  if (!isNumeric) return words.length === 1 && Math.abs((words[0]?.end ?? 0) - end) <= 2 ? -0.25 : -1;
  return flushRight === undefined || isFlush || Math.abs(edge - flushRight) <= 2 ? 1 : -0.5;
}
