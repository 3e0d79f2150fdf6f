import { grouped } from '../../../core/grouped.js';
import { findColumns, type NamedSpan } from './columns.js';
import type { Grid } from './grid.js';
import { wordsByColumn } from './grid.js';
import { alignment } from './headings.js';
import { codeAndName, labelledOf, plainWords } from './labels.js';
import { indentOf, type Line, overlap, phrasesOf, type Span, textOf } from './lines.js';
import { share } from './statistics.js';
import { fieldsOf, linesUp } from './stripes.js';
import { OF_THE_RUN, SUBJECT } from './vocabulary.js';

/** The columns that one kind of aside adds to a table. */
export interface AsideFields {
  names: string[];
  read(line: Line): string[];
  /** Where they are on the line, if that is fixed. */
  spans?: readonly Span[];
  /** The line of the column headings that is theirs, and not the rows'. */
  heading?: Line;
}

function bySpans(spans: readonly NamedSpan[], heading?: Line): AsideFields {
  const read = (line: Line): string[] => wordsByColumn(plainWords(line), spans).map(textOf);
  return { names: spans.map(({ name }) => name), read, spans, heading };
}

/** For lines that stand under headings of their own: a line of them, or columns that the rows leave blank. */
export function headedFields(
  lines: Line[],
  grid: Grid,
  heading: readonly Line[],
  isSecondLine: boolean,
): AsideFields | undefined {
  const fields = fieldsOf(lines);
  const texts = heading.filter(({ isRule }) => !isRule);
  const filled = grid.columns.filter(({ kind }) => kind !== 'empty');
  const covers = (line: Line): number => share(fields, (field) => line.words.some((word) => overlap(word, field) > 0));
  const merit = (line: Line): number => alignment(line, fields) + covers(line);
  const rowMerit = (line: Line): number =>
    alignment(line, filled) + share(filled, (column) => line.words.some((word) => overlap(word, column) > 0));
  // Words that each stand flush over a word of the lowest line are the upper halves of headings.
  const lowest = phrasesOf(texts.at(-1)?.words ?? []);
  const isStacked = ({ words }: Line): boolean =>
    phrasesOf(words).every((phrase) => lowest.some((under) => linesUp(phrase, under))) ||
    alignment({ words }, filled) === 1;
  const own = (isSecondLine ? texts.slice(1).reverse() : texts.slice(0, -1)).find(
    (line) => merit(line) >= 1.5 && merit(line) > rowMerit(line) && (isSecondLine || !isStacked(line)),
  );
  if (own) return bySpans(findColumns(lines, [own]), own);

  const blank = grid.columns.filter(({ kind }) => kind === 'empty');
  const [first] = blank;
  if (!first || share(lines, (line) => Math.abs(indentOf(line) - first.start) <= 3) < 0.8) return undefined;
  const used = blank.filter((column) => lines.some(({ words }) => words.some((word) => overlap(word, column) > 0)));
  // Each reaches to the next, since a name is longer than its heading.
  return bySpans(used.map((column, index) => ({ ...column, end: (used[index + 1]?.start ?? 1000) - 1 })));
}

/** For the further lines of a record that have no headings. */
export function unheadedFields(lines: Line[]): AsideFields {
  return bySpans(findColumns(lines, []));
}

interface Slot {
  label: string;
  part: number;
  piece?: 0 | 1;
}

/** For a group's heading. `isAbove` is for a line of the page heading, where much is the same on every page. */
export function labelledFields(lines: Line[], bare: ReadonlySet<string>, isAbove: boolean): AsideFields {
  const found = lines.flatMap((line) =>
    labelledOf(line, bare).flatMap(({ label, parts }) => parts.map((text, part) => ({ label, part, text }))),
  );
  const isAboutSubject = found.some(({ label }) => SUBJECT.test(label));
  const slots: Slot[] = [];
  const names: string[] = [];
  for (const instances of grouped(found, ({ label, part }) => `${part} ${label}`).values()) {
    const { label = '', part = 0 } = instances[0] ?? {};
    const texts = instances.map(({ text }) => text);
    const varies = new Set(texts).size > 1;
    const isOfRun = OF_THE_RUN.test(label) || texts.every((text) => /^[\d\s/.-]*\d:\d\d/.test(text));
    const followsCode =
      part === 1 && found.some((other) => other.label === label && other.part === 0 && /^\S*\d\S*$/.test(other.text));
    const isWanted = varies || (isAboutSubject && label !== '' && (part === 0 || followsCode));
    if (isAbove && (isOfRun || !isWanted)) continue;
    const subject = (label || 'Group').replace(/\s*(\bno|\bnr|nbr|number|code|\bid|#)\.?$/i, '') || label;
    const nameOfName = `${subject} ${subject === subject.toUpperCase() ? 'NAME' : 'Name'}`;
    const isFirst = !slots.some((slot) => slot.label === label);
    if (isFirst && !/addr|street|phone|term/i.test(label) && share(texts, codeAndName) >= 0.8) {
      slots.push({ label, part, piece: 0 }, { label, part, piece: 1 });
      names.push(label || subject, nameOfName);
    } else {
      slots.push({ label, part });
      names.push(
        !isFirst && part === 1 && share(texts, (text) => /\p{L}/u.test(text)) > 0.5 ? nameOfName : label || subject,
      );
    }
  }
  const read = (line: Line): string[] => {
    const labelled = labelledOf(line, bare);
    return slots.map(({ label, part, piece }) => {
      const { parts = [] } = labelled.find((other) => other.label === label) ?? {};
      const isLast = !isAbove && !slots.some((slot) => slot.label === label && slot.part > part);
      const text = (isLast ? parts.slice(part).join(' ') : parts[part]) ?? '';
      return piece === undefined ? text : (codeAndName(text) ?? [text, ''])[piece];
    });
  };
  return { names, read };
}

/** The first words of lines that are labels though they have no colon, as in "DEPARTMENT 10 SALES". */
export function bareLabelsOf(lines: readonly Line[]): Set<string> {
  const phrases = [...new Map(lines.map((line) => [textOf(plainWords(line)), plainWords(line)])).values()].filter(
    (words) => words.length > 1 && /^\p{L}+\.?$/u.test(words[0]?.text ?? ''),
  );
  const labels = new Set<string>();
  const wordAt = (words: (typeof phrases)[number], at: number): string => words[at]?.text.toUpperCase() ?? '';
  for (const [first, sharing] of grouped(phrases, (words) => wordAt(words, 0))) {
    const isCoded = sharing.every((words) =>
      /\d/.test(wordAt(words, 1) + (/^(NO|NR|#)/.test(wordAt(words, 1)) ? wordAt(words, 2) : '')),
    );
    const differ = new Set(sharing.map((words) => wordAt(words, 1) + wordAt(words, 2))).size > 1;
    const peers = lines.filter((line) => indentOf(line) === sharing[0]?.[0]?.start && phrasesOf(line.words).length > 0);
    const isUniversal = peers.every((line) => wordAt(plainWords(line), 0) === first);
    const isSubject = SUBJECT.test(first) || SUBJECT.test(textOf(sharing[0] ?? []));
    if (isSubject ? isCoded || differ : differ && (isCoded || (isUniversal && sharing.length > 2))) labels.add(first);
  }
  return labels;
}
