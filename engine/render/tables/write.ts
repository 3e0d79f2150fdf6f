import { counted } from '../../core/messages.js';
import { delimited } from './formats/delimited.js';
import { json } from './formats/json.js';
import { piecesOf } from './formats/pieces.js';
import { workbook } from './formats/xlsx/workbook.js';
import { xml } from './formats/xml.js';
import type { TableSettings } from './settings.js';
import type { Extract, Table } from './table.js';
import { TEXT } from './values/column-type.js';

export type TableType = 'xlsx' | 'csv' | 'tsv' | 'json' | 'xml';

const NO_ROWS: Table = { name: 'None', columns: [{ heading: 'Text', type: TEXT, longest: 0 }], rows: [], count: 0 };

/** A workbook holds every part of an extract, and the other types one. */
export function written(
  extract: Extract,
  type: TableType,
  { part = 'detail' }: TableSettings,
  warn: (text: string) => void,
): AsyncIterable<Uint8Array> | Iterable<Uint8Array> {
  const { detail, totals, further, other, titleRule } = extract;
  const table = extract[part] ?? NO_ROWS;
  if (type === 'xlsx') {
    if (part !== 'detail') return workbook([table]);
    const tables = [detail, totals, ...further, other].filter((found) => found !== undefined);
    return workbook(tables, { title: titleRule?.text ? titleRule : undefined });
  }
  if (part === 'detail' && further.length > 0 && !(type === 'xml' && extract.nested)) {
    const rows = further.reduce((sum, { count }) => sum + count, 0);
    warn(
      `Left out: ${counted(rows, 'row')} of ${counted(further.length, 'smaller table')}. A workbook holds them all.`,
    );
  }
  if (type === 'json') return piecesOf(json(table));
  if (type === 'xml') return piecesOf(xml(table, extract));
  return piecesOf(delimited(table, type === 'csv' ? ',' : '\t'));
}
