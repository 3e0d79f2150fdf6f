import type { Pages } from '../core/page/model.js';
import type { Printing } from './impose/settings.js';
import type { LineDataSettings } from './line-data/render.js';
import type { PdfEncryption, PdfLayout } from './pdf/settings.js';
import type { TableSettings } from './tables/settings.js';

/** What can be asked of a renderer. It crosses to worker threads, so it is plain data. */
export interface RenderSettings {
  title?: string;
  /** For PDF only. */
  encryption?: PdfEncryption;
  layout?: PdfLayout;
  /** The PDF that the pages were read from. A PDF takes its pages from there, and not from their text. */
  original?: { bytes: Uint8Array; firstPage: number };
  /** The path on this machine of a font for CJK text. When absent the machine's own are tried, and with null none. */
  cjkFont?: string | null;
  paper?: 'letter' | 'a4';
  /** For TXT only: carriage controls, a code page or fixed-length records. */
  lineData?: LineDataSettings;
  /** How the pages are put on a printer's paper. */
  printing?: Printing;
  /** For XLSX, CSV, TSV, XML and JSON only. */
  table?: TableSettings;
}

export interface RenderOptions extends RenderSettings {
  /** Told of whatever could not be drawn. */
  warn(text: string): void;
}

/** Turns pages into a document, one page at a time. */
export type Renderer = (pages: Pages, options: RenderOptions) => AsyncIterable<Uint8Array>;
