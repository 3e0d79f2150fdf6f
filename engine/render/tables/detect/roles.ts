import type { Fit, Grid } from './grid.js';
import { indentOf, type Line } from './lines.js';
import { hasLabel } from './shapes.js';
import { Sums } from './sums.js';
import {
  COUNT,
  ENDS_AS_TOTAL,
  namesTotal,
  OPENING_BALANCE,
  PAGE_NUMBER,
  STARRED,
  STARTS_AS_TOTAL,
  TOTAL,
} from './vocabulary.js';

/** A `wrap` carries on the text of the row before it. An `aside` is anything else, such as a group's heading. */
export type Role = 'row' | 'wrap' | 'total' | 'aside';

/** What a table's lines have shown about themselves, beyond its columns. */
export interface Habits {
  /** Lines that fit the columns but have no values are the headings of groups. */
  hasBareGroups: boolean;
  /** Where the group headings start that stand before the first row. */
  groupIndents: ReadonlySet<number>;
  /** Rows have rules between them, so a rule announces no total. */
  isRuled: boolean;
}

/** What speaks for and against a line with measures being a total. */
interface Signs {
  /** What it has outside the measures. */
  label: string;
  /** It fills the columns that every row fills. */
  isKeyed: boolean;
  /** A blank line or a rule is next to it. */
  isSetOff: boolean;
  /** It has a code or a date where rows do. */
  hasFirmValue: boolean;
  endsInMeasure: boolean;
}

/** Says what each line of one table is. It must be shown them in their order. */
export class Roles {
  private readonly sums: Sums;
  private last: Role | undefined;
  /** What came between the last line that had a role and this one. */
  private between: 'rule' | 'heading' | 'margin' | undefined;
  private hasWrapped = false;
  /** The columns, other than measures, that every row fills. */
  private readonly keys: number[];
  private readonly hasFirmKey: boolean;

  constructor(
    private readonly grid: Grid,
    private readonly habits: Habits,
  ) {
    this.sums = new Sums(grid);
    this.keys = grid.columns.flatMap(({ kind, filled }, index) => (kind !== 'measure' && filled >= 0.9 ? [index] : []));
    this.hasFirmKey = this.keys.length > 2 || this.keys.some((index) => grid.columns[index]?.kind !== 'text');
  }

  /** A look ahead, which changes nothing. */
  isRow(line: Line | undefined): boolean {
    const fit = line && this.grid.fit(line);
    return fit?.fits === true && fit.values > 0;
  }

  passRule(): void {
    this.between ??= 'rule';
  }

  passMargin(): void {
    if (this.between !== 'heading') this.between = 'margin';
  }

  passHeading(): void {
    this.between = 'heading';
    this.sums.mark();
  }

  /** `isAtMargin` is for a line that may be the page's own heading or footing, and so does not end a row. */
  of(line: Line, isAtMargin: boolean): { role: Role; fit: Fit } {
    const fit = this.grid.fit(line);
    const role = this.decide(line, fit);
    if (role === 'aside' && (isAtMargin || PAGE_NUMBER.test(line.text))) {
      this.passMargin();
      return { role, fit };
    }
    if (role === 'row' && line.afterBlank) this.sums.mark();
    if (role === 'row') this.sums.add(fit);
    else if (role === 'wrap') this.hasWrapped = true;
    else this.sums.mark();
    this.last = role;
    this.between = undefined;
    return { role, fit };
  }

  private decide(line: Line, fit: Fit): Role {
    if (!(fit.fits && fit.values > 0 && this.isKeyed(fit)) && PAGE_NUMBER.test(line.text) && !namesTotal(line.text))
      return 'aside';
    if (this.isWrap(line, fit)) return 'wrap';
    // "ACCOUNT 1000  CASH   OPENING BALANCE  500.00" heads a group.
    const opening = fit.fits ? -1 : line.text.search(OPENING_BALANCE);
    if (opening > 0 && /\d/.test(line.text.slice(0, opening)) && !namesTotal(line.text.slice(0, opening)))
      return 'aside';
    if (this.isTotal(line, fit)) return 'total';
    if (!fit.fits) return this.nearly(fit);
    if (fit.values > 0) return !this.isKeyed(fit) && hasLabel(line) ? 'aside' : 'row';
    if (this.between === 'margin' && !fit.isRight[this.grid.first]) return 'aside';
    const filled = fit.isRight.filter(Boolean).length;
    const isGroup = this.habits.hasBareGroups && (line.afterBlank || this.last !== 'row');
    return filled >= 2 && !isGroup && !(hasLabel(line) && this.grid.hasValues) ? 'row' : 'aside';
  }

  /** A line with its keys and a measure is a row, even if a remark stands where some values should. */
  private nearly(fit: Fit): Role {
    return this.hasFirmKey && this.keys.length > 1 && fit.measures > 0 && this.isKeyed(fit) ? 'row' : 'aside';
  }

  private isKeyed({ isRight }: Fit): boolean {
    if (this.keys.length > 0 && this.keys.every((index) => isRight[index])) return true;
    const missing = this.keys.filter((index) => !isRight[index]);
    return missing.length <= (this.keys.length - 1) / 4 && !missing.includes(this.grid.first);
  }

  private isWrap(line: Line, { words, crosses, values }: Fit): boolean {
    if (values > 0) return false;
    const isOverPage = this.between === 'heading' && this.hasWrapped;
    const follows = isOverPage || (!this.between && (!line.afterBlank || (line.number === 1 && this.hasWrapped)));
    if (!follows || crosses || (this.last !== 'row' && this.last !== 'wrap') || /^\s*\*\*/.test(line.text))
      return false;
    const { columns, first, hasValues } = this.grid;
    const used = columns.filter((_, index) => words[index]?.length);
    const [opening] = used;
    if (!opening || used.some(({ kind }) => kind !== 'text') || this.habits.groupIndents.has(indentOf(line)))
      return false;
    const inset = indentOf(line) - opening.start;
    if (inset < 0 || inset > (hasLabel(line) ? 0 : 6)) return false;
    if (opening === columns[first]) return used.length === 1 && (hasValues || inset > 0);
    return hasValues || used.length < columns.length - 1 || used.length === 1;
  }

  private isTotal(line: Line, fit: Fit): boolean {
    const { text } = line;
    const { columns, first } = this.grid;
    const isKeyed = fit.fits && this.isKeyed(fit);
    if (fit.measures === 0) return !(isKeyed && this.keys.length > 1) && this.readsAsTotal(text);
    const last = fit.cells.findLastIndex(Boolean);
    const endsInMeasure = fit.isRight[last] === true && columns[last]?.kind === 'measure';
    // A group's code may happen to stand under a measure.
    if (!endsInMeasure && hasLabel(line) && !namesTotal(text.split(':')[0] ?? '')) return false;
    const isUnderRule =
      this.between === 'rule' && this.last !== 'total' && this.last !== 'aside' && !this.habits.isRuled;
    // A customer may be called TOTAL OIL. So a line that starts as a row does needs more than its name.
    const startsAsRow = fit.fits && fit.isRight[first] && columns[first]?.kind !== 'text';
    if ((isKeyed && this.hasFirmKey) || startsAsRow)
      return namesTotal(text) && (isUnderRule || this.sums.areGivenBy(fit, 1));

    const signs = {
      isKeyed,
      endsInMeasure,
      isSetOff: this.between === 'rule' || (line.afterBlank && line.number > 1) || line.beforeBlank,
      hasFirmValue: columns.some(({ kind }, index) => (kind === 'code' || kind === 'date') && fit.isRight[index]),
      label: fit.cells
        .filter((_, index) => columns[index]?.kind !== 'measure')
        .join(' ')
        .trim(),
    };
    return namesTotal(text) ? this.isNamedTotal(fit, signs) : isUnderRule || this.isUnnamedTotal(text, fit, signs);
  }

  /** For a line with nothing under the measures, such as "12 records printed". */
  private readsAsTotal(text: string): boolean {
    if (this.last === undefined || this.last === 'aside') return false;
    const isWithAmount = namesTotal(text) && /\d[.,]\d\d\W*$/.test(text);
    return isWithAmount || [COUNT, STARTS_AS_TOTAL, ENDS_AS_TOTAL].some((pattern) => pattern.test(text));
  }

  private isNamedTotal(fit: Fit, { label, isKeyed, isSetOff, hasFirmValue }: Signs): boolean {
    const saysNothingElse = !/\p{L}/u.test(label.replace(TOTAL, '').replace(/balance/i, ''));
    const isUnlikeRows = !fit.fits || (!isKeyed && !hasFirmValue);
    return saysNothingElse || isUnlikeRows || isSetOff || this.last === 'total' || this.sums.areGivenBy(fit, 1);
  }

  private isUnnamedTotal(
    text: string,
    fit: Fit,
    { label, isKeyed, isSetOff, hasFirmValue, endsInMeasure }: Signs,
  ): boolean {
    const followsTotal = this.last === 'total';
    if (!isKeyed && COUNT.test(text)) return true;
    if (STARRED.test(text) && !hasFirmValue && (!isKeyed || this.sums.areGivenBy(fit, 1))) return true;
    if (label === '' && this.keys.length > 0 && (isSetOff || followsTotal)) return true;
    if (isKeyed && !isSetOff) return false;
    if (followsTotal && endsInMeasure && this.hasFirmKey && !isKeyed && !hasFirmValue) return true;
    // A line that could be a row must be the sum of two, since two rows may well be equal.
    const leastRows = fit.fits && (isKeyed || hasFirmValue) ? 2 : 1;
    return (!hasFirmValue || !fit.fits || isSetOff) && this.sums.areGivenBy(fit, leastRows);
  }
}
