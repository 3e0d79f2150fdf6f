import type { Column, ListType, ListView } from '../../../engine/cl/views/list.js';
import type { Fact } from '../../../engine/cl/views/view.js';
import type { Canvas, Style } from '../../display/canvas.js';
import type { FunctionKey } from '../../terminal/keys.js';
import type { Ending, Workstation } from '../../workstation.js';

/** Column ids in order, or ids with the screen columns at which they start, where IBM i fixes those. */
export type Layout = readonly string[] | Record<string, number>;

export interface ListOption<Row> {
  label: string;
  /** What F1 says, where there is no `command` to take that from. */
  help?: string;
  /** The command for a row. It is confirmed first if it is destructive. */
  command?(row: Row): string;
  /** In place of `command`: one command for all the rows that have the option. */
  commandForAll?(rows: Row[]): string;
  /** Prompts the command, unless there are parameters on the command line. */
  prompt?: boolean;
  /** Values, as CL by keyword, that the prompter and the command line can still change. */
  offers?(row: Row): Record<string, string> | undefined;
  /** For an option that only moves about the screens, in place of a command. */
  open?(row: Row, ui: Workstation): Promise<Ending> | Ending;
}

export interface ListKey<Row extends object> {
  key: FunctionKey;
  label: string;
  /** With ? in front, it is prompted. */
  command(view: ListView<Row>): string;
  /** The parameters in the command cannot be changed in the prompter. */
  isFixed?: boolean;
}

/** A "Work with" screen, as data. */
export interface ListScreen<Row extends object> {
  /** F11 steps through them. By default there is one, of every column. */
  views?: readonly Layout[];
  /** Columns that are added to a view as far as the terminal has room. */
  whenWide?: readonly string[];
  options: Record<number, ListOption<Row>>;
  keys?: readonly ListKey<Row>[];
  /** A colour for a cell. The text must say the same without it. */
  style?(row: Row, column: string): Style | undefined;
  /** Draws the list's facts in place of the usual single line, and returns the row for what follows. */
  drawFacts?(canvas: Canvas, facts: readonly Fact[]): number;
  /** Gives a row a second line where its text does not fit its columns. */
  wraps?: boolean;
  /** The screen row of the first entry, where IBM i fixes that. */
  firstRow?: number;
  /** For a list to pick one entry from: its options close it, and it has no command line. */
  isPicker?: boolean;
}

export interface PlacedColumn<Row> extends Column<Row> {
  id: string;
  start: number;
}

const FIRST_COLUMN = 7;
const GAP = 2;

/** Gives each column its place. Text in the last column gets whatever room is left. */
export function placeColumns<Row>(
  type: ListType<Row>,
  layout: Layout,
  extra: readonly string[],
  columns: number,
): PlacedColumn<Row>[] {
  const starts: Record<string, number | undefined> = Array.isArray(layout)
    ? Object.fromEntries(layout.map((id) => [id, undefined]))
    : (layout as Record<string, number>);
  const placed: PlacedColumn<Row>[] = [];
  let next = FIRST_COLUMN;
  for (const id of new Set([...Object.keys(starts), ...extra])) {
    const column = type.columns[id];
    if (!column) throw new Error(`${type.title} has no column ${id}`);
    const start = starts[id] ?? next;
    const width = Math.max(column.width, ...column.heading.split('\n').map((line) => line.length));
    const room = columns - start;
    if (room < (id in starts ? 3 : width)) continue;
    placed.push(Object.assign({}, column, { id, start, width: Math.min(width, room) }));
    next = start + width + GAP;
  }
  const last = placed.at(-1);
  if (last && !last.align) last.width = columns - last.start;
  return placed;
}
