import { LETTER, runsOf, type Token, UNSPACED, ungrouped } from './tokens.js';

/** One word or phrase of a query. It is text, but for a * at its end, which makes a prefix, or at its start. */
export interface Term {
  /** A regular expression for it, with its bounds. */
  source: string;
  /** Every page that holds it has these. There are none for a term that may stand inside a word. */
  tokens: Token[];
  /** Every page that holds it has this text, which is much quicker to look for. */
  needle: string;
  /** Whether every page that has its one token holds it. */
  isToken: boolean;
}

const STARTS_WITH_LETTER = new RegExp(`^${LETTER}`, 'u');
const ENDS_WITH_LETTER = new RegExp(`${LETTER}$`, 'u');
const ONE_RUN = new RegExp(String.raw`^(?:[1-9]\d*|${LETTER}+|${UNSPACED})$`, 'u');

/** A term without its asterisks. */
export function bare(word: string): string {
  return /[^*\s]/.test(word) ? word.replace(/^\*+|\*+$/g, '').trim() : word;
}

/** A whole number may be printed with zeros in front, and with separators. Decimals are taken as they are. */
function sourceOf(text: string): string {
  return text.replace(
    /(?<decimals>(?<=\d[.,'])\d+)|(?<whole>\d+)|\s+|[\\^$.*+?()[\]{}|/]/g,
    (piece, decimals, whole) => {
      if (decimals) return piece;
      if (whole) return `0*${piece.replace(/\B(?=(?:\d{3})+$)/g, "[,.']?")}`;
      return /\s/.test(piece) ? String.raw`\s+` : `\\${piece}`;
    },
  );
}

function startOf(text: string): string {
  // 234.50 is not the amount 1,234.50.
  if (/^\d{3}[.,']\d/.test(text)) return String.raw`(?<!\d|\d[.,'])`;
  if (/^\d/.test(text)) return String.raw`(?<!\d)`;
  return STARTS_WITH_LETTER.test(text) ? `(?<!${LETTER})` : '';
}

function endOf(text: string): string {
  if (/\d$/.test(text)) return String.raw`(?!\d)`;
  return ENDS_WITH_LETTER.test(text) ? `(?!${LETTER})` : '';
}

/** `word` is from `wordsOf`. */
export function termOf(word: string): Term {
  const text = bare(word);
  const [isPart, isPrefix] = [text !== word && word.startsWith('*'), text !== word && word.endsWith('*')];
  const pieces = text.match(/\d{1,3}(?!\d)|[^\d\s]+/g) ?? [];
  const needle = pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest), '');
  if (isPart) return { source: sourceOf(text), tokens: [], needle, isToken: false };
  const runs = runsOf(isPrefix ? text : ungrouped(text));
  const endsInRun = endOf(text) !== '';
  const tokens = runs
    .map((run, index) => ({ text: run, isPrefix: isPrefix && endsInRun && index === runs.length - 1 }))
    // A prefix of zeros says nothing of a number that has lost them.
    .filter((token) => !(token.isPrefix && token.text === '0'));
  const source = startOf(text) + sourceOf(text) + (isPrefix ? String.raw`[\p{L}\p{M}\p{N}]*` : endOf(text));
  return { source, tokens, needle, isToken: ONE_RUN.test(text) };
}
