// What a word is, for the index and for a scan alike. All of it works on text in small letters.

/** Scripts that put no blanks between words. Each of their characters is a token. */
export const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\u30fc]`;
export const LETTER = String.raw`(?:(?!${UNSPACED}|\d)[\p{L}\p{M}\p{N}])`;

const RUNS = new RegExp(String.raw`\d+|${LETTER}+|${UNSPACED}`, 'gu');
const ASCII_RUNS = /\d+|[a-z]+/g;
const NOT_ASCII = /[^\0-\x7f]/;
const GROUPED = /(?<!\d|\d[.,'])\d{1,3}([,.'])\d{3}(?:\1\d{3})*(?!\d)/g;
const SEPARATORS = /[,.']/g;

export interface Token {
  text: string;
  isPrefix: boolean;
}

/** Nobody reads out the zeros in front of an invoice number. */
function withoutZeros(run: string): string {
  let start = 0;
  while (run.charCodeAt(start) === 0x30 && start < run.length - 1) start++;
  return start > 0 ? run.slice(start) : run;
}

/** The runs of letters and the runs of digits, in order. */
export function runsOf(text: string): string[] {
  return (text.match(NOT_ASCII.test(text) ? RUNS : ASCII_RUNS) ?? []).map(withoutZeros);
}

/** 1,234.50 as 1234.50. */
export function ungrouped(text: string): string {
  return text.replace(GROUPED, (number) => number.replace(SEPARATORS, ''));
}

/** A number with thousands separators gives its groups, and itself without them: 100,200 may be one number or two. */
export function tokensOf(text: string): Set<string> {
  const tokens = new Set(runsOf(text));
  for (const number of text.match(GROUPED) ?? []) tokens.add(withoutZeros(number.replace(SEPARATORS, '')));
  return tokens;
}

export function holdsTokens(text: string, wanted: readonly Token[]): boolean {
  const tokens = tokensOf(text);
  return wanted.every(({ text: token, isPrefix }) =>
    isPrefix ? [...tokens].some((each) => each.startsWith(token)) : tokens.has(token),
  );
}
