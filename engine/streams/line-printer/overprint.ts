import type { TextRun } from '../../core/page/model.js';
import { cellsOf, WIDE_TAIL } from '../../core/text.js';

interface Cell {
  character: string;
  /** The run that printed it. */
  from: TextRun;
  bold: boolean;
  underline: boolean;
  /** How many underscores struck it. */
  underscores: number;
}

type Cells = (Cell | undefined)[];

function partOf(run: TextRun, column: number, text: string): TextRun {
  return { ...run, text, column, x: run.x + (column - run.column) * (run.font.pitch ?? 0) };
}

const isWeak = ({ character }: Cell): boolean => character === ' ' || character === '_';

/** Strikes a cell again. Returns false when two different characters clash. */
function strike(cell: Cell, character: string, run: TextRun): boolean {
  cell.underline ||= run.underline;
  if (character === ' ') return true;
  if (character === '_') {
    cell.underscores++;
    if (cell.character === ' ') Object.assign(cell, { character, from: run, bold: run.bold });
    else cell.underline = true;
  } else if (character === cell.character) {
    cell.bold = true;
  } else if (isWeak(cell)) {
    cell.underline ||= cell.character === '_';
    Object.assign(cell, { character, from: run, bold: run.bold });
  } else {
    return false;
  }
  return true;
}

/** Underscores that run on from one underlined word to the next underline the blanks, and are no part of the text. */
function underlineGaps(cells: Cells): void {
  let left: Cell | undefined;
  let gap: Cell[] = [];
  for (const cell of cells) {
    if (cell?.character === '_') {
      gap.push(cell);
      continue;
    }
    const right = cell?.underscores ? cell : undefined;
    for (const between of gap) {
      if (!left || !right) break;
      const isText = between.underscores > left.underscores || (between.from === left.from && left.from === right.from);
      if (!isText) Object.assign(between, { character: ' ', underline: true, from: left.from });
    }
    left = right;
    gap = [];
  }
}

/** A wide character that is underlined or struck in either half is so as a whole. */
function mendWideCharacters(cells: Cells): void {
  for (const [column, cell] of cells.entries()) {
    const head = cells[column - 1];
    if (cell?.character !== WIDE_TAIL) continue;
    if (head?.from === cell.from) head.underline ||= cell.underline;
    else cell.character = ' ';
  }
}

function continues(first: Cell, next: Cell): boolean {
  if (next.character === WIDE_TAIL) return true;
  const sameWeight = first.bold === next.bold || next.character === ' ';
  const samePlace = first.from.font === next.from.font && first.from.y === next.from.y;
  return sameWeight && samePlace && first.underline === next.underline;
}

function runsOf(cells: Cells): TextRun[] {
  const runs: TextRun[] = [];
  let first: Cell | undefined;
  for (const [column, cell] of cells.entries()) {
    const last = runs.at(-1);
    if (cell && last && first && continues(first, cell)) {
      last.text += cell.character;
      continue;
    }
    if (cell) runs.push({ ...partOf(cell.from, column, cell.character), bold: cell.bold, underline: cell.underline });
    first = cell;
  }
  return runs.filter((run) => run.underline || run.text.trim() !== '');
}

/**
 * Reads the runs of one line as the eye reads the paper: text struck twice is bold, text struck with
 * underscores is underlined, and a blank erases nothing. Other clashes are kept as overprints.
 */
export function mergeOverprints(runs: readonly TextRun[]): TextRun[] {
  const cells: Cells = [];
  const overprints: TextRun[] = [];
  for (const run of runs) {
    const characters = cellsOf(run.text);
    let clashEnd = 0;
    for (let index = 0; index < characters.length; index++) {
      const [character = '', column] = [characters[index], run.column + index];
      const [cell, tail] = [cells[column], cells[column + 1]];
      const isWide = characters[index + 1] === WIDE_TAIL;
      const isBlocked = isWide && tail && !isWeak(tail) && cell?.character !== character;
      if (!isBlocked && (!cell || strike(cell, character, run))) {
        const { bold, underline } = run;
        cells[column] ??= { character, from: run, bold, underline, underscores: character === '_' ? 1 : 0 };
        continue;
      }
      const last = overprints.at(-1);
      if (last && clashEnd === column) last.text += character;
      else overprints.push({ ...partOf(run, column, character), overprint: true });
      if (isWide) index++;
      clashEnd = run.column + index + 1;
    }
  }
  underlineGaps(cells);
  mendWideCharacters(cells);
  return [...runsOf(cells), ...overprints];
}
