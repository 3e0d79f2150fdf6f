import { isValue, keyOf, type Line, overlap, type Phrase, phrasesOf, type Span } from './lines.js';
import { commonestShape, hasLabel, withoutTotals } from './shapes.js';
import { best, share } from './statistics.js';
import { fieldsOf, linesUp, nearest, type Stripe } from './stripes.js';
import { PAGE_NUMBER, SUBJECT } from './vocabulary.js';

/** The column headings of one table. */
export interface Heading {
  /** The line by which it is known on every page. */
  main: Line;
  /** All its lines from the top, with the rules between and below them. */
  lines: Line[];
}

interface Candidate {
  at: number;
  score: number;
  /** How many other lines stand between it and the rows. */
  distance: number;
}

const MOST_SHAPES = 24;
const MOST_LINES_ABOVE = 8;
const MOST_EXTRA_LINES = 3;
const LEAST_SCORE = 0.85;
/** A second table needs better evidence, since a wrong heading would cut the first in two. */
const LEAST_FURTHER_SCORE = 1.15;

const touches = (above: Line | undefined, below: Line | undefined): boolean =>
  above !== undefined && below !== undefined && !below.afterBlank && above.page === below.page;

/** The share of a line's phrases that stand over one field each. */
export function alignment(line: Pick<Line, 'words'>, fields: readonly Span[]): number {
  const isOver = ({ words, ...phrase }: Phrase): boolean =>
    fields.some((field) => linesUp(phrase, field)) ||
    (words.length > 1 && share(words, (word) => fields.some((field) => linesUp(word, field))) > 0.6);
  return share(phrasesOf(line.words), isOver);
}

/** Headings too may have only single blanks between them, but then nearly every field has one flush with it. */
function isProse({ words }: Line, fields: readonly Span[]): boolean {
  const phrases = phrasesOf(words);
  const longest = Math.max(...phrases.map((phrase) => phrase.words.length));
  if (phrases.length > 1 && longest <= 4) return false;
  const isFlush = (field: Span): boolean =>
    words.some(({ start, end }) => start === field.start || Math.abs(end - field.end) <= 1);
  const lieAcross = share(words, (word) => fields.filter((field) => overlap(word, field) > 0).length > 1);
  const hasCommas = words.some(({ text }) => text.endsWith(','));
  return share(fields, isFlush) < 0.75 || words.length > fields.length * 2.5 || lieAcross > 0.1 || hasCommas;
}

function isUnderlined(lines: readonly Line[], at: number): boolean {
  return lines[at + 1]?.isRule === true && touches(lines[at], lines[at + 1]);
}

function scoreOf(lines: readonly Line[], at: number, fields: readonly Stripe[]): number {
  const line = lines[at];
  if (!line || line.isRule || line.words.length < 2) return 0;
  const { words } = line;
  const phrases = phrasesOf(words);
  // As many phrases as fields, each near its own, are headings even if they are not right above them.
  const isPaired =
    phrases.length > 2 &&
    phrases.length === fields.length &&
    phrases.every((phrase, index) => nearest(fields, phrase) === fields[index]);
  const covered = isPaired ? 1.1 : share(fields, (field) => words.some((word) => overlap(word, field) >= 0));
  if (covered < 0.5) return 0;
  const amounts = share(words, ({ kind, text }) => kind === 'amount' && /[.,]\d/.test(text));
  const numbered = share(words, ({ kind }) => kind !== 'text');
  const isTitle = PAGE_NUMBER.test(line.text) || isProse(line, fields);
  const faults = amounts * 3 + numbered * 0.5 + (hasLabel(line) ? 0.6 : 0) + (isTitle ? 0.7 : 0);
  return covered + alignment(line, fields) / 2 + (isUnderlined(lines, at) ? 0.4 : 0) - faults;
}

function couldBePart(line: Line): boolean {
  return (
    !hasLabel(line) &&
    !PAGE_NUMBER.test(line.text) &&
    !line.words.some((word) => /\d[.,:]\d\d\b(?![./])/.test(word.text))
  );
}

function belongsAbove(line: Line, main: Line, fields: readonly Stripe[]): boolean {
  const phrases = phrasesOf(line.words);
  const [only] = phrases;
  if (!only || !couldBePart(line) || phrases.some(({ words }) => words.length > 6 && isProse(line, fields)))
    return false;
  if (phrases.length > 1) {
    // A title starts at the margin and runs over the first gutter, or has a date among its words.
    const second = phrasesOf(main.words)[1]?.start ?? Number.POSITIVE_INFINITY;
    const isTitle = only.start < (fields[0]?.end ?? 0) && only.end > second && alignment(line, fields) < 1;
    const isDated = phrases.some(({ words }) => words.length > 1 && words.some(isValue));
    const least = line.number === 1 || line.words.some(isValue) ? 0.7 : 0;
    return !isTitle && !isDated && alignment(line, fields) >= least;
  }
  const isNarrow = fields.filter((field) => overlap(field, only) > 0).length <= 2;
  if (/^[-<=_]{2}.*[->=_]{2}$/.test(line.text.trim()) || (isNarrow && alignment(line, fields) === 1)) {
    // A group's heading starts at the margin, as the first column's does, but runs on past that column.
    const [first, second] = fields;
    const isAtMargin = first !== undefined && only.start <= first.start;
    const isGroup = only.words.length > 1 && (SUBJECT.test(line.text.trim()) || /\d/.test(line.text));
    return !isAtMargin || !(isGroup || line.number === 1 || only.end >= (second?.start ?? 0));
  }
  return (
    only.words.length <= 2 &&
    only.end - only.start < 24 &&
    phrasesOf(main.words).some((phrase) => linesUp(only, phrase))
  );
}

function belongsBelow(line: Line, fields: readonly Stripe[]): boolean {
  if (!couldBePart(line)) return false;
  const isOverFirst = line.words.some((word) => overlap(word, fields[0] ?? word) > 0);
  if (phrasesOf(line.words).length > 1)
    return !isProse(line, fields) && !(isOverFirst && /\d/.test(line.words[0]?.text ?? ''));
  return !isOverFirst && line.words.length <= 2 && alignment(line, fields) === 1;
}

/** Takes in the lines above and below the main one that are part of the same headings. */
function blockAround(lines: readonly Line[], at: number, fields: readonly Stripe[], rows: Set<Line>): Line[] {
  const main = lines[at] as Line;
  let [top, bottom] = [at, at];
  for (let line = lines[top - 1]; line && at - top < MOST_EXTRA_LINES; line = lines[top - 1]) {
    if (!touches(line, lines[top]) || rows.has(line)) break;
    // A short rule with a word over it brackets the columns that the word is about.
    const over = lines[top - 2];
    const isBracket = line.isRule && (line.words[0]?.start ?? 0) > (fields[0]?.end ?? 0);
    if (isBracket && over && touches(over, line) && couldBePart(over) && !rows.has(over)) top -= 2;
    else if (!line.isRule && belongsAbove(line, main, fields)) top--;
    else break;
  }
  for (let line = lines[bottom + 1]; line && bottom - at < MOST_EXTRA_LINES; line = lines[bottom + 1]) {
    if (!touches(lines[bottom], line)) break;
    if (line.isRule) return lines.slice(top, bottom + 2);
    const endsInRule = isUnderlined(lines, bottom + 1) && !hasLabel(line) && phrasesOf(line.words).length > 1;
    if (!(endsInRule && couldBePart(line)) && (rows.has(line) || !belongsBelow(line, fields))) break;
    bottom++;
  }
  return lines.slice(top, bottom + 1);
}

const YEAR = /^(19|20)\d\d$/;
const numbersIn = ({ words }: Line): number => words.filter(({ text }) => /\d/.test(text)).length;
const hasAmount = ({ words }: Line): boolean => words.some(({ kind }) => kind === 'amount');
/** A number or a date that stands by itself, as in a row and not as in "30 DAYS". */
const hasFigures = ({ words }: Line): boolean =>
  phrasesOf(words)
    .slice(1)
    .some((phrase) => phrase.words.every(({ kind, text }) => kind !== 'text' && !YEAR.test(text)));

/**
 * Headings line up with their rows, and so may have been taken for rows: always in a table of words alone, and
 * where they hold years or dates. They are the ones that open a run and lack the numbers that the others have.
 */
function withoutHeadings(lines: readonly Line[], shape: readonly Line[]): Line[] {
  const [first] = shape;
  const members = new Set(shape);
  const hasNumbers = share(shape, numbersIn) > 0.6;
  const telling = [hasAmount, hasFigures].find((test) => share(shape, test) > 0.6);
  const couldBeHeading = (line: Line): boolean => (telling ? !telling(line) : !hasNumbers || numbersIn(line) <= 1);
  const underlined = lines.findIndex((line, at) => members.has(line) && isUnderlined(lines, at));
  const headings = new Set<string>();
  for (const [at, line] of lines.entries()) {
    if (!members.has(line) || !couldBeHeading(line)) continue;
    const startsWithCode = hasNumbers && telling !== hasAmount && /\d/.test(line.words[0]?.text ?? '');
    const isUnderHeadings =
      lines[at - 1]?.isRule && !lines[at + 1]?.isRule && phrasesOf(lines[at - 2]?.words ?? []).length > 1;
    const isFirst = line === first && !startsWithCode && !isUnderHeadings;
    const isOverUnderline =
      shape.indexOf(line) < MOST_EXTRA_LINES && at <= underlined && underlined - at < MOST_EXTRA_LINES;
    const isWordsAlone = hasNumbers && numbersIn(line) === 0 && (line.afterBlank || isUnderlined(lines, at));
    if (isFirst || isOverUnderline || isWordsAlone) headings.add(keyOf(line));
  }
  return shape.filter((line) => !couldBeHeading(line) || !headings.has(keyOf(line)));
}

/** The likeliest heading above each run of rows. */
function candidatesFor(lines: readonly Line[], rows: Set<Line>, fields: readonly Stripe[]): Candidate[] {
  const candidates: Candidate[] = [];
  for (const [index, line] of lines.entries()) {
    if (!rows.has(line)) continue;
    const above: Candidate[] = [];
    for (let at = index - 1, distance = 0; at >= 0 && distance < MOST_LINES_ABOVE; at--) {
      const other = lines[at] as Line;
      if (rows.has(other)) break;
      // A line in the midst of rows is a row with no numbers.
      const isAmidRows = touches(lines[at - 1], other) && rows.has(lines[at - 1] as Line);
      if (!isAmidRows) above.push({ at, score: scoreOf(lines, at, fields), distance });
      if (!other.isRule) distance++;
    }
    const found = best(above, ({ score, distance }) => score - distance * 0.03);
    if (found) candidates.push(found);
  }
  return candidates;
}

export interface Found {
  headings: Heading[];
  /** The commonest rows, if they have no heading. */
  headless: Line[];
}

/** Finds rows by their shape, and headings above them, for one shape after another. */
export function findHeadings(lines: readonly Line[]): Found {
  const found: Found = { headings: [], headless: [] };
  const keys = new Set<string>();
  const taken = new Set<Line>();
  let left = lines;
  for (let round = 0; round < MOST_SHAPES; round++) {
    const shape = commonestShape(left);
    if (shape.length === 0) break;
    const rows = new Set(withoutHeadings(lines, shape));
    const fields = fieldsOf(withoutTotals([...rows]));
    const candidates = fields.length < 2 ? [] : candidatesFor(lines, rows, fields);
    const first = best(candidates, ({ score, at }) => score - at / lines.length / 5);
    for (const { at, score, distance } of first ? [first, ...candidates] : []) {
      const main = lines[at] as Line;
      const isFirst = round === 0 && at === first?.at;
      const isSetOff = !touches(lines[at - 1], main) || !taken.has(lines[at - 1] as Line);
      const hasColumns =
        isUnderlined(lines, at) || (phrasesOf(main.words).length > 1 && share([...rows], hasFigures) > 0.5);
      const isClear =
        hasColumns &&
        score >= LEAST_FURTHER_SCORE &&
        distance <= 1 &&
        isSetOff &&
        main.words.filter(({ kind }) => kind !== 'text').length < main.words.length / 3;
      const isEnough = rows.size > 1 || isUnderlined(lines, at) || score >= 1.4;
      if (keys.has(keyOf(main)) || taken.has(main) || !isEnough || !(isFirst ? score >= LEAST_SCORE : isClear))
        continue;
      const block = blockAround(lines, at, fields, rows);
      if (block.some((line) => found.headings.some((heading) => keyOf(heading.main) === keyOf(line)))) continue;
      found.headings.push({ main, lines: block });
      for (const line of block) keys.add(keyOf(line));
    }
    if (round === 0 && found.headings.length === 0) found.headless = shape;
    for (const row of rows) taken.add(row);
    const used = new Set(shape);
    left = left.filter((line) => !used.has(line) && !(keys.size > 0 && keys.has(keyOf(line))));
  }
  return found;
}
