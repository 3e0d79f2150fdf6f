// What the lines between the rows mean: the headings of groups, which are carried down, or more of the row before.

import { grouped } from '../../../core/grouped.js';
import { type AsideFields, bareLabelsOf, headedFields, labelledFields, unheadedFields } from './aside-fields.js';
import { labelledOf, plainWords } from './labels.js';
import { indentOf, isValue, keyOf, type Line, phrasesOf } from './lines.js';
import { likeness } from './shapes.js';
import { share } from './statistics.js';
import { type Aside, isSignpost, type Outline } from './walk.js';

export interface AsideKind extends AsideFields {
  key: string;
  /** Those of the sample. */
  lines: Line[];
  /** A `group` holds for the rows after it. A `sequel` belongs to the row before it. */
  use: 'group' | 'sequel';
  /** Tells a heading of this kind from a remark that only starts in the same column. */
  admits(aside: Aside): boolean;
}

/** The asides of a sample, in batches, with how many rows came before each batch. */
export interface Batch {
  asides: Aside[];
  rowsBefore: number;
}

interface Instance extends Aside {
  key: string;
  rowsBefore: number;
}

const startsWithCode = ({ line }: Aside): boolean => /\d/.test(plainWords(line)[0]?.text ?? '');

export class Asides {
  readonly kinds: AsideKind[] = [];
  private readonly bare: ReadonlySet<string>;
  /** How many lines each record has after its first. */
  private sequels = 0;
  /** For headings that look alike, how many levels of them stand before the first row. */
  private readonly levels = new Map<string, number>();

  constructor(
    private readonly outline: Outline,
    private readonly running: ReadonlySet<string>,
    batches: readonly Batch[],
    rows: number,
  ) {
    const all = batches.flatMap(({ asides }) => asides).filter(({ line }) => !isSignpost(line));
    this.bare = bareLabelsOf(
      all
        .filter((aside) => !this.isFixed(aside) || !aside.isAbove || /\d/.test(aside.line.words[1]?.text ?? ''))
        .map(({ line }) => line),
    );
    const opening = batches.filter(({ rowsBefore }) => rowsBefore === 0).flatMap(({ asides }) => asides);
    this.countSequels(all, opening, rows);
    for (const key of this.keysOf(opening)) {
      if (key?.startsWith('indent')) this.levels.set(key, (this.levels.get(key) ?? 0) + 1);
    }
    const instances = batches.flatMap(({ asides, rowsBefore }) => {
      const keys = this.keysOf(asides);
      return asides.flatMap((aside, index) => (keys[index] ? [{ ...aside, key: keys[index], rowsBefore }] : []));
    });
    const below = new Set(all.filter(({ isAbove }) => !isAbove).map(({ line }) => keyOf(line)));
    for (const [key, own] of grouped(instances, (instance) => instance.key)) {
      const isEcho = key.startsWith('above') && share(own, ({ line }) => below.has(keyOf(line))) > 0.5;
      const kind = isEcho ? undefined : this.kindOf(key, own, rows);
      if (kind && kind.names.length > 0) this.kinds.push(kind);
    }
  }

  /** The kind of each line of a batch, if it has one. */
  sort(asides: readonly Aside[]): (AsideKind | undefined)[] {
    const keys = this.keysOf(asides);
    return asides.map((aside, index) => this.kinds.find(({ key, admits }) => key === keys[index] && admits(aside)));
  }

  private isFixed({ line }: Aside): boolean {
    return this.running.has(keyOf(line));
  }

  /** Lines that come with most rows are part of them, unless the first row has one before it: then they lead. */
  private countSequels(all: readonly Aside[], opening: readonly Aside[], rows: number): void {
    const nth = (follows: number): Aside[] => all.filter((aside) => aside.follows === follows);
    const leader = opening.findLast(({ isAbove }) => !isAbove)?.line;
    const leads = (aside: Aside): boolean =>
      leader !== undefined && (likeness(leader)(aside.line) || indentOf(leader) === indentOf(aside.line));
    while (nth(this.sequels + 1).length >= Math.max(1, rows * 0.5) && share(nth(this.sequels + 1), leads) < 0.5)
      this.sequels++;
  }

  private keysOf(asides: readonly Aside[]): (string | undefined)[] {
    const seen = new Map<string, number>();
    const keyOfOne = (aside: Aside): string | undefined => {
      const { line, isAbove, follows } = aside;
      if (isSignpost(line)) return undefined;
      const labelled = labelledOf(line, this.bare);
      if (labelled[0]?.label) return `label ${labelled[0].label}`;
      if (follows > 0 && follows <= this.sequels) return `sequel ${follows}`;
      const label = labelled[1]?.label;
      if (isAbove && label) return `label ${label}`;
      if (isAbove && this.isFixed(aside)) return undefined;
      const [first, second] = plainWords(line);
      // A number is set flush right, so the name after it is what keeps its place.
      const isNumbered = first?.kind === 'integer' && second && second.start - first.end > 1;
      const key = isAbove ? 'above' : `indent ${isNumbered ? `0 ${second.start}` : first?.start}`;
      const level = seen.get(key) ?? 0;
      seen.set(key, level + 1);
      return level > 0 && (isAbove || level < (this.levels.get(key) ?? 0)) ? `${key} level ${level}` : key;
    };
    // Levels are counted from the rows upward.
    return asides.toReversed().map(keyOfOne).reverse();
  }

  private kindOf(key: string, own: readonly Instance[], rows: number): AsideKind | undefined {
    const lines = own.map(({ line }) => line);
    const isLabelled = key.startsWith('label');
    const isAbove = own.every((aside) => aside.isAbove);
    const isOpening = own[0]?.rowsBefore === 0;
    const { grid, heading } = this.outline;
    const headed = (isSecondLine: boolean): AsideFields | undefined =>
      isLabelled || isAbove ? undefined : headedFields(lines, grid, heading?.lines ?? [], isSecondLine);

    if (!isOpening && (key.startsWith('sequel') || (isLabelled && share(own, ({ follows }) => follows) >= 0.8))) {
      const fields = isLabelled ? labelledFields(lines, this.bare, false) : (headed(true) ?? unheadedFields(lines));
      const isFooting = own.every(({ rowsBefore }) => rowsBefore === rows) && rows > 1;
      return isFooting ? undefined : { ...fields, key, lines, use: 'sequel', admits: ({ follows }) => follows > 0 };
    }
    const leading = own.filter(({ rowsBefore, follows }) => rowsBefore < rows && !follows);
    if (!isOpening && !(leading.length >= Math.max(2, own.length * 0.8) && (isLabelled || !isAbove))) return undefined;

    const isSetOff = share(own, ({ follows }) => follows) < 0.3 && own.length > 2;
    const isCoded = !isLabelled && share(own, startsWithCode) >= 0.75;
    const admits = (aside: Aside): boolean =>
      isLabelled || !(isSentence(aside.line) || (isCoded ? !startsWithCode(aside) : isSetOff && aside.follows > 0));
    const admitted = own.filter((aside) => admits(aside) && aside.rowsBefore < rows).map(({ line }) => line);
    const isRecord =
      !isLabelled && !isAbove && share(lines, isTabular) > 0.8 && !lines.some(({ text }) => text.includes(': '));
    const fields =
      headed(false) ??
      (isRecord && lines.length > 2 ? unheadedFields(admitted) : labelledFields(admitted, this.bare, isAbove));
    return { ...fields, key, lines: admitted, use: 'group', admits };
  }
}

const isTabular = ({ words }: Line): boolean => phrasesOf(words).length > 2 && words.some(isValue);
const isSentence = ({ words }: Line): boolean => phrasesOf(words).some((phrase) => phrase.words.length > 8);
