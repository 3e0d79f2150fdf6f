import type { Symbology } from '../../core/page/barcode.js';
import type { Colour, Font } from '../../core/page/model.js';

export type PdfPermission = 'print' | 'copy' | 'change' | 'annotate';

/** AES-256. */
export interface PdfEncryption {
  /** Needed to open the document. With none, anyone can open it and only the permissions apply. */
  userPassword?: string;
  /** Lifts the permissions. With none, nothing does. */
  ownerPassword?: string;
  /** What someone with the user password may do. Everything when absent. */
  allow?: PdfPermission[];
}

/** A place in the line-and-column view. */
export interface TextPosition {
  line: number;
  column: number;
  length: number;
}

/** A form beneath the text: a PDF, a PNG or a JPEG. */
export interface PdfOverlay {
  name: string;
  bytes: Uint8Array;
  /** Which page of a PDF, from 1. */
  page: number;
  /** Its offset, in points. */
  across: number;
  down: number;
  /** Without one, a PDF keeps its size and an image is as large as the sheet allows. */
  width?: number;
}

export interface PdfBarcode extends TextPosition {
  symbology: Symbology;
  /** Its corner on the sheet, in points. Without one it stands where its text would have. */
  x?: number;
  y?: number;
  height: number;
  moduleWidth: number;
  /** Whether the data is written under the bars. */
  showsText: boolean;
}

/** How a PDF looks, beyond what its pages say. Lengths are in points. */
export interface PdfLayout {
  /** Width and height, upright, or the size of each page itself. It goes before `RenderSettings.paper`. */
  paper?: [number, number] | 'page';
  orientation?: 'portrait' | 'landscape';
  margins?: { top: number; right: number; bottom: number; left: number };
  /** `shrink` when absent. `page` also enlarges, and `width` heeds only the width. */
  fit?: 'shrink' | 'page' | 'width' | 'none';
  /** For fixed-pitch text, which keeps its columns. */
  font?: { family?: Font['family']; file?: { name: string; bytes: Uint8Array }; size?: number; isEmbedded?: boolean };
  bars?: { colour: Colour; lines: number };
  frontOverlay?: PdfOverlay;
  /** Gives each page a reverse side. */
  backOverlay?: PdfOverlay;
  watermark?: { text: string; colour: Colour; opacity: number };
  /** One for each level of the outline, the outermost first. */
  bookmarks?: (TextPosition & { label?: string })[];
  barcodes?: PdfBarcode[];
  author?: string;
  subject?: string;
  keywords?: string;
}
