import type { TextStyle } from '../text-style.js';

/** Picks out lines by what they hold in some columns. Columns are counted from 1, and `to` is included. */
export interface RecordRule {
  name: string;
  /** The name of its element in XML. */
  description: string;
  from: number;
  to: number;
  /** Text, *NUMERIC or *NUMEDIT. */
  match: string;
  /** The record that it is nested in. */
  parent?: string;
  /** Whether it is looked for on its parent's own line, and not on the lines after it. */
  isSameLine?: boolean;
}

/** Takes one field from a record. */
export interface DataRule {
  record: string;
  description: string;
  from: number;
  to: number;
  /** How many lines below the record's first line the field is. */
  line?: number;
  isText?: boolean;
  isRightToLeft?: boolean;
  width?: number;
  emptyBefore?: { count: number; width?: number };
  headingStyle?: TextStyle;
}

export interface TitleRule {
  text: string;
  /** The name of the outermost element in XML. */
  root?: string;
  row?: number;
  column?: number;
  emptyRowsAfter?: number;
  style?: TextStyle;
}

export interface RulesGroup {
  title?: TitleRule;
  records: RecordRule[];
  data: DataRule[];
}

export const MOST_LEVELS = 5;
