import { type ZipEntry, zipped } from '../../../../core/zip.js';
import type { TitleRule } from '../../rules/rules.js';
import { distinct, type Table } from '../../table.js';
import { piecesOf } from '../pieces.js';
import { escaped, XML_DECLARATION } from '../xml.js';
import { filterRange, headingRowOf, type Sheet, sheetXml } from './sheet.js';
import { type CellStyle, MAIN_NAMESPACE, Styles } from './styles.js';

export interface WorkbookOptions {
  /** Stands above the first table. */
  title?: TitleRule;
  /** The font of every cell. */
  base?: CellStyle;
  /** Values and headings alone, with no widths, colours, filters or number formats. */
  isPlain?: boolean;
  rowsPerSheet?: number;
}

const EXCEL_ROWS = 1_048_576;
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

function sheetsOf(tables: readonly Table[], { title, rowsPerSheet = EXCEL_ROWS }: WorkbookOptions): Sheet[] {
  const sheets = tables.flatMap((table, index) => {
    const own = index === 0 ? title : undefined;
    const room = rowsPerSheet - headingRowOf(own);
    const rows = table.rows[Symbol.iterator]();
    const name =
      table.name
        .replace(/[\\/?*[\]:']/g, ' ')
        .slice(0, 27)
        .trim() || 'Table';
    return Array.from({ length: Math.max(1, Math.ceil(table.count / room)) }, (_, part) => {
      return { name, table, rows, title: own, count: Math.min(room, table.count - part * room) };
    });
  });
  const names = distinct(sheets.map(({ name }) => name));
  return sheets.map((sheet, index) => ({ ...sheet, name: names[index] ?? sheet.name }));
}

function relationships(targets: readonly (readonly [type: string, target: string])[]): string {
  const items = targets.map(
    ([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${PACKAGE}/relationships">${items.join('')}</Relationships>`;
}

function contentTypes(parts: readonly (readonly [type: string, target: string])[]): string {
  return [
    `<Types xmlns="${PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    ...parts.map(([type, target]) => `<Override PartName="/xl/${target}" ContentType="${CONTENT}.${type}+xml"/>`),
    '</Types>',
  ].join('');
}

function workbookXml(sheets: readonly Sheet[], isPlain: boolean): string {
  const listed = sheets.map(
    ({ name }, index) => `<sheet name="${escaped(name)}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
  );
  const filters = sheets.map((sheet, index) => {
    const range = `'${escaped(sheet.name)}'!${filterRange(sheet)}`;
    return `<definedName name="_xlnm._FilterDatabase" localSheetId="${index}" hidden="1">${range}</definedName>`;
  });
  return [
    `<workbook xmlns="${MAIN_NAMESPACE}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews>`,
    `<sheets>${listed.join('')}</sheets>`,
    isPlain ? '' : `<definedNames>${filters.join('')}</definedNames>`,
    '</workbook>',
  ].join('');
}

/** Each table on a sheet of its own, or on several if it has more rows than a sheet holds. */
export function workbook(tables: readonly Table[], options: WorkbookOptions = {}): AsyncIterable<Uint8Array> {
  const { base = {}, isPlain = false } = options;
  const sheets = sheetsOf(tables, options);
  const styles = new Styles(base);
  const pathOf = (index: number): string => `worksheets/sheet${index + 1}.xml`;
  const parts = [...sheets.map((_, index) => ['worksheet', pathOf(index)] as const), ['styles', 'styles.xml'] as const];
  const part = (name: string, xml: string): ZipEntry => ({ name, bytes: [Buffer.from(XML_DECLARATION + xml)] });
  function* entries(): Generator<ZipEntry> {
    yield part('[Content_Types].xml', contentTypes([['sheet.main', 'workbook.xml'], ...parts]));
    yield part('_rels/.rels', relationships([['officeDocument', 'xl/workbook.xml']]));
    yield part('xl/workbook.xml', workbookXml(sheets, isPlain));
    yield part('xl/_rels/workbook.xml.rels', relationships(parts));
    for (const [index, sheet] of sheets.entries()) {
      yield { name: `xl/${pathOf(index)}`, bytes: piecesOf(sheetXml(sheet, styles, isPlain)) };
    }
    // The styles come last, because writing the sheets is what gathers them.
    yield { name: 'xl/styles.xml', bytes: [Buffer.from(styles.xml())] };
  }
  return zipped(entries());
}
