// The rows of a table are the lines whose fields line up with each other. Nothing else need be known to find them.
import { isValue, type Line, type Word } from './lines.js';
import { best, tally } from './statistics.js';
import { namesTotal, PAGE_NUMBER } from './vocabulary.js';

/** The ways in which one word can line up with a word of another line. */
type Anchors = string[];

const known = new WeakMap<Line, Anchors[]>();

function anchorsOfWord(word: Word, before: Word | undefined): Anchors {
  const { kind, start, edge, text } = word;
  if (kind === 'date') return [`date ${edge}`];
  if (kind === 'integer') return [`edge ${edge}`, `start ${start}`];
  if (kind === 'amount')
    return [`edge ${edge}`, `amount ${start}`, `point ${start + text.search(/[.,]\d*(E.*|\D*)$|$/)}`];
  return !before || start - before.end > 1 || /\d/.test(before.text + text) ? [`start ${start}`] : [];
}

function anchorsOf(line: Line): Anchors[] {
  let anchors = known.get(line);
  if (!anchors) {
    anchors = line.words.map((word, at) => anchorsOfWord(word, line.words[at - 1])).filter(({ length }) => length > 0);
    known.set(line, anchors);
  }
  return anchors;
}

function* allAnchorsOf(lines: readonly Line[]): Generator<string> {
  for (const line of lines) {
    for (const ways of anchorsOf(line)) yield* ways;
  }
}

const isOfValue = (anchor: string): boolean => !anchor.startsWith('start');

/** A test for the lines that have much the same fields as `model`. */
export function likeness(model: Line): (line: Line) => boolean {
  const own = anchorsOf(model);
  const wanted = new Set(own.flat());
  const needsValue = model.words.some(isValue);
  return (line) => {
    const anchors = anchorsOf(line);
    const shared = anchors.filter((ways) => ways.some((way) => wanted.has(way)));
    if (shared.length < 2 || shared.length < anchors.length * 0.5 || shared.length < own.length * 0.4) return false;
    return !needsValue || shared.some((ways) => ways.some((way) => isOfValue(way) && wanted.has(way)));
  };
}

export const hasLabel = ({ words }: Line): boolean => words.some(({ text }) => text.endsWith(':') && !/\d/.test(text));

export function couldBeRow(line: Line): boolean {
  return !line.isRule && anchorsOf(line).length >= 2 && !PAGE_NUMBER.test(line.text);
}

/** The largest set of lines that are like each other, in their order. */
export function commonestShape(lines: readonly Line[]): Line[] {
  const candidates = lines.filter(couldBeRow);
  // A line that is repeated to the letter is a heading, and counts once.
  const unique = [...new Map(candidates.map((line) => [line.text, line])).values()];
  const counts = tally(allAnchorsOf(unique));
  const scoreOf = (line: Line): number => {
    let score = 0;
    for (const ways of anchorsOf(line)) {
      const support = Math.max(...ways.map((way) => counts.get(way) ?? 0)) - 0.9;
      score += ways.some(isOfValue) ? support * 1.5 : support;
    }
    return hasLabel(line) || namesTotal(line.text) ? score / 4 : score;
  };
  const model = best(unique, scoreOf);
  return model ? candidates.filter(likeness(model)) : [];
}

/** Totals are wider than rows and have labels across the gaps, so they are kept out of measuring if they can be. */
export function withoutTotals(rows: readonly Line[]): readonly Line[] {
  const plain = rows.filter(({ text }) => !namesTotal(text) && !/^\s*\*+\s/.test(text));
  return plain.length >= rows.length / 3 ? plain : rows;
}
