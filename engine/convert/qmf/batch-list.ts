import { isUtf8 } from 'node:buffer';
import { decode, UTF_8, UTF_16LE, WINDOWS_1252 } from '../../core/ccsid/ccsid.js';
import { Failure } from '../../core/messages.js';
import { unzippedTexts } from '../../core/zip.js';

export interface BatchEntry {
  report: string;
  /** Empty to name the workbook after the report. */
  workbook: string;
  isFormatted: boolean;
}

export const LARGEST_LIST = 4 * 1024 * 1024;
const MOST_ENTRIES = 100;
const HEADINGS = ['Mainframe File', 'Excel File', 'Auto Formatting'];
const FLAGS = new Map([
  ...['', 'TRUE', '1', 'YES', 'Y', 'WAHR', 'VRAI'].map((word) => [word, true] as const),
  ...['FALSE', '0', 'NO', 'N', 'FALSCH', 'FAUX'].map((word) => [word, false] as const),
]);

export function badList(why: string): Failure {
  return new Failure('GBR3020', `The batch list cannot be used: ${why}.`, {
    cause: 'Nothing was converted.',
    remedy: `Give an .xlsx or CSV file with the headings ${HEADINGS.join(', ')}, and 1 to ${MOST_ENTRIES} rows.`,
    keyword: 'BATCH',
  });
}

/** The cells of a workbook's first sheet. */
async function sheetRows(bytes: Buffer): Promise<string[][]> {
  const { DomUtils, parseDocument } = await import('htmlparser2');
  const parts = await unzippedTexts(bytes, (name) => /^xl\/.*\.(xml|rels)$/.test(name), LARGEST_LIST * 4);
  type Nodes = Parameters<typeof DomUtils.findAll>[1];
  const all = (name: string, nodes: Nodes) => DomUtils.findAll((node) => node.name.replace(/^.*:/, '') === name, nodes);
  const part = (name: string): Nodes => parseDocument(parts.get(name) ?? '', { xmlMode: true }).children;
  const textIn = (name: string, nodes: Nodes): string => DomUtils.textContent(all(name, nodes));
  const id = all('sheet', part('xl/workbook.xml'))[0]?.attribs['r:id'];
  const target = all('Relationship', part('xl/_rels/workbook.xml.rels')).find(({ attribs }) => attribs.Id === id)
    ?.attribs.Target;
  const shared = all('si', part('xl/sharedStrings.xml')).map(({ children }) => textIn('t', children));
  return all('row', part(`xl/${target?.replace(/^\/?xl\//, '')}`)).map((row) => {
    const cells: string[] = [];
    for (const { attribs, children } of all('c', row.children)) {
      const letter = /^([A-Z])\d/.exec(attribs.r ?? '')?.[1];
      const value = textIn(attribs.t === 'inlineStr' ? 't' : 'v', children);
      cells[letter ? letter.charCodeAt(0) - 65 : cells.length] =
        attribs.t === 's' ? (shared[Number(value)] ?? '') : value;
    }
    return Array.from(cells, (text) => text ?? '');
  });
}

async function textRows(bytes: Buffer): Promise<string[][]> {
  const { parse } = await import('csv-parse/sync');
  const ccsid = bytes[0] === 0xff && bytes[1] === 0xfe ? UTF_16LE : isUtf8(bytes) ? UTF_8 : WINDOWS_1252;
  const text = decode(bytes, ccsid).replace(/^\ufeff?(sep=.\r?\n)?/, '');
  const delimiter = /File"? *([,;\t])/i.exec(text)?.[1] ?? ',';
  return parse(text, {
    delimiter,
    relax_column_count: true,
    relax_quotes: true,
    record_delimiter: ['\r\n', '\n', '\r'],
  });
}

async function rowsOf(bytes: Buffer): Promise<string[][]> {
  if (bytes.length > LARGEST_LIST) throw badList('it is too large');
  if (bytes.subarray(0, 4).toString('hex') === 'd0cf11e0') throw badList('save this .xls as .xlsx or CSV');
  try {
    return await (bytes.subarray(0, 2).toString() === 'PK' ? sheetRows(bytes) : textRows(bytes));
  } catch (error) {
    throw badList(`it is damaged (${(error as Error).message})`);
  }
}

/** Reads and checks the whole list, before anything is converted. */
export async function readBatchList(bytes: Buffer): Promise<BatchEntry[]> {
  const numbered = (await rowsOf(bytes)).map((cells, index) => ({
    cells: cells.map((text) => text.trim()),
    number: index + 1,
  }));
  const [first, ...rows] = numbered.filter(({ cells }) => cells.some(Boolean));
  const places = HEADINGS.map((heading) => {
    const place = first?.cells.findIndex((text) => text.toUpperCase() === heading.toUpperCase()) ?? -1;
    if (place < 0) throw badList(`it has no column ${heading}`);
    return place;
  });
  if (rows.length === 0 || rows.length > MOST_ENTRIES) throw badList(`it has ${rows.length} rows`);
  return rows.map(({ cells, number }) => {
    const [report = '', workbook = '', flag = ''] = places.map((place) => cells[place]);
    const isFormatted = FLAGS.get(flag.toUpperCase());
    if (!report || /[\x00-\x1f]/.test(report)) throw badList(`row ${number} names no mainframe file`);
    if (isFormatted === undefined) throw badList(`row ${number} has ${flag} for TRUE or FALSE`);
    return { report, workbook, isFormatted };
  });
}
