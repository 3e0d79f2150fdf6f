import { distinct, type Extract, type NestedRecord, type Table } from '../table.js';
import { readValue } from '../values/column-type.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const NOT_IN_NAMES = /[^-.\w\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u3041-\ud7ff]/g;

/** Characters that XML cannot hold at all become U+FFFD. */
export function escaped(text: string): string {
  return text.replace(/[&<>"\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, (found) => ENTITIES[found] ?? '\ufffd');
}

/** @compat Spool Converter Pro makes an element's name by taking the blanks out of its description. */
export function elementName(description: string): string {
  const name = description.replaceAll('%', 'Pct').replaceAll('#', 'No').replace(NOT_IN_NAMES, '').replace(/\.+$/, '');
  return /^[^-.\d]/.test(name) ? name : `_${name}`;
}

function* recordsOf({ columns, rows }: Table): Generator<NestedRecord> {
  const names = distinct(columns.map(({ heading }) => elementName(heading)));
  for (const row of rows) {
    const fields = columns.map(({ type }, index): [string, string] => [
      names[index] ?? '',
      readValue(row[index] ?? '', type).text,
    ]);
    yield { name: 'row', level: 1, fields };
  }
}

/** A rules group's records as they nest, or else one `row` element for each row of the table. */
export function* xml(table: Table, { title, titleRule, detail, nested }: Extract): Generator<string> {
  const names = new Map<string, string>();
  const nameOf = (description: string): string => {
    if (!names.has(description)) names.set(description, elementName(description));
    return names.get(description) ?? '';
  };
  const root = nameOf(titleRule?.root ?? 'document');
  const open: string[] = [];
  const closeTo = (depth: number): string => {
    let text = '';
    while (open.length > depth) text += `${'  '.repeat(open.length)}</${open.pop()}>\n`;
    return text;
  };
  yield `${XML_DECLARATION}<${root}${title ? ` title="${escaped(title)}"` : ''}>\n`;
  for (const { name, level, fields } of nested && table === detail ? nested : recordsOf(table)) {
    const indent = '  '.repeat(level);
    let text = `${closeTo(level - 1)}${indent}<${nameOf(name)}>\n`;
    open.push(nameOf(name));
    for (const [field, value] of fields) text += `${indent}  <${nameOf(field)}>${escaped(value)}</${nameOf(field)}>\n`;
    yield text;
  }
  yield `${closeTo(0)}</${root}>\n`;
}
