import type { RulesGroup } from './rules/rules.js';

export type DateOrder = 'MDY' | 'DMY' | 'YMD';
export type DecimalMark = '.' | ',';

/** What can be asked of a conversion to a table. It is plain data. */
export interface TableSettings {
  /** The job's date format. It decides only where the dates themselves do not. */
  dateOrder?: DateOrder;
  /** Worked out from the numbers when absent. */
  decimalMark?: DecimalMark;
  /** Takes the place of automatic detection. */
  rules?: RulesGroup;
  /** What a format that holds one table is given. By default, the detail rows. */
  part?: 'detail' | 'totals' | 'other';
  /** The time that date inserts in the report's headings count from. Without it they are left as they are. */
  now?: number;
  /** For a workbook: QMF2Excel's automatic formatting, or none at all. */
  look?: 'qmf' | 'plain';
}
