// Rows show where the gutters are. Headings say which of them part two columns, and what the columns are called.
import { type Line, overlap, type Phrase, phrasesOf, type Span, type Word } from './lines.js';
import { best, share, usual } from './statistics.js';
import { isNumeric, isWordy, linesUp, nearest, type Stripe, stripeOf, stripesOf } from './stripes.js';
import { LABEL_TAIL } from './vocabulary.js';

export interface NamedSpan extends Span {
  name: string;
}

const SIGN_AFTER = /^(CR|DR|DB|Cr|Dr|[-+%)*€£$]|EUR)$/;
const SIGN_BEFORE = /^[-+($€£¥]+$/;
const DECORATION = /^[-<>=*_.]{2,}|[-<>=*_.]{2,}$|^[-<>=*_]$/g;

const isAll = ({ words }: Stripe, pattern: RegExp): boolean => words.every(({ text }) => pattern.test(text));
const isCoded = ({ words }: Stripe): boolean => share(words, ({ text }) => /\d/.test(text)) >= 0.8;

/** Parts a stripe that lies under two headings, where long values have closed the gutter in a few rows. */
function parted(stripe: Stripe, headings: readonly Span[], rows: number): Stripe[] {
  const over = headings.filter((heading) => overlap(heading, stripe) > 0);
  for (const [index, right] of over.entries()) {
    const left = over[index - 1];
    if (!left) continue;
    const places = Array.from({ length: right.start - left.end + 3 }, (_, step) => right.start + 1 - step);
    const crossing = (at: number): number => stripe.words.filter(({ start, end }) => start <= at && end > at).length;
    const cut = best(places, (at) => -crossing(at)) ?? right.start;
    const before = stripe.words.filter(({ end }) => end <= cut);
    const after = stripe.words.filter(({ start }) => start > cut);
    const isField = (words: Word[]): boolean =>
      usual(
        words.map(({ edge }) => edge),
        0.3,
      ) !== undefined ||
      usual(
        words.map(({ start }) => start),
        0.3,
      ) !== undefined;
    if (crossing(cut) > rows * 0.35 || before.length === 0 || after.length === 0 || !isField(after)) continue;
    return [stripeOf(before), ...parted(stripeOf(after), over.slice(index), rows)];
  }
  return [stripe];
}

interface Guide {
  /** The words of the lowest headings. */
  words: Word[];
  /** What is known to be the heading of one column: a piece of the underline, or else a phrase. */
  cells: Span[];
  isRuled: boolean;
}

function guideOf(heading: readonly Line[], stripes: readonly Stripe[]): Guide {
  const texts = heading.filter(({ isRule }) => !isRule);
  const main = best(texts.toReversed(), ({ words }) =>
    share(stripes, (s) => words.some((word) => overlap(word, s) > 0)),
  );
  const words = [...(main?.words ?? [])];
  for (const word of texts.toReversed().flatMap((line) => line.words)) {
    const isFree = phrasesOf(words.sort((a, b) => a.start - b.start)).every((phrase) => overlap(phrase, word) < -1);
    if (isFree && stripes.some((stripe) => linesUp(word, stripe)) && /[\p{L}\d]/u.test(word.text)) words.push(word);
  }
  words.sort((a, b) => a.start - b.start);
  const phrases = phrasesOf(words);
  const rule = heading.at(-1);
  const pieces = rule?.isRule ? rule.words.filter(({ start, end }) => end > start) : [];
  const isRuled = pieces.length >= Math.max(2, phrases.length * 0.6) && pieces.length <= words.length + 2;
  if (!isRuled) return { words, cells: phrases, isRuled };
  const bare = phrases.filter((phrase) => pieces.every((piece) => overlap(piece, phrase) <= 0));
  return { words, cells: [...pieces, ...bare].sort((a, b) => a.start - b.start), isRuled };
}

/** Whether two stripes that are side by side are one column. */
function areOne(left: Stripe, right: Stripe, stripes: readonly Stripe[], guide: Guide): boolean {
  const gap = right.start - left.end;
  const others = stripes.filter((stripe) => stripe.end <= left.start || stripe.start >= right.start);
  // A word beyond their neighbours is nearer to those. Trying every word would take minutes in a very wide table.
  const from = others.findLast((stripe) => stripe.end <= left.start)?.start ?? Number.NEGATIVE_INFINITY;
  const to = others.find((stripe) => stripe.start >= right.end)?.end ?? Number.POSITIVE_INFINITY;
  const near = guide.words.filter((word) => word.end >= from && word.start <= to);
  const own = (stripe: Stripe): Word[] => near.filter((word) => nearest([left, ...others], word) === stripe);
  const [leftWords, rightWords] = [own(left), own(right)];
  const cellOf = (stripe: Stripe, words: Word[]): Span | undefined => {
    const cell = nearest(guide.cells, stripe);
    return cell && overlap(cell, stripe) > 0 ? cell : words[0] && nearest(guide.cells, words[0]);
  };
  const [leftCell, rightCell] = [cellOf(left, leftWords), cellOf(right, rightWords)];
  if (leftCell && rightCell && leftCell !== rightCell) return false;
  if (isNumeric(left) && isAll(right, SIGN_AFTER) && gap <= 2) return true;
  if (isAll(left, SIGN_BEFORE) && isNumeric(right)) return true;
  if (guide.isRuled && leftCell && leftCell === rightCell) return true;
  const isAmount = (stripe: Stripe): boolean => share(stripe.words, ({ kind }) => kind === 'amount') > 0.5;
  const isDate = (stripe: Stripe): boolean => share(stripe.words, ({ kind }) => kind === 'date') > 0.5;
  if (rightWords.length > 0 && leftWords.length > 0) {
    // One phrase over both: "UNIT PRICE" is one heading, but "ITEM DESCRIPTION" may be two.
    if (gap > 1) return isWordy(left) && isWordy(right) && rightWords[0]?.start !== right.start;
    if (isAmount(left) || isDate(left) || isDate(right)) return false;
    const isFlush = rightWords[0]?.start === right.start;
    if (isNumeric(right)) return !isFlush && !rightWords.some((word) => linesUp(word, right));
    return !isFlush || (!isCoded(left) && !isCoded(right) && left.words.length > right.words.length);
  }
  const isThousands = isNumeric(left) && !isAmount(left) && isAll(right, /^\d{3}(\D|$)/);
  if (gap === 1 && isThousands) return true;
  if (isAmount(left) && isNumeric(left)) return false;
  if (guide.words.length === 0) return gap === 1 && isWordy(left) && !isAmount(right) && !isDate(right);
  if (gap === 1) return !(isAmount(right) && isDate(left));
  return (
    rightWords.length === 0 &&
    !rightCell &&
    !isNumeric(left) &&
    isWordy(right) &&
    right.words.length < left.words.length / 2
  );
}

function spansOf(rows: readonly Line[], heading: readonly Line[]): Span[] {
  const whole = stripesOf(rows);
  const guide = guideOf(heading, whole);
  const stripes = whole.flatMap((stripe) => parted(stripe, guide.cells, rows.length));
  const columns: Stripe[] = [];
  for (const stripe of stripes) {
    const last = columns.at(-1);
    if (last && areOne(last, stripe, stripes, guide)) columns.splice(-1, 1, stripeOf([...last.words, ...stripe.words]));
    else columns.push(stripe);
  }
  // A heading with nothing under it is a column that is blank, unless it is all that a column near it has.
  const isHeaded = (column: Span): boolean => guide.cells.some((cell) => overlap(cell, column) > 0);
  const blank = guide.cells.filter((cell) => {
    const column = nearest(columns, cell);
    const isNamed = guide.words.some((word) => overlap(word, cell) > 0);
    return isNamed && column && overlap(column, cell) <= 0 && (isHeaded(column) || overlap(column, cell) < -8);
  });
  return [...columns, ...blank].map(({ start, end }) => ({ start, end })).sort((a, b) => a.start - b.start);
}

const labelOf = (words: readonly Word[]): string =>
  words
    .map(({ text }) => text.replace(DECORATION, ''))
    .filter(Boolean)
    .join(' ');

/** The column that a word of the headings is about. One in a gutter, with words on both sides, could be either's. */
function ownerOf(word: Word, { words }: Phrase, spans: readonly Span[]): Span | undefined {
  const next = spans.findIndex(({ start }) => start >= word.end);
  const [left, right] = [spans[next - 1], spans[next]];
  const isFlanked = left && right && left.end <= word.start && words.some((other) => overlap(other, left) > 0);
  const over = isFlanked ? words.find((other) => overlap(other, right) > 0) : undefined;
  if (!over) return nearest(spans, word);
  const isFlushLeft = over.start === right?.start && over.end < right.end - 2;
  return isFlushLeft || LABEL_TAIL.test(word.text) ? left : right;
}

/** What one phrase of the headings adds to the names of columns. */
function partsOf(
  phrase: Phrase,
  spans: readonly Span[],
  bracket: Span | undefined,
  isUpper: boolean,
): [Span, string][] {
  const under = spans.filter((span) => overlap(span, bracket ?? phrase) > 0);
  const owners = phrase.words.map((word) => ownerOf(word, phrase, spans));
  const byWord = spans.flatMap((span): [Span, Word[]][] => {
    const words = phrase.words.filter((_word, index) => owners[index] === span);
    return words.length > 0 ? [[span, words]] : [];
  });
  const isDecorated = labelOf(phrase.words) !== phrase.words.map(({ text }) => text).join(' ');
  const isSeveral = byWord.length > 1 && byWord.every(([span, words]) => linesUp(stripeOf(words), span));
  if (isUpper && under.length > 1 && (bracket || isDecorated || !isSeveral)) {
    return under.map((span) => [span, labelOf(phrase.words)]);
  }
  const only = under.length <= 1 ? nearest(spans, phrase) : undefined;
  return only && !isSeveral ? [[only, labelOf(phrase.words)]] : byWord.map(([span, words]) => [span, labelOf(words)]);
}

/** "Beschrei-" over "bung" is one word, and "Artikel-" over "Nr." keeps its hyphen. */
function joined(parts: readonly string[]): string {
  return parts.filter(Boolean).reduce((name, part) => {
    if (!/\p{L}-$/u.test(name)) return name ? `${name} ${part}` : part;
    return /^\p{Ll}/u.test(part) ? name.slice(0, -1) + part : name + part;
  }, '');
}

function namesOf(spans: readonly Span[], heading: readonly Line[]): string[] {
  const parts = new Map<Span, string[]>(spans.map((span) => [span, []]));
  const texts = heading.filter(({ isRule }) => !isRule);
  // A column reaches as far as its lowest heading does, which may be wider than its values.
  const underline = heading.at(-1)?.isRule ? (heading.at(-1)?.words ?? []) : [];
  const lowest = [...underline, ...(texts.length > 1 ? phrasesOf(texts.at(-1)?.words ?? []) : [])];
  const reaches = spans.map((span) => {
    const own = lowest.find(
      (phrase) => overlap(phrase, span) > 0 && spans.every((other) => other === span || overlap(phrase, other) <= 0),
    );
    return { start: Math.min(span.start, own?.start ?? span.start), end: Math.max(span.end, own?.end ?? 0) };
  });
  for (const [index, line] of heading.entries()) {
    if (line.isRule) continue;
    const isUpper = line !== texts.at(-1);
    const phrases = phrasesOf(line.words);
    const rule = isUpper && heading[index + 1]?.isRule ? heading[index + 1] : undefined;
    const isOverColumns = (phrase: Phrase): boolean => spans.some((span) => overlap(span, phrase) > 0);
    if (
      isUpper &&
      !rule &&
      line.number === 1 &&
      share(phrases, (p) => reaches.some((reach) => linesUp(p, reach))) < 0.5
    )
      continue;
    for (const phrase of phrases) {
      const between = reaches.findIndex(({ start }) => start >= phrase.end);
      const [before, after] = [reaches[between - 1], reaches[between]];
      const isBetween = isUpper && before && after && !isOverColumns(phrase) && before.end <= phrase.start + 1;
      const bracket =
        rule?.words.find((piece) => overlap(piece, phrase) > 0) ??
        (isBetween ? { start: before.start, end: after.end } : undefined);
      for (const [reach, label] of partsOf(phrase, reaches, bracket, isUpper)) {
        parts.get(spans[reaches.indexOf(reach)] as Span)?.push(label);
      }
    }
  }
  return spans.map((span) => joined(parts.get(span) ?? []));
}

/** The columns of some rows, from left to right. One that has no heading has no name. */
export function findColumns(rows: readonly Line[], heading: readonly Line[]): NamedSpan[] {
  const spans = spansOf(rows, heading);
  const names = namesOf(spans, heading);
  return spans.map((span, index) => ({ ...span, name: names[index] ?? '' }));
}
