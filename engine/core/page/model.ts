// The one model of a printed page. Lengths are in points (1/72 inch), from the top left corner.

/** As #rrggbb. Where it is optional, none means black. */
export type Colour = string;

/** In degrees, clockwise. */
export type Rotation = 0 | 90 | 180 | 270;

export interface Font {
  family: 'mono' | 'sans' | 'serif';
  size: number;
  /** The width of one column, for fixed-pitch text. */
  pitch?: number;
  /** What the data stream calls it. */
  name?: string;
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
  italic?: boolean;
  colour?: Colour;
  /** About the point `x`, `y`. */
  rotation?: Rotation;
  /** How long the run is on paper, for text that has no pitch. A renderer's own font is stretched to it. */
  width?: number;
  /** Points added to each blank, as in a justified line. `width` includes them. */
  wordSpacing?: number;
  /** Points added after each character. `width` includes them. */
  letterSpacing?: number;
  /** Printed on top of other text. It shows on paper, but is no part of the line's text. */
  overprint?: boolean;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A filled rectangle: a line if it is thin, a background if it is not. */
export interface Rule extends Box {
  kind: 'rule';
  colour?: Colour;
}

/** Pixels, row by row from the top, each row filled out to a whole byte. */
export interface Bitmap {
  /** Equal for equal bitmaps, so that a document need hold only one of them. */
  key: string;
  columns: number;
  rows: number;
  /** In a `mask`, a 1 bit (a black CCITT pixel) is ink and the rest is clear. In `grey`, 0 is black. */
  colours: 'mask' | 'grey' | 'rgb' | 'cmyk';
  bitsPerComponent: number;
  /** `g3` is CCITT T.4 in one dimension, `g3-2d` in two, and `g4` is T.6. */
  compression: 'none' | 'jpeg' | 'g3' | 'g3-2d' | 'g4';
  data: Uint8Array;
  /** Every sample means its opposite. */
  isInverted?: boolean;
  /** One byte for each pixel, in which 0 is clear. */
  alpha?: Uint8Array;
}

/** A bitmap that is turned by `rotation` and then stretched to fill the box. */
export interface Image extends Box {
  kind: 'image';
  bitmap: Bitmap;
  rotation?: Rotation;
  /** The ink of a mask. */
  colour?: Colour;
  /** Nothing outside this is drawn. */
  clip?: Box;
  name?: string;
}

/** A bar code with its bars worked out, so that a renderer only has to fill them. */
export interface Barcode extends Box {
  kind: 'barcode';
  /** As people name it: "Code 128". */
  symbology: string;
  data: string;
  bars: Box[];
  colour?: Colour;
}

export interface Point {
  x: number;
  y: number;
}

/** Figures made of straight lines. Where filled figures overlap, they leave a hole. */
export interface Shape {
  kind: 'shape';
  figures: Point[][];
  fill?: Colour;
  stroke?: { colour: Colour; width: number; dashes?: number[] };
}

export type Graphic = Rule | Image | Barcode | Shape;

export interface Page {
  width: number;
  height: number;
  /** In reading order: by line, then by column. Only overprints overlap other runs. */
  runs: TextRun[];
  /** Painted in this order, beneath the text. */
  graphics?: Graphic[];
  /** The page was composed for a sheet of its own size, margins and all, so it needs no fitting to paper. */
  isComposed?: boolean;
  /** The overlays and page segments that were drawn into it. */
  included?: { kind: 'overlay' | 'page segment'; name: string; x: number; y: number }[];
}

export type Pages = AsyncIterable<Page> | Iterable<Page>;

export const POINTS_PER_INCH = 72;
