import { substitute } from '../../../core/substitution/substitute.js';
import { folded } from './query.js';
import { type Term, termOf } from './terms.js';
import { holdsTokens, type Token } from './tokens.js';

/** How well a page matches. A file's hit is its first page of the best quality. */
export const QUALITY = { scattered: 1, insideWords: 2, together: 3, exact: 4 } as const;

export interface PageHit {
  quality: number;
  /** What the viewer should find on the page. */
  find: string;
  /** The line of the hit. */
  line: string;
}

/** The text at a place on the page, such as {AT,3,11,7}, must be this value. */
export interface PlacedValue {
  place: string;
  value: string;
}

const LONGEST_FIND = 100;

/** Like `folded`, but it keeps the lines and their gaps, which cost more to close up than a page does to read. */
export function lowered(lines: readonly string[]): string {
  return lines.join('\n').normalize('NFKC').toLowerCase();
}

export function valueAt(lines: readonly string[], place: string): string {
  return substitute(place, { now: 0, lines }, 'text').trim();
}

const inARow = (terms: readonly Term[]): string => terms.map(({ source }) => source).join(String.raw`\s+`);
const standingAlone = (source: string): string => String.raw`(?<![\p{L}\p{N}]|\d[.,])${source}(?![\p{L}\p{N}]|[.,]\d)`;

/** Judges pages by the words of one query. */
export class PageRater {
  /** Every page that matches has these tokens, and those of `placed` at their places. */
  readonly tokens: Token[];
  readonly placed: { place: string; tokens: Token[]; pattern: RegExp }[];
  /** Whether having the tokens is all that is asked. */
  readonly isToken: boolean;
  private readonly terms: (Term & { pattern: RegExp })[];
  private readonly grades: [quality: number, pattern: RegExp][];

  /** `words` are those of `typed` that must be on the page. */
  constructor(typed: readonly string[], words: readonly string[], values: readonly PlacedValue[]) {
    this.terms = words.map(termOf).map((term) => ({ ...term, pattern: new RegExp(term.source, 'u') }));
    this.tokens = this.terms.flatMap(({ tokens }) => tokens);
    this.placed = values.map(({ place, value }) => {
      const word = folded(value).trim();
      const { source, tokens } = termOf(word);
      const pattern = new RegExp(`${word.startsWith('*') ? '' : '^'}${source}${word.endsWith('*') ? '' : '$'}`, 'u');
      return { place, tokens, pattern };
    });
    this.isToken = values.length === 0 && typed.length === 1 && this.terms.every(({ isToken }) => isToken);
    // Of words that stand apart, a number says most, and then the longest.
    const [telling] = this.terms.toSorted(
      (a, b) => Number(/\d/.test(b.needle)) - Number(/\d/.test(a.needle)) || b.needle.length - a.needle.length,
    );
    const sources: [number, string][] = [
      [QUALITY.exact, standingAlone(inARow(typed.map(termOf)))],
      [QUALITY.together, standingAlone(inARow(this.terms))],
      [QUALITY.insideWords, inARow(this.terms)],
      [QUALITY.scattered, telling?.source ?? ''],
    ];
    this.grades = sources.map(([quality, source]) => [quality, new RegExp(source, 'u')]);
  }

  rate(lines: readonly string[]): PageHit | undefined {
    if (!this.placed.every(({ place, pattern }) => pattern.test(folded(valueAt(lines, place))))) return undefined;
    const [first] = this.placed;
    if (first && this.terms.length === 0) {
      const value = valueAt(lines, first.place);
      return hitOn(lines.find((line) => line.includes(value)) ?? '', value, QUALITY.exact);
    }
    const text = lowered(lines);
    if (!this.terms.every(({ needle, pattern }) => text.includes(needle) && pattern.test(text))) return undefined;
    // So that a file is found, or not, whether or not it is in the index yet.
    if (!holdsTokens(text, this.tokens)) return undefined;
    for (const [quality, pattern] of this.grades) {
      const match = pattern.exec(text);
      if (!match) continue;
      const lineNumber = text.slice(0, match.index).split('\n').length;
      return hitOn(lines[lineNumber - 1] ?? '', match[0].split('\n', 1)[0] ?? '', quality);
    }
    return undefined;
  }
}

function hitOn(line: string, found: string, quality: number): PageHit {
  return { quality, find: [...found].slice(0, LONGEST_FIND).join('').trim(), line: line.replace(/\s+/g, ' ').trim() };
}
