import type { OtherLines } from '../other-lines.js';
import type { TableSettings } from '../settings.js';
import type { Scratch } from '../spill.js';
import { type Table, TableBuilder } from '../table.js';
import { TEXT } from '../values/column-type.js';
import type { AsideKind } from './asides.js';
import type { Fit } from './grid.js';
import type { TableLayout } from './layout.js';
import { type Line, textOf } from './lines.js';
import { GRAND } from './vocabulary.js';

/** A word that was broken at a hyphen is put together again, and keeps the hyphen, which may be its own. */
function carriedOn(text: string, more: string): string {
  return /\p{L}-$/u.test(text) || !text || !more ? text + more : `${text} ${more}`;
}

/** Makes the rows of one table from its lines: carries groups down, joins wrapped text and sets totals apart. */
export class Collector {
  private readonly groups: AsideKind[];
  private readonly sequels: AsideKind[];
  /** The grid's columns that are kept, which is all but those that belong to a group. */
  private readonly kept: number[];
  private readonly measures: number[];
  private readonly rows: TableBuilder;
  private readonly totals: TableBuilder;
  private readonly carried = new Map<AsideKind, string[]>();
  /** Group headings that no row has yet come under. */
  private readonly unused = new Map<AsideKind, Line>();
  /** The last row, which waits because the next lines may add to it. */
  private held: { before: string[]; cells: string[]; after?: Map<AsideKind, string[]>; hasValues: boolean } | undefined;
  /** What the groups put before each row, until one of them changes. */
  private before: string[] | undefined;
  private above: string[] = [];
  private totalsInARow = 0;

  constructor(
    private readonly layout: TableLayout,
    private readonly other: OtherLines,
    scratch: Scratch,
  ) {
    const { columns } = layout.grid;
    const { kinds } = layout.asides;
    this.groups = kinds.filter(({ use }) => use === 'group');
    this.sequels = kinds.filter(({ use }) => use === 'sequel');
    const lent = new Set(kinds.flatMap(({ names, spans }) => (spans ? names : [])));
    this.kept = columns.flatMap(({ kind, name }, index) => (kind === 'empty' && lent.has(name) ? [] : [index]));
    this.measures = this.kept.filter((index) => columns[index]?.kind === 'measure');
    const nameOf = (index: number): string => columns[index]?.name ?? '';
    // The rows' own columns keep their names where a group's label is the same.
    const own = new Set(this.kept.map((index) => nameOf(index).toUpperCase()));
    const before = this.groups
      .flatMap(({ names }) => names)
      .map((name) => (name && own.has(name.toUpperCase()) ? `${name} (group)` : name));
    const specs = (names: string[]) => names.map((heading) => ({ heading }));
    const after = this.sequels.flatMap(({ names }) => names);
    this.rows = new TableBuilder('Detail', specs([...before, ...this.kept.map(nameOf), ...after]), scratch);
    this.totals = new TableBuilder(
      'Totals',
      specs(['Label', ...this.suppressedNames(), ...before, ...this.measures.map(nameOf)]),
      scratch,
    );
  }

  private suppressedNames(): string[] {
    return this.layout.suppressed.map((index) => this.layout.grid.columns[index]?.name ?? '');
  }

  private carriedValues(levels = this.groups.length): string[] {
    return this.groups.flatMap((kind, level) => (level < levels && this.carried.get(kind)) || kind.names.map(() => ''));
  }

  addRow({ cells, values }: Fit): void {
    const { held } = this;
    const { first } = this.layout.grid;
    if (this.layout.hasValuesLast && held && !held.hasValues && !cells[first]) {
      this.addWrap(cells);
      held.hasValues = values > 0;
      return;
    }
    this.release();
    for (const index of this.layout.suppressed) {
      if (cells[index]) break;
      cells[index] = this.above[index] ?? '';
    }
    this.above = cells;
    this.before ??= this.carriedValues();
    this.held = { before: this.before, cells, hasValues: values > 0 };
    if (this.unused.size > 0) this.unused.clear();
    this.totalsInARow = 0;
  }

  addWrap(cells: readonly string[]): void {
    const { held } = this;
    if (held) held.cells = held.cells.map((text, index) => carriedOn(text, cells[index] ?? ''));
  }

  addTotal({ words, cells, isRight }: Fit): void {
    this.release();
    const given = this.measures.filter((index) => isRight[index]);
    const label = textOf(words.filter((_, index) => !given.includes(index)).flat()).replace(/\s+/g, ' ');
    // Each total that follows another closes one more level.
    const closed = GRAND.test(label) ? Number.POSITIVE_INFINITY : this.totalsInARow;
    const filledDown = this.layout.suppressed.map((index) => (closed === 0 && this.above[index]) || '');
    const amounts = this.measures.map((index) => (given.includes(index) && cells[index]) || '');
    const levels = this.groups.length - closed + (filledDown.length > 0 ? 1 : 0);
    this.totals.add([label, ...filledDown, ...this.carriedValues(levels), ...amounts]);
    if (levels >= this.groups.length) this.unused.clear();
    if (given.length > 0) this.totalsInARow++;
  }

  addAside(line: Line, kind: AsideKind): void {
    const values = kind.read(line);
    if (kind.use === 'sequel') {
      const { held } = this;
      if (!held) return this.other.addUntaken(line);
      held.after ??= new Map();
      const earlier = held.after.get(kind) ?? [];
      held.after.set(
        kind,
        values.map((text, index) => carriedOn(earlier[index] ?? '', text)),
      );
      return;
    }
    // A heading that is repeated on the next page, perhaps in short, changes nothing.
    const known = this.carried.get(kind);
    if (known && values.some(Boolean) && values.every((text, index) => !text || text === known[index])) return;
    for (const inner of this.groups.slice(this.groups.indexOf(kind))) {
      const unused = this.unused.get(inner);
      if (unused) this.other.addUntaken(unused);
      this.unused.delete(inner);
      this.carried.delete(inner);
    }
    this.carried.set(kind, values);
    this.before = undefined;
    this.unused.set(kind, line);
    this.totalsInARow = 0;
  }

  private release(): void {
    if (!this.held) return;
    const { before, cells, after } = this.held;
    const row = before.slice();
    for (const index of this.kept) row.push(cells[index] ?? '');
    for (const kind of this.sequels) row.push(...(after?.get(kind) ?? kind.names.map(() => '')));
    this.rows.add(row);
    this.held = undefined;
  }

  finish(settings: TableSettings, warn: (text: string) => void): { rows: Table; totals: Table } {
    this.release();
    for (const line of this.unused.values()) this.other.addUntaken(line);
    const rows = this.rows.finish(settings, warn);
    const types = rows.columns.map(({ type }) => type);
    const before = this.carriedValues().length;
    const typeOf = (index: number) => types[before + this.kept.indexOf(index)];
    const totalTypes = [
      TEXT,
      ...this.layout.suppressed.map(typeOf),
      ...types.slice(0, before),
      ...this.measures.map(typeOf),
    ];
    return { rows, totals: this.totals.finish(settings, warn, totalTypes) };
  }
}
