import type { TextRun } from '../../core/page/model.js';
import { cellsOf, WIDE_TAIL } from '../../core/text.js';

interface Cell {
  character: string;
  /** The run that printed it. */
  from: TextRun;
  bold: boolean;
  underline: boolean;
}

function partOf(run: TextRun, column: number, text: string): TextRun {
  return { ...run, text, column, x: run.x + (column - run.column) * (run.font.pitch ?? 0) };
}

/** Strikes a cell again. Returns false when two different characters clash. */
function strike(cell: Cell, character: string, run: TextRun): boolean {
  cell.underline ||= run.underline;
  if (character === ' ') return true;
  if (character === cell.character) {
    cell.bold = true;
  } else if (cell.character === ' ' || cell.character === '_') {
    cell.underline ||= cell.character === '_';
    cell.character = character;
    cell.from = run;
    cell.bold = run.bold;
  } else if (character === '_') {
    cell.underline = true;
  } else {
    return false;
  }
  return true;
}

/**
 * Reads the runs of one line as the eye reads the paper: text struck twice is bold, text struck with
 * underscores is underlined, and a blank erases nothing. Other clashes are kept as overprints.
 */
export function mergeOverprints(runs: readonly TextRun[]): TextRun[] {
  const cells: (Cell | undefined)[] = [];
  const overprints: TextRun[] = [];
  for (const run of runs) {
    for (const [index, character] of cellsOf(run.text).entries()) {
      const column = run.column + index;
      const cell = cells[column];
      if (!cell) cells[column] = { character, from: run, bold: run.bold, underline: run.underline };
      else if (!strike(cell, character, run) && character !== WIDE_TAIL) {
        overprints.push({ ...partOf(run, column, character), overprint: true });
      }
    }
  }
  const merged: TextRun[] = [];
  let previous: Cell | undefined;
  for (const [column, cell] of cells.entries()) {
    const last = merged.at(-1);
    if (cell && last && previous && continues(previous, cell)) {
      last.text += cell.character;
      continue;
    }
    if (cell) merged.push({ ...partOf(cell.from, column, cell.character), bold: cell.bold, underline: cell.underline });
    previous = cell;
  }
  return [...merged.filter((run) => run.underline || run.text.trim() !== ''), ...overprints];
}

function continues(first: Cell, next: Cell): boolean {
  if (next.character === WIDE_TAIL) return true;
  const sameWeight = first.bold === next.bold || next.character === ' ';
  return sameWeight && first.underline === next.underline && first.from.font === next.from.font;
}
