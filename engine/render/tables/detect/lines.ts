import { widthOf } from '../../../core/text.js';
import type { Place } from '../other-lines.js';
import { looksLikeDate } from '../values/dates.js';
import { isNumber } from '../values/numbers.js';
import { CONTINUED, PAGE_NUMBER } from './vocabulary.js';

/** Columns of the page, from 0. `end` is the first that is not included. */
export interface Span {
  start: number;
  end: number;
}

export interface Word extends Span {
  text: string;
  /** An `integer` is bare digits, which may be a quantity or a code. Any other number is an `amount`. */
  kind: 'text' | 'integer' | 'amount' | 'date';
  /** Where its digits end. Numbers line up there, whatever sign follows. */
  edge: number;
  hasDigit: boolean;
}

/** A line that is not blank. */
export interface Line extends Place {
  words: Word[];
  /** Dashes or the like, and nothing else. */
  isRule: boolean;
  afterBlank: boolean;
  beforeBlank: boolean;
}

const RULE = /^(?=[\s\-=_*+|~:.#\u2014\u2500-\u257f]+$)\s*\S\s*\S/;
const BARS = /[|│║]/g;
const JOINTS = /[|+\u2500-\u257f]/;
const LEADERS = /(?: ?\.){4,}(?!\d)|(?: ?\.){2,}(?= ?:)/g;
/** A line without any of this has no bars and no leaders. */
const DECORATION = /[|│║*]|\. ?\./;
const ASCII = /^[ -~]*$/;
const WORD = /\d\d?\/[ \d]\d\/\d\d\S*|\S+/g;

const LONGEST_PLAIN_LINE = 1024;
const BLANK = 0x20;
const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

function digitsIn(text: string): number {
  let digits = 0;
  for (let at = 0; at < text.length; at++) if (isDigit(text.charCodeAt(at))) digits++;
  return digits;
}

function kindOf(text: string, digits: number): Word['kind'] {
  if (digits === 0) return 'text';
  if (digits === text.length) return 'integer';
  if (isNumber(text)) return 'amount';
  return looksLikeDate(text) ? 'date' : 'text';
}

function wordAt(text: string, start: number, width: number, digits: number): Word {
  const kind = kindOf(text, digits);
  let edge = kind === 'amount' ? text.length : width;
  while (kind === 'amount' && !isDigit(text.charCodeAt(edge - 1))) edge--;
  return { text, start, end: start + width, kind, edge: start + edge, hasDigit: digits > 0 };
}

/** Bytes are read several times as fast as the characters of a string that is a part of another. */
const codes = Buffer.alloc(LONGEST_PLAIN_LINE);

/** For a line that only blanks divide, and in which each character is one column. */
function plainWordsOf(text: string): Word[] {
  const words: Word[] = [];
  const length = codes.write(text, 'latin1');
  for (let start = 0; start < length; start++) {
    if (codes[start] === BLANK) continue;
    let end = start;
    let digits = 0;
    for (; end < length && codes[end] !== BLANK; end++) if (isDigit(codes[end] as number)) digits++;
    words.push(wordAt(text.slice(start, end), start, end - start, digits));
    start = end;
  }
  return words;
}

export function wordsOf(text: string): Word[] {
  if (text.length <= LONGEST_PLAIN_LINE && ASCII.test(text) && !text.includes('/ ')) return plainWordsOf(text);
  const words: Word[] = [];
  let shift = 0;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const width = widthOf(word);
    words.push(wordAt(word, index + shift, width, digitsIn(word)));
    shift += width - word.length;
  }
  return words;
}

export const blanked = (found: string): string => ' '.repeat(found.length);

/** A bar or an asterisk is the side of a box, and no text, if the line above or below carries it on. */
function withoutBars(line: string, neighbours: (string | undefined)[]): string {
  const isStarred =
    /^\s*\*\s.*\s\*$/.test(line) && neighbours.every((other) => other?.length === line.length && other.endsWith('*'));
  const text = isStarred ? line.replace('*', ' ').slice(0, -1) : line;
  return text.replace(BARS, (bar, at: number) =>
    neighbours.some((other) => JOINTS.test(other?.[at] ?? '')) ? ' ' : bar,
  );
}

/** A title that is S P A C E D   O U T is one word, and so cannot be taken for many columns. */
function closedUp(words: Word[]): Word[] {
  if (words.length < 5 || words.some(({ text, kind }) => text.length > 2 || (kind !== 'text' && text.length > 1)))
    return words;
  const phrases = phrasesOf(words);
  if (
    phrases.length > words.length / 2 ||
    words.filter(({ text }) => /^\p{L}$/u.test(text)).length < words.length * 0.7
  )
    return words;
  const text = phrases.map((phrase) => phrase.words.map((word) => word.text).join('')).join(' ');
  const { end = 0 } = words.at(-1) ?? {};
  return [{ text, start: words[0]?.start ?? 0, end, kind: 'text', edge: end, hasDigit: digitsIn(text) > 0 }];
}

export function linesOfPage(texts: readonly string[], page: number): Line[] {
  const lines: Line[] = [];
  for (const [index, text] of texts.entries()) {
    if (text === '') continue;
    const above = texts[index - 1];
    const below = texts[index + 1];
    const isRule = RULE.test(text);
    let bare = text;
    if (isRule) bare = text.replace(/[|+┼┬┴├┤╪╬]/g, ' ');
    else if (DECORATION.test(text)) bare = withoutBars(text, [above, below]).replace(LEADERS, blanked);
    const words = closedUp(wordsOf(bare));
    if (words.length === 0) continue;
    lines.push({ page, number: index + 1, text, words, isRule, afterBlank: !above, beforeBlank: !below });
  }
  return lines;
}

/** Words with the blanks that stood between them. */
export function textOf(words: readonly Word[]): string {
  if (words.length === 1) return words[0]?.text ?? '';
  let text = '';
  let end = words[0]?.start ?? 0;
  for (const word of words) {
    text += ' '.repeat(word.start - end) + word.text;
    end = word.end;
  }
  return text;
}

export interface Phrase extends Span {
  words: Word[];
}

/** Runs of words with single blanks between them. */
export function phrasesOf(words: readonly Word[]): Phrase[] {
  const phrases: Phrase[] = [];
  for (const word of words) {
    const last = phrases.at(-1);
    if (last && word.start - last.end < 2) {
      last.words.push(word);
      last.end = word.end;
    } else {
      phrases.push({ start: word.start, end: word.end, words: [word] });
    }
  }
  return phrases;
}

/** What stays the same when a line is repeated on another page. */
export function keyOf({ text }: { text: string }): string {
  return text
    .replace(PAGE_NUMBER, '')
    .replace(CONTINUED, ' ')
    .replace(/\d?\d:\d\d:\d\d/, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** How many columns two spans share. It is negative by the gap between them if they share none. */
export function overlap(a: Span, b: Span): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}

export const isValue = ({ kind }: Word): boolean => kind === 'amount' || kind === 'date';
export const indentOf = ({ words }: Line): number => words[0]?.start ?? 0;
