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

const NOT_MONEY = /%|\b(pct|percent|rate|ratio|hours|hrs|qty|quantity|weight|days|years)\b/i;
const NO_ROWS: Table = { name: 'None', columns: [{ heading: 'Text', type: TEXT, longest: 0 }], rows: [], count: 0 };

export function partOf(extract: Extract, { part = 'detail' }: TableSettings): Table {
  return extract[part] ?? NO_ROWS;
}

/** @compat QMF prints no currency signs, and QMF2Excel takes numbers with two decimals for dollars. */
function withCurrency(table: Table): Table {
  const columns = table.columns.map((column) => {
    const { type, heading } = column;
    const isMoney = type.kind === 'number' && type.decimals === 2 && !type.isPercent && !NOT_MONEY.test(heading);
    if (!isMoney) return column;
    const currency = type.currency || (type.mark === '.' ? '$' : '');
    return { ...column, longest: column.longest + 2, type: { ...type, isGrouped: true, currency } };
  });
  return { ...table, columns };
}

/** A workbook holds every part of an extract, and the other types one. */
export function written(
  extract: Extract,
  type: TableType,
  settings: TableSettings,
  warn: (text: string) => void,
): AsyncIterable<Uint8Array> | Iterable<Uint8Array> {
  const { detail, totals, further, other, titleRule } = extract;
  const { part = 'detail', look } = settings;
  const table = partOf(extract, settings);
  if (type === 'xlsx') {
    if (part !== 'detail') return workbook([table]);
    const tables = [detail, totals, ...further, other].filter((found) => found !== undefined);
    if (look === 'qmf') return workbook(tables.map(withCurrency), { base: { font: 'Arial', size: 9 } });
    return workbook(tables, { title: titleRule?.text ? titleRule : undefined, isPlain: look === 'plain' });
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
