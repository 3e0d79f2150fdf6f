import type * as PdfLib from 'pdf-lib';
import { decimals, type PdfFile, reference } from './file.js';

/** Something that was drawn once, and that any page can show. */
export interface Form {
  /** Draws it at its own size, with its top left corner at the origin. */
  operators: string;
  width: number;
  height: number;
}

/** Copies pages from another PDF into the file being written. What they share is copied once. */
export class ImportedPdf {
  private readonly copied = new Map<PdfLib.PDFRef, number>();
  private readonly waiting: [PdfLib.PDFRef, number][] = [];
  private readonly pages: PdfLib.PDFPage[];
  /** Whether a page had links, notes or form fields, which are not part of its picture. */
  hasLostAnnotations = false;

  private constructor(
    private readonly lib: typeof PdfLib,
    private readonly source: PdfLib.PDFDocument,
    private readonly file: PdfFile,
  ) {
    this.pages = source.getPages();
  }

  /** Throws an error whose message completes "… cannot be used: ". */
  static async open(bytes: Uint8Array, file: PdfFile): Promise<ImportedPdf> {
    const lib = await import('pdf-lib');
    let imported: ImportedPdf | undefined;
    try {
      const options = { ignoreEncryption: true, updateMetadata: false, throwOnInvalidObject: true };
      const source = await lib.PDFDocument.load(bytes, options);
      if (!source.isEncrypted) imported = new ImportedPdf(lib, source, file);
    } catch {
      if (!Buffer.from(bytes).includes('/Encrypt')) throw new Error('it is a damaged PDF');
    }
    if (!imported) throw new Error('it is an encrypted PDF');
    return imported;
  }

  private entriesOf(dictionary: PdfLib.PDFDict, without = ''): string {
    const entries = dictionary.entries().filter(([key]) => key.toString() !== without);
    return entries.map(([key, value]) => `${key} ${this.serialise(value)}`).join('');
  }

  private serialise(value: PdfLib.PDFObject | undefined): string {
    const { PDFArray, PDFDict, PDFHexString, PDFRef, PDFString, PDFPageLeaf } = this.lib;
    if (value instanceof PDFRef) {
      let number = this.copied.get(value);
      if (number === undefined) {
        number = this.file.reserve();
        this.copied.set(value, number);
        this.waiting.push([value, number]);
      }
      return reference(number);
    }
    // A reference to a page would bring every other page along, and some of them may be other people's.
    if (value === undefined || value instanceof PDFPageLeaf) return 'null';
    if (value instanceof PDFDict) return `<<${this.entriesOf(value)}>>`;
    if (value instanceof PDFArray)
      return `[${value
        .asArray()
        .map((item) => this.serialise(item))
        .join(' ')}]`;
    if (value instanceof PDFString || value instanceof PDFHexString) return this.file.bytes(value.asBytes());
    return value.toString();
  }

  private copyWaiting(): void {
    for (let next = this.waiting.pop(); next; next = this.waiting.pop()) {
      const [original, number] = next;
      const value = this.source.context.lookup(original);
      if (value instanceof this.lib.PDFStream) {
        this.file.encodedStream(this.entriesOf(value.dict, '/Length'), value.getContents(), number);
      } else {
        this.file.object(this.serialise(value), number);
      }
    }
  }

  private contentOf({ node }: PdfLib.PDFPage): Buffer {
    const { PDFArray, PDFRawStream, decodePDFRawStream } = this.lib;
    const contents = node.Contents();
    const parts = contents instanceof PDFArray ? contents.asArray() : [contents];
    const streams = parts
      .map((part) => this.source.context.lookup(part))
      .filter((part) => part instanceof PDFRawStream);
    return Buffer.concat(streams.flatMap((stream) => [decodePDFRawStream(stream).decode(), Buffer.from('\n')]));
  }

  /** Pages may share one list of resources. Those that this page never names stay behind. */
  private resourcesOf({ node }: PdfLib.PDFPage, content: Buffer): string {
    const { PDFDict, PDFName } = this.lib;
    const resources = node.Resources();
    if (!resources) return '';
    const names = new Set(content.toString('latin1').match(/\/[^\s/<>[\](){}%]+/g));
    const objects = resources.lookupMaybe(PDFName.of('XObject'), PDFDict)?.entries() ?? [];
    const used = objects.filter(([name]) => names.has(name.toString()) || name.toString().includes('#'));
    const entries = used.map(([name, value]) => `${name} ${this.serialise(value)}`).join('');
    return `${this.entriesOf(resources, '/XObject')}/XObject<<${entries}>>`;
  }

  /** A page, counted from 1, turned as it is meant to be seen. */
  page(number: number): Form {
    const page = this.pages[number - 1];
    if (!page) throw new Error(`it has no page ${number}`);
    this.hasLostAnnotations ||= (page.node.Annots()?.size() ?? 0) > 0;
    const { x, y, width, height } = page.getCropBox();
    const [right, top] = [x + width, y + height];
    const content = this.contentOf(page);
    const entries = `/Type/XObject/Subtype/Form/BBox[${decimals(x, y, right, top)}]`;
    const object = this.file.stream(`${entries}/Resources<<${this.resourcesOf(page, content)}>>`, content);
    this.copyWaiting();
    const turns = [
      [1, 0, 0, 1, -x, -top],
      [0, -1, 1, 0, -y, x],
      [-1, 0, 0, -1, right, y],
      [0, 1, -1, 0, top, -right],
    ];
    const quarters = ((Math.round(page.getRotation().angle / 90) % 4) + 4) % 4;
    const operators = `q ${decimals(...(turns[quarters] ?? []))} cm ${this.file.name('XObject', object)} Do Q\n`;
    return quarters % 2 === 0 ? { operators, width, height } : { operators, width: height, height: width };
  }
}
