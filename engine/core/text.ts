import { eastAsianWidth } from 'get-east-asian-width';

/** Text in which every UTF-16 unit is one visible cell, which is nearly all text and needs no measuring. */
const SIMPLE = /^[\x20-\x7e\xa0-\xac\xae-\u02ff]*$/;
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028\u2029]/g;
/** Invisible characters, among them those that reverse the order of the text around them. */
const INVISIBLE = /(?![\u200c\u200d])\p{Cf}/gu;
/** The two joiners are part of the spelling in Persian and in Indian scripts, so they stay with their letter. */
const COMBINING = /\p{Mn}|\p{Me}|\u200c|\u200d/u;

const PASSWORD_IN_ADDRESS = /(\/\/[^\s/:@]*):\S{0,1024}@/g;
/** What a terminal would obey, and JSON.stringify leaves as it is. */
const RAW_IN_JSON = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

/** Stands in the second cell of a wide character. */
export const WIDE_TAIL = '';

export function isSimple(text: string): boolean {
  return SIMPLE.test(text);
}

/** Makes text safe for a terminal or a log: it can no longer move the cursor or start an escape sequence. */
export function printable(text: string): string {
  if (isSimple(text)) return text;
  return text.replace(CONTROLS, '\ufffd').replaceAll('\xad', '-').replace(INVISIBLE, '');
}

/** JSON that is safe for a terminal, and parses to the same value. */
export function printableJson(value: object): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(RAW_IN_JSON, escaped);
}

export function withoutPasswordsInAddresses(text: string): string {
  return text.replace(PASSWORD_IN_ADDRESS, '$1@');
}

/** One entry for each column: a character with its combining marks, or WIDE_TAIL. */
export function cellsOf(text: string): string[] {
  if (isSimple(text)) return text.split('');
  const cells: string[] = [];
  for (const character of printable(text)) {
    if (COMBINING.test(character)) {
      if (cells.length === 0) cells.push(' ');
      const base = cells.length - (cells.at(-1) === WIDE_TAIL ? 2 : 1);
      cells[base] += character;
      continue;
    }
    cells.push(character);
    if (eastAsianWidth(character.codePointAt(0) ?? 0) === 2) cells.push(WIDE_TAIL);
  }
  return cells;
}

export function widthOf(text: string): number {
  return isSimple(text) ? text.length : cellsOf(text).length;
}

/** The columns from `start` up to `end`, counted from 0. Half of a wide character becomes a blank. */
export function sliceColumns(text: string, start: number, end?: number): string {
  if (isSimple(text)) return text.slice(start, end);
  const all = cellsOf(text);
  const cells = all.slice(start, end);
  if (cells[0] === WIDE_TAIL) cells[0] = ' ';
  if (end !== undefined && cells.length > 0 && all[end] === WIDE_TAIL) cells[cells.length - 1] = ' ';
  return cells.join('');
}

/** Pads or cuts to exactly `width` columns. A cut is marked, so that it is not read as the whole value. */
export function fit(text: string, width: number, align: 'left' | 'right' = 'left'): string {
  const spare = width - widthOf(text);
  if (spare < 0) return width > 0 ? `${sliceColumns(text, 0, width - 1)}…` : '';
  return align === 'left' ? text + ' '.repeat(spare) : ' '.repeat(spare) + text;
}

/** Breaks text into lines at blanks, and inside a word only when the word is longer than a line. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of text.split(' ')) {
    if (line && widthOf(line) + 1 + widthOf(word) > width) {
      lines.push(line);
      line = '';
    }
    line = line ? `${line} ${word}` : word;
    if (widthOf(line) <= width) continue;
    const cells = cellsOf(line);
    let start = 0;
    while (cells.length - start > width) {
      const end = start + (cells[start + width] === WIDE_TAIL && width > 1 ? width - 1 : Math.max(1, width));
      lines.push(cells.slice(start, end).join(''));
      start = end;
    }
    line = cells.slice(start).join('');
  }
  return [...lines, line];
}

export function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "Queue . . . . ." with the dots in the same columns on every line, as IBM i leads from a label to its value. */
export function dotted(label: string, width: number): string {
  let line = `${label} `;
  for (let column = widthOf(line); column < width; column++) line += (width - column) % 2 === 1 ? '.' : ' ';
  return line.slice(0, Math.max(label.length, width));
}
