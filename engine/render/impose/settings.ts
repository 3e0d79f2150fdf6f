import type { QualifiedName } from '../../core/names.js';
import type { Graphic, Rotation, TextRun } from '../../core/page/model.js';

export type Paper = 'letter' | 'legal' | 'a4' | 'a3';

/** Where the corner of a page goes, in inches from the corner of the paper. */
export interface Margin {
  down: number;
  across: number;
}

/** An AFP overlay, and where its corner goes. */
export interface Overlay extends Margin {
  resource: QualifiedName;
}

/** An overlay, drawn at its place on a side. */
export interface Form {
  runs: TextRun[];
  graphics: Graphic[];
}

export interface Finishing {
  /** Counted from 1. */
  outputBin?: number;
  cornerStaple?: '*DEVD' | '*TOPLEFT' | '*TOPRIGHT' | '*BOTLEFT' | '*BOTRIGHT';
  edgeStitch?: '*DEVD' | '*LEFT' | '*TOP' | '*RIGHT' | '*BOT';
  saddleStitch?: true;
}

/** How pages are put on paper. What is absent is left to Greenbar or to the printer. */
export interface PrintSettings extends Finishing {
  /** With `cor`, every page is turned and reduced. When absent, each page's shape decides. */
  rotation?: Rotation | 'cor';
  pagesPerSide?: number;
  duplex?: 'no' | 'long-edge' | 'short-edge';
  /** Counted from 1. */
  drawer?: number | 'envelope';
  frontMargin?: Margin;
  backMargin?: Margin;
  frontOverlay?: Overlay;
  /** When absent, backs have the front's. With `null` they have none. */
  backOverlay?: Overlay | null;
  /** A line for the foot of each page. */
  printText?: string;
  /** Stands for a character that cannot be printed. With `false`, such a character is an error. */
  replacement?: string | false;
}

/** What the renderers for printers are told. */
export interface Printing extends PrintSettings {
  paper?: Paper;
  forms?: { front?: Form; back?: Form };
  /** The code page of a line printer. */
  ccsid?: number;
  /** While forms are lined up: which lines of the first page print, and whether the paper is already at the first. */
  firstPage?: { lines: 'first' | 'rest'; isAtFirstLine: boolean };
  /** A line printer begins with a form feed. */
  startsOnNextForm?: boolean;
  /** Shared between threads. Through it a writer has the document end after the present sheet: see STOP. */
  stop?: Int32Array;
}

/** The languages in which Greenbar says where on the paper each thing goes. */
export const LAID_OUT = ['pdf', 'pcl', 'ps'];

/** Width and height in points, upright. */
export const PAPER_SIZES: Record<Paper, readonly [number, number]> = {
  letter: [612, 792],
  legal: [612, 1008],
  a4: [595.28, 841.89],
  a3: [841.89, 1190.55],
};

export function isTwoSided({ duplex }: PrintSettings): boolean {
  return duplex === 'long-edge' || duplex === 'short-edge';
}

export function pagesPerSheet(settings: PrintSettings): number {
  return (settings.pagesPerSide ?? 1) * (isTwoSided(settings) ? 2 : 1);
}

/** Whether anything is said about where pages go on the paper. */
export function asksForLayout(settings: PrintSettings): boolean {
  const { rotation, pagesPerSide = 1, frontMargin, backMargin, frontOverlay, backOverlay } = settings;
  return (
    rotation !== undefined || pagesPerSide > 1 || Boolean(frontMargin ?? backMargin ?? frontOverlay ?? backOverlay)
  );
}
