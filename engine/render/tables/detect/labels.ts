// Takes apart a line such as "CUSTOMER: 0000007  ACME SUPPLY     E-MAIL: ap@example.com".
import { looksLikeDate } from '../values/dates.js';
import { blanked, type Line, phrasesOf, textOf, type Word, wordsOf } from './lines.js';
import { CONTINUED, LABEL_TAIL, OPENING_BALANCE, PAGE_NUMBER } from './vocabulary.js';

/** The phrases that follow one label. Those before any label have an empty one. */
export interface Labelled {
  label: string;
  parts: string[];
}

/** A line's words, without page numbers, "continued" and ornaments. */
export function plainWords(line: Line): Word[] {
  if (line.words[0]?.text.includes(' ') && line.words.length === 1) return line.words;
  const text = (' '.repeat(line.words[0]?.start ?? 0) + textOf(line.words))
    .replace(PAGE_NUMBER, blanked)
    .replace(CONTINUED, blanked)
    .replace(/(?<=^|\s)[-*=#<>]{2,}|[-*=#<>]{2,}(?=\s|$)|^\s*\*\s|\s\*$/g, blanked)
    .replace(/(?<=\p{L}{2}):(?=[\p{L}\d])/gu, ': ')
    .replace(/(?<=\S)(\s+):(?=\s|$)/g, ':$1');
  return wordsOf(text);
}

/** How many words at the start of `words` are a label. `bare` holds those that need no colon. */
function labelLength(words: readonly Word[], bare: ReadonlySet<string>, isInValue: boolean): number {
  const colon = words.findIndex(({ text }) => /^\D*:$/.test(text) || /\p{L}\W?:$/u.test(text));
  const isShort =
    colon === 0 || (colon === 1 && LABEL_TAIL.test(words[1]?.text ?? '') && !/\d/.test(words[0]?.text ?? ''));
  const isWordy = words.slice(0, colon).every(({ kind }) => kind === 'text');
  if (colon >= 0 && (isInValue ? isShort : colon < 4 && isWordy)) return colon + 1;
  const balance = isInValue ? null : OPENING_BALANCE.exec(textOf(words));
  if (balance?.index === 0) return balance[0].split(' ').length;
  if (isInValue || !bare.has(words[0]?.text.toUpperCase() ?? '')) return 0;
  return LABEL_TAIL.test(words[1]?.text ?? '') ? 2 : 1;
}

export function labelledOf(line: Line, bare: ReadonlySet<string>): Labelled[] {
  const found: Labelled[] = [];
  for (const phrase of phrasesOf(plainWords(line))) {
    let value: Word[] = [];
    const endValue = (): void => {
      const text = textOf(value).replace(/^[-–] |,$| [-–/]$/g, '');
      if (/[\p{L}\d]/u.test(text)) {
        if (found.length === 0) found.push({ label: '', parts: [] });
        found.at(-1)?.parts.push(text);
      }
      value = [];
    };
    for (let at = 0; at < phrase.words.length; ) {
      const rest = phrase.words.slice(at);
      const awaitsValue = found.at(-1)?.parts.length === 0 && value.length === 0;
      const length = labelLength(rest, awaitsValue ? new Set() : bare, at > 0);
      if (length > 0) {
        endValue();
        found.push({ label: textOf(rest.slice(0, length)).replace(/\s*:$/, ''), parts: [] });
      } else {
        value.push(rest[0] as Word);
      }
      at += Math.max(1, length);
    }
    endValue();
  }
  return found;
}

/** "10 - Sales" and "0042 ACME LTD" are a code and a name. */
export function codeAndName(text: string): [code: string, name: string] | undefined {
  const [, code, name] = /^(\S*\d\S*|[A-Z]{1,6}(?= [-–] ))(?: [-–/:])? \(?(\p{L}.*|\S*\p{L}.*)$/u.exec(text) ?? [];
  if (!code || !name || looksLikeDate(text) || looksLikeDate(code)) return undefined;
  return [code.replace(/[:,]$/, ''), text.includes(`${code} (`) ? name.replace(/\)$/, '') : name];
}
