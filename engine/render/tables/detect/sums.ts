import type { Fit, Grid } from './grid.js';

const MOST_MARKS = 200;

/** Its digits and sign as a whole number. Within one column the decimal places are the same, so they can be left out. */
function unitsOf(text: string): number {
  let units = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) units = 10 * units + digit;
  }
  return /[-(<]|CR/.test(text) ? -units : units;
}

/** Adds up the rows, because the surest sign of a total is that it is one. */
export class Sums {
  private readonly sums: number[];
  private readonly measures: number[];
  private rows = 0;
  /** The sums as they were at each place where a group may have started. */
  private readonly marks: { rows: number; sums: number[] }[] = [];

  constructor(private readonly grid: Grid) {
    this.sums = grid.columns.map(() => 0);
    this.measures = grid.columns.flatMap(({ kind }, index) => (kind === 'measure' ? [index] : []));
    this.mark();
  }

  add({ cells, isRight }: Fit): void {
    this.rows++;
    for (const index of this.measures) {
      if (isRight[index]) this.sums[index] = (this.sums[index] ?? 0) + unitsOf(cells[index] ?? '');
    }
  }

  mark(): void {
    if (this.marks.at(-1)?.rows === this.rows) return;
    if (this.marks.length >= MOST_MARKS) this.marks.splice(1, 1);
    this.marks.push({ rows: this.rows, sums: [...this.sums] });
  }

  /** Whether the line's measures, or half of them, are the sums of at least so many rows just before it. */
  areGivenBy({ cells, isRight }: Fit, leastRows: number): boolean {
    const given = this.grid.columns
      .map(({ kind }, index) => ({
        index,
        units: kind === 'measure' && isRight[index] ? unitsOf(cells[index] ?? '') : 0,
      }))
      .filter(({ units }) => units !== 0);
    const largest = Math.max(...given.map(({ units }) => Math.abs(units)));
    return this.marks.some(({ rows, sums }) => {
      if (given.length === 0 || this.rows - rows < leastRows) return false;
      const right = given.filter(({ index, units }) => (this.sums[index] ?? 0) - (sums[index] ?? 0) === units);
      // Small numbers agree by chance, so the largest must be among them.
      return right.length >= given.length / 2 && right.some(({ units }) => Math.abs(units) === largest);
    });
  }
}
