// The one model of a printed page. Lengths are in points (1/72 inch), from the top left corner.

export interface Font {
  family: 'mono' | 'sans' | 'serif';
  size: number;
  /** The width of one column, for fixed-pitch text. */
  pitch?: number;
}

/** Text in one style, on one line. It has a place on the paper and a place in the line-and-column view. */
export interface TextRun {
  text: string;
  x: number;
  /** The baseline. */
  y: number;
  /** Counted from 1, like `column`. */
  line: number;
  column: number;
  font: Font;
  bold: boolean;
  underline: boolean;
  /** Printed on top of other text. It shows on paper, but is no part of the line's text. */
  overprint?: boolean;
}

export interface Page {
  width: number;
  height: number;
  /** In reading order: by line, then by column. Only overprints overlap other runs. */
  runs: TextRun[];
}

export type Pages = AsyncIterable<Page> | Iterable<Page>;

export const POINTS_PER_INCH = 72;
