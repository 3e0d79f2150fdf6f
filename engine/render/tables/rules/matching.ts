import { sliceColumns } from '../../../core/text.js';
import { looksLikeDate } from '../values/dates.js';
import { isNumber } from '../values/numbers.js';
import type { DataRule, RecordRule } from './rules.js';

const RIGHT_TO_LEFT = /[\p{Script=Hebrew}\p{Script=Arabic}]/u;
const LEFT_TO_RIGHT_RUN = /[\dA-Za-z](?:[\dA-Za-z.,:/ -]*[\dA-Za-z])?|\P{M}\p{M}*/gu;
const MIRRORED: Record<string, string> = { '(': ')', ')': '(', '[': ']', ']': '[', '<': '>', '>': '<' };

export function matches({ from, to, match }: Pick<RecordRule, 'from' | 'to' | 'match'>, line: string): boolean {
  const text = sliceColumns(line, from - 1, to);
  if (match === '*NUMERIC') return text.length === to - from + 1 && /^\d+$/.test(text);
  if (match === '*NUMEDIT') return isNumber(text.trim());
  if (match === '*DATE') return looksLikeDate(text.trim());
  if (match === '*NONBLANK') return text.trim() !== '';
  return text.padEnd(to - from + 1).includes(match);
}

/** A printer is sent Hebrew and Arabic as they look, from left to right. Files hold them in the order of reading. */
function inReadingOrder(text: string): string {
  if (!RIGHT_TO_LEFT.test(text)) return text;
  const pieces = text.match(LEFT_TO_RIGHT_RUN) ?? [];
  return pieces
    .map((piece) => MIRRORED[piece] ?? piece)
    .reverse()
    .join('');
}

export function fieldOf({ from, to, isRightToLeft }: DataRule, line: string): string {
  const text = sliceColumns(line, from - 1, to).trim();
  return isRightToLeft ? inReadingOrder(text) : text;
}
