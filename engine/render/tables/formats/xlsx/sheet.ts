import { remembered } from '../../../../core/remembered.js';
import { widthOf } from '../../../../core/text.js';
import type { TitleRule } from '../../rules/rules.js';
import type { Column, Table } from '../../table.js';
import { readValue, type Value } from '../../values/column-type.js';
import { FORMULA_START } from '../delimited.js';
import { escaped, XML_DECLARATION } from '../xml.js';
import { type CellStyle, formatOf, MAIN_NAMESPACE, type Styles } from './styles.js';

/** Some of a table's rows. The sheets of one table share `rows`, and each takes the next `count`. */
export interface Sheet {
  name: string;
  table: Table;
  rows: Iterator<string[]>;
  count: number;
  title?: TitleRule;
}

const HEADING_ALIGNMENTS = { text: 'left', date: 'center', number: 'right' } as const;
const WIDEST = 100;
const LONGEST_TEXT = 32_767;
const DAY = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
/** Spreadsheets disagree about the days before this one, since Excel takes 1900 for a leap year. */
const FIRST_DATE = '1900-03-01';

function lettersOf(column: number): string {
  const last = String.fromCharCode(65 + ((column - 1) % 26));
  return column > 26 ? lettersOf(Math.floor((column - 1) / 26)) + last : last;
}

export function headingRowOf(title: TitleRule | undefined): number {
  return title ? (title.row ?? 1) + (title.emptyRowsAfter ?? 0) + 1 : 1;
}

/** Each column's place on the sheet, from 1. */
function placesOf(columns: readonly Column[]): number[] {
  let place = 0;
  return columns.map(({ emptyBefore }) => {
    place += 1 + (emptyBefore?.count ?? 0);
    return place;
  });
}

export function filterRange({ table, title, count }: Sheet): string {
  const places = placesOf(table.columns);
  const top = headingRowOf(title);
  return `$${lettersOf(places[0] ?? 1)}$${top}:$${lettersOf(places.at(-1) ?? 1)}$${top + count}`;
}

function widthFor({ width, heading, longest, type, headingStyle }: Column): number {
  // A heading also needs room for the filter's button. A long one wraps to two lines.
  const headingWidth = widthOf(heading) > 24 ? widthOf(heading) / 2 + 4 : widthOf(heading);
  const values = type.kind === 'date' ? 10 : longest * 1.15 + (type.kind === 'number' ? type.currency.length + 1 : 0);
  return (
    width ?? Math.ceil(Math.min(WIDEST, Math.max((headingWidth * (headingStyle?.size ?? 11)) / 9 + 3, values + 2)))
  );
}

function widthsXml(columns: readonly Column[], places: readonly number[]): string {
  const range = (from: number, to: number, width: number): string =>
    `<col min="${from}" max="${to}" width="${width}" customWidth="1"/>`;
  const widths = columns.map((column, index) => {
    const place = places[index] ?? 1;
    const { count = 0, width } = column.emptyBefore ?? {};
    return (count > 0 && width ? range(place - count, place - 1, width) : '') + range(place, place, widthFor(column));
  });
  return `<cols>${widths.join('')}</cols>`;
}

/** Text that needs no escape of any kind, and cannot start a formula. */
const ORDINARY = /^[\dA-Za-z][\dA-Za-z ,./:@#()-]{0,999}$/;

const serialOf = remembered((date) => String((Date.parse(date) - DAY_ZERO) / DAY));

function textAfterReference(style: number, text: string): string {
  // Excel reads _x0041_ as an escape, so such text needs its first underscore escaped.
  const safe = escaped(text.slice(0, LONGEST_TEXT)).replace(/_(?=x[\dA-Fa-f]{4}_)/g, '_x005F_');
  const space = text.startsWith(' ') ? ' xml:space="preserve"' : '';
  return `" s="${style}" t="inlineStr"><is><t${space}>${safe}</t></is></c>`;
}

function textCell(reference: string, style: number, text: string): string {
  return `<c r="${reference}${textAfterReference(style, text)}`;
}

function cellWriter(column: Column, place: number, styles: Styles, isPlain: boolean) {
  const letters = lettersOf(place);
  const own = styles.indexOf(
    isPlain && column.type.kind === 'number'
      ? {}
      : { format: formatOf(column.type), align: column.type.kind === 'date' ? 'center' : undefined },
  );
  const asText = styles.indexOf({ format: '@', align: column.type.kind === 'text' ? undefined : 'right' });
  const quoted = styles.indexOf({ format: '@', isQuoted: true });
  // Whatever is the same in every row is put together once.
  const start = `<c r="${letters}`;
  const beforeValue = `" s="${own}"><v>`;
  const beforeText = `" s="${asText}" t="inlineStr"><is><t>`;
  const restOf = ({ kind, text }: Value): string => {
    if (kind === 'blank') return '';
    if (kind === 'number') return `${beforeValue}${text}</v></c>`;
    if (kind === 'date' && text >= FIRST_DATE) return `${beforeValue}${serialOf(text)}</v></c>`;
    if (ORDINARY.test(text)) return `${beforeText}${text}</t></is></c>`;
    return textAfterReference(FORMULA_START.test(text) ? quoted : asText, text);
  };
  let [above, rest] = ['', ''];
  return (text: string, row: string): string => {
    if (text !== above) rest = restOf(readValue(text, column.type));
    above = text;
    return rest && start + row + rest;
  };
}

export function* sheetXml(sheet: Sheet, styles: Styles, isPlain: boolean): Generator<string> {
  const { columns } = sheet.table;
  const { title } = sheet;
  const places = placesOf(columns);
  const top = headingRowOf(title);
  yield `${XML_DECLARATION}<worksheet xmlns="${MAIN_NAMESPACE}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`;
  yield `<dimension ref="A1:${lettersOf(Math.max(places.at(-1) ?? 1, title?.column ?? 1))}${top + sheet.count}"/>`;
  if (!isPlain) {
    const pane = `<pane ySplit="${top}" topLeftCell="A${top + 1}" activePane="bottomLeft" state="frozen"/>`;
    yield `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews>${widthsXml(columns, places)}`;
  }
  yield '<sheetData>';
  if (title) {
    const { row = 1, column = 1, style = { bold: true }, text } = title;
    yield `<row r="${row}">${textCell(lettersOf(column) + row, styles.indexOf(style), text)}</row>`;
  }
  const headings = columns.map(({ heading, headingStyle, type }, index) => {
    const style: CellStyle = { isHeading: true, bold: true, align: HEADING_ALIGNMENTS[type.kind] };
    const styleIndex = isPlain ? 0 : styles.indexOf({ ...style, ...headingStyle });
    return textCell(lettersOf(places[index] ?? 1) + top, styleIndex, heading);
  });
  yield `<row r="${top}">${headings.join('')}</row>`;

  const writers = columns.map((column, index) => cellWriter(column, places[index] ?? 1, styles, isPlain));
  for (let number = top + 1; number <= top + sheet.count; number++) {
    const row: string[] = sheet.rows.next().value ?? [];
    const digits = String(number);
    let xml = `<row r="${digits}">`;
    let index = 0;
    for (const write of writers) xml += write(row[index++] ?? '', digits);
    yield `${xml}</row>`;
  }
  yield '</sheetData>';
  if (!isPlain) yield `<autoFilter ref="${filterRange(sheet).replaceAll('$', '')}"/>`;
  yield '<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>';
}
