import type { Cancel } from '../../core/clock.js';
import { fit, printable, widthOf } from '../../core/text.js';
import type { Fact, View } from './view.js';

export type Cell = string | number;

export interface Column<Row> {
  /** One line, or two with LF between them. */
  heading: string;
  width: number;
  help: string;
  align?: 'right';
  value(row: Row): Cell;
}

/** One kind of list. Its screen, its printed form and its sorts and filters all use these columns. */
export interface ListType<Row> {
  title: string;
  columns: Record<string, Column<Row>>;
  /** The columns of the printed form, where that is not all of them. */
  printed?: readonly string[];
  /** Tells a row from every other, however it changes. */
  id(row: Row): Cell;
}

/** A row's place in an order. A shorter key lies before all the keys that start with it. */
export type Key = readonly Cell[];

export interface Arrangement {
  /** Absent for the list's own order. */
  sort?: { column: string; descending: boolean };
  /** By column: text that the value must contain, or start with if the text ends in *. Case is ignored. */
  filters?: Record<string, string>;
}

export interface RowQuery extends Arrangement {
  /** Absent to start at the top or, going backward, at the bottom. */
  from?: { key: Key; inclusive: boolean };
  backward?: boolean;
  limit: number;
}

export interface Keyed<Row> {
  key: Key;
  row: Row;
}

/** Reads a few rows from any place in a list, nearest first. See `arrayRows` and `sqlRows`. */
export type RowSource<Row> = (query: RowQuery) => Keyed<Row>[];

export interface ListOptions {
  title?: string;
  /** What stands above the rows, such as the queue that they are on. */
  facts?(): Fact[];
  /** Whatever announces that the rows may have changed. */
  changes?: readonly { listen(listener: () => void): Cancel }[];
  /** The user's own choice of columns, view by view, in place of the screen's. Nothing leaves it to the screen. */
  views?(): string[][] | undefined;
  /** Why there are no rows, and how to add the first. */
  empty: string;
  /** Values of the command that made the list, for the commands that its options and keys run. */
  about?: Record<string, string>;
}

const BATCH = 500;

export class ListView<Row extends object = object> implements View {
  readonly title: string;

  constructor(
    readonly type: ListType<Row>,
    readonly read: RowSource<Row>,
    readonly options: ListOptions,
  ) {
    this.title = options.title ?? type.title;
  }

  *rows(): Generator<Row> {
    let batch = this.read({ limit: BATCH });
    for (;;) {
      for (const { row } of batch) yield row;
      const last = batch.at(-1);
      if (!last || batch.length < BATCH) return;
      batch = this.read({ from: { key: last.key, inclusive: false }, limit: BATCH });
    }
  }

  *text(): Generator<string> {
    const { columns, printed = Object.keys(columns) } = this.type;
    const chosen = this.options.views?.();
    const shown = (chosen ? [...new Set(chosen.flat())] : printed).flatMap((id) => columns[id] ?? []);
    const headingOf = (column: Column<Row>): string => column.heading.replace('\n', ' ');
    // Nothing is cut here: a long value pushes the rest of its line along.
    const line = (textOf: (column: Column<Row>) => string): string => {
      const cells = shown.map((column) => {
        const text = printable(textOf(column));
        return fit(text, Math.max(column.width, headingOf(column).length, widthOf(text)), column.align);
      });
      return `${cells.join('  ').trimEnd()}\n`;
    };
    const facts = this.options.facts?.() ?? [];
    if (facts.length > 0) yield `${facts.map(({ label, value }) => `${label}: ${printable(value)}`).join('   ')}\n\n`;
    yield line(headingOf);
    let isEmpty = true;
    for (const row of this.rows()) {
      isEmpty = false;
      yield line((column) => String(column.value(row)));
    }
    if (isEmpty) yield `(${this.options.empty})\n`;
  }
}
