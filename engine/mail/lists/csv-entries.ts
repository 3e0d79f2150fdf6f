import { isUtf8 } from 'node:buffer';
import { decode, WINDOWS_1252 } from '../../core/ccsid/ccsid.js';
import { Failure } from '../../core/messages.js';
import { printable } from '../../core/text.js';
import { isAddress, type RecipientKind } from '../addresses.js';
import type { Entry } from './address-lists.js';

const FIELDS = ['address', 'name', 'kind', 'key', 'password'] as const;
type Field = (typeof FIELDS)[number];

/** What a heading may be, without its blanks and punctuation. */
const HEADINGS: Record<Field, RegExp> = {
  address: /^e?mail(address)?$|^address$/,
  name: /^(full|display|customer)?name$/,
  kind: /^type$/,
  key: /^key$|^(customer|account|employee)(no|number|id)?$/,
  password: /^password$/,
};

const KINDS: Record<string, RecipientKind> = { '': '*PRI', PRI: '*PRI', TO: '*PRI', CC: '*CC', BCC: '*BCC' };

function refused(line: number, fault: string): Failure {
  return new Failure('GBR3127', `Nothing imported: line ${line} ${printable(fault)}.`, {
    cause: 'The columns are address, name, type, key and password: in that order, or in any order under headings.',
    remedy: 'Correct the file, and import it again.',
    keyword: 'FROMSTMF',
  });
}

/** Spreadsheets save CSV in UTF-8, UTF-16 or the Windows code page. */
function textOf(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString('hex');
  if (mark === 'fffe' || mark === 'feff')
    return new TextDecoder(mark === 'fffe' ? 'utf-16le' : 'utf-16be').decode(bytes);
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : decode(bytes, WINDOWS_1252);
}

async function recordsOf(text: string): Promise<{ cells: string[]; line: number }[]> {
  const { parse } = await import('csv-parse/sync');
  const [declaration, declared] = /^sep=(.)\r?\n/i.exec(text) ?? [];
  const firstLine =
    text
      .trimStart()
      .replace(/"[^"]*"/g, '')
      .split(/[\r\n]/, 1)[0] ?? '';
  const records: { cells: string[]; line: number }[] = [];
  try {
    parse(text, {
      delimiter: declared ?? ['\t', ';'].find((mark) => firstLine.includes(mark)) ?? ',',
      record_delimiter: ['\r\n', '\n', '\r'],
      from_line: declaration ? 2 : 1,
      relax_column_count: true,
      relax_quotes: true,
      on_record(record: string[], { lines }) {
        const cells = record.map((cell) => cell.replace(/[\r\n]+/g, ' ').trim());
        if (cells.some(Boolean)) records.push({ cells, line: lines });
        return null;
      },
    });
  } catch {
    throw refused((records.at(-1)?.line ?? 0) + 1, 'has a quotation mark that is not closed');
  }
  return records;
}

/** The entries of a CSV file, with passwords not yet sealed. Lines that share an address make one entry. */
export async function entriesInCsv(bytes: Buffer): Promise<Entry[]> {
  const records = await recordsOf(textOf(bytes));
  const headings = (records[0]?.cells ?? []).map((cell) => cell.toLowerCase().replace(/[^a-z@]/g, ''));
  const hasHeadings = headings.some((heading) => HEADINGS.address.test(heading));
  const columnOf = (field: Field): number =>
    hasHeadings ? headings.findIndex((heading) => HEADINGS[field].test(heading)) : FIELDS.indexOf(field);
  const entries = new Map<string, Entry>();
  for (const { cells, line } of records.slice(Number(hasHeadings))) {
    const [address = '', name = '', written = '', key = '', password = ''] = FIELDS.map(
      (field) => cells[columnOf(field)],
    );
    const kind = KINDS[written.toUpperCase().replace('*', '')];
    if (!isAddress(address)) throw refused(line, address ? `has the invalid address ${address}` : 'has no address');
    if (!kind) throw refused(line, 'has a type that is not *PRI, *CC or *BCC');
    const entry = entries.get(address.toLowerCase()) ?? { address, name, kind, keys: [], password };
    if (entry.password !== password) throw refused(line, `gives ${address} a second password`);
    if (key) entry.keys.push(key);
    entries.set(address.toLowerCase(), entry);
  }
  if (entries.size === 0) throw refused(records.length + 1, 'has no address');
  return [...entries.values()];
}
