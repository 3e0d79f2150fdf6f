import { type Line, overlap, type Span, type Word } from './lines.js';
import { best, share } from './statistics.js';

/** Columns of the page that rows print in, with the words that they print there. */
export interface Stripe extends Span {
  words: Word[];
}

export function stripeOf(words: Word[]): Stripe {
  const stripe = { start: words[0]?.start ?? Number.POSITIVE_INFINITY, end: 0, words };
  for (const { start, end } of words) {
    stripe.start = Math.min(stripe.start, start);
    stripe.end = Math.max(stripe.end, end);
  }
  return stripe;
}

/** The words of all the rows. A page has far fewer columns than words, so they are dealt out and not compared. */
function* fromLeftToRight(rows: readonly Line[]): Generator<Word> {
  const byStart: (Word[] | undefined)[] = [];
  for (const { words } of rows) {
    for (const word of words) {
      byStart[word.start] ??= [];
      byStart[word.start]?.push(word);
    }
  }
  for (const words of byStart) yield* words ?? [];
}

/** What lies between the gutters: the columns of the page that are blank in every row. */
export function stripesOf(rows: readonly Line[]): Stripe[] {
  const stripes: Stripe[] = [];
  for (const word of fromLeftToRight(rows)) {
    const last = stripes.at(-1);
    if (last && word.start <= last.end) {
      last.words.push(word);
      last.end = Math.max(last.end, word.end);
    } else {
      stripes.push({ start: word.start, end: word.end, words: [word] });
    }
  }
  return stripes;
}

export const isNumeric = ({ words }: Stripe): boolean =>
  share(words, ({ kind }) => kind === 'amount' || kind === 'integer') >= 0.8;

export const isWordy = ({ words }: Stripe): boolean => share(words, ({ text }) => !/\d/.test(text)) >= 0.5;

/** The stripes, with those of one text joined: a blank at the same place in every name is no gutter. */
export function fieldsOf(rows: readonly Line[]): Stripe[] {
  const fields: Stripe[] = [];
  for (const stripe of stripesOf(rows)) {
    const last = fields.at(-1);
    const isFollowing =
      last && stripe.start - last.end === 1 && (isWordy(stripe) || stripe.words.length < rows.length / 2);
    if (last && isFollowing && (isWordy(last) || stripe.end - stripe.start <= 2)) {
      fields[fields.length - 1] = stripeOf([...last.words, ...stripe.words]);
    } else {
      fields.push(stripe);
    }
  }
  return fields;
}

export function nearest<Found extends Span>(spans: readonly Found[], to: Span): Found | undefined {
  return best(spans, (span) => overlap(span, to));
}

/** Whether a heading stands over a field as people and programs put it: flush with one side, or in the middle. */
export function linesUp(heading: Span, field: Span): boolean {
  if (overlap(heading, field) <= 0) return false;
  const offCentre = Math.abs(heading.start + heading.end - field.start - field.end) / 2;
  return heading.start === field.start || Math.abs(heading.end - field.end) <= 2 || offCentre <= 1.5;
}
