import type { TitleRule } from './rules/rules.js';
import type { TableSettings } from './settings.js';
import { AS_TEXTS, type Scratch, Spill } from './spill.js';
import type { TextStyle } from './text-style.js';
import { type ColumnType, decideTypes, TEXT } from './values/column-type.js';
import { Evidence } from './values/evidence.js';

export interface ColumnSpec {
  heading: string;
  /** Worked out from the values when absent. */
  type?: ColumnType;
  width?: number;
  emptyBefore?: { count: number; width?: number };
  headingStyle?: TextStyle;
}

export interface Column extends ColumnSpec {
  type: ColumnType;
  /** The width of its longest value. */
  longest: number;
}

/** Rows hold their values as they were printed. The column's type says how to read them. */
export interface Table {
  name: string;
  columns: Column[];
  rows: Iterable<string[]>;
  count: number;
}

/** A record that a rules group took, for the formats that can nest. */
export interface NestedRecord {
  name: string;
  /** From 1. It lies inside the last record of the level before. */
  level: number;
  fields: [name: string, value: string][];
}

/** All that was made of a report. Every line that is not blank is in it, or is a repeated heading. */
export interface Extract {
  title?: string;
  titleRule?: TitleRule;
  detail: Table;
  totals?: Table;
  /** The report's smaller tables. */
  further: Table[];
  /** Titles, and the lines that no rule took. */
  other?: Table;
  untaken: number;
  nested?: Iterable<NestedRecord>;
}

/** Makes headings differ, whatever their case, by numbering the later ones. */
export function distinct(names: readonly string[]): string[] {
  const used = new Set<string>();
  return names.map((name) => {
    let candidate = name;
    for (let number = 2; used.has(candidate.toUpperCase()); number++) candidate = `${name} ${number}`;
    used.add(candidate.toUpperCase());
    return candidate;
  });
}

/** Takes rows one by one, and types the columns when it has seen them all. */
export class TableBuilder {
  private readonly rows: Spill<string[]>;
  private readonly evidence: Evidence[];

  constructor(
    private readonly name: string,
    private readonly specs: readonly ColumnSpec[],
    scratch: Scratch,
  ) {
    this.rows = new Spill(scratch, AS_TEXTS);
    this.evidence = specs.map(({ heading }) => new Evidence(heading));
  }

  get count(): number {
    return this.rows.count;
  }

  add(row: string[]): void {
    this.rows.add(row);
    let index = 0;
    for (const evidence of this.evidence) evidence.add(row[index++] ?? '');
  }

  /** `types` overrules the values, for a table whose columns are those of another. */
  finish(settings: TableSettings, warn: (text: string) => void, types = this.specs.map(({ type }) => type)): Table {
    const open = this.evidence.filter((_, index) => !types[index]);
    const decided = decideTypes(open, settings, warn);
    const headings = distinct(this.specs.map(({ heading }, index) => heading || `Column ${index + 1}`));
    const columns = this.specs.map((spec, index) => ({
      ...spec,
      heading: headings[index] ?? '',
      type: types[index] ?? decided.shift() ?? TEXT,
      longest: this.evidence[index]?.longest ?? 0,
    }));
    return { name: this.name, columns, rows: this.rows, count: this.count };
  }
}
