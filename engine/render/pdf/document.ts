import { counted } from '../../core/messages.js';
import { linesOf } from '../../core/page/lines.js';
import type { Page } from '../../core/page/model.js';
import { Bookmarks } from '../bookmarks.js';
import type { RenderOptions } from '../renderer.js';
import type { Placement } from '../sheet.js';
import { decimals, PdfFile, reference } from './file.js';
import { FontFiles, parseFont } from './font-files.js';
import { Fonts } from './fonts.js';
import { Graphics } from './graphics.js';
import type { Form } from './import.js';
import { writeOutline } from './outline.js';
import { loadOverlay, type Overlay } from './overlay.js';
import { PageStreams } from './page-streams.js';
import { isCutOff, placePage } from './placement.js';
import { bandsOf, barcodesOf, inFamily } from './restyle.js';
import type { PdfLayout } from './settings.js';
import { textOperators } from './text.js';
import { loadWatermark } from './watermark.js';

/** Something that went wrong on some pages. It is told once, at the end. */
interface Trouble {
  firstPage: number;
  pages: number;
}

/** One PDF while it is being written. Of each page it keeps only some numbers. */
export class PdfDocument {
  readonly file: PdfFile;
  readonly contents: PageStreams;
  private readonly layout: PdfLayout;
  private readonly tree: number;
  private readonly kids: number[] = [];
  private readonly fontFiles: FontFiles;
  private readonly fonts: Fonts;
  private readonly graphics: Graphics;
  private readonly outline: Bookmarks | undefined;
  private readonly watermark: ((width: number, height: number) => string) | undefined;
  private readonly troubles = new Map<string, Trouble>();
  private front: Overlay | undefined;
  private back: Overlay | undefined;
  private pageCount = 0;

  private constructor(private readonly options: RenderOptions) {
    this.layout = options.layout ?? {};
    const { font, bookmarks = [], watermark } = this.layout;
    this.file = new PdfFile(options.encryption);
    // An operator can stop a printer at the end of a page, so its pages must not be made far ahead.
    this.contents = new PageStreams(this.file, options.printing !== undefined);
    this.tree = this.file.reserve();
    this.fontFiles = new FontFiles(options.cjkFont);
    const own = font?.file && parseFont(font.file.name, font.file.bytes);
    this.fonts = new Fonts(this.file, this.fontFiles, own !== undefined || font?.isEmbedded === true, own);
    this.graphics = new Graphics(this.file);
    this.outline = bookmarks.length > 0 ? new Bookmarks(bookmarks) : undefined;
    this.watermark = watermark && loadWatermark(watermark, this.fontFiles, this.file);
  }

  static async begin(options: RenderOptions): Promise<PdfDocument> {
    const document = new PdfDocument(options);
    const { frontOverlay, backOverlay } = document.layout;
    document.front = frontOverlay && (await loadOverlay(frontOverlay, document.file));
    document.back = backOverlay && (await loadOverlay(backOverlay, document.file));
    return document;
  }

  private noteTrouble(text: string): void {
    const trouble = this.troubles.get(text) ?? { firstPage: this.pageCount, pages: 0 };
    trouble.pages++;
    this.troubles.set(text, trouble);
  }

  /** `operators` draw from the top left corner. */
  private addSheet({ width, height }: Pick<Placement, 'width' | 'height'>, operators: string): number {
    const { file } = this;
    const content = this.contents.add(`1 0 0 1 0 ${decimals(height)} cm\n${operators}`);
    const parts = `/Resources ${reference(file.resources)}/Contents ${reference(content)}`;
    const kid = file.object(
      `<</Type/Page/Parent ${reference(this.tree)}/MediaBox[0 0 ${decimals(width, height)}]${parts}>>`,
    );
    this.kids.push(kid);
    return kid;
  }

  private pageOperators(page: Page): string {
    const { font } = this.layout;
    const family = font?.file ? 'sans' : (font?.family ?? 'mono');
    this.fonts.prepareFor(page.runs);
    const runs = family === 'mono' ? page.runs : inFamily(page.runs, family, this.fonts);
    return this.graphics.operators(page.graphics) + textOperators(runs, this.fonts);
  }

  /** With a `picture` of the page, that is drawn, and the page's text serves only for bookmarks and bar codes. */
  add(read: Page, picture?: Form): void {
    const { bars, barcodes = [], fit } = this.layout;
    const page = picture ? { ...read, width: picture.width, height: picture.height, isComposed: true } : read;
    const sheet = placePage(page, this.options, this.front?.paper);
    const { width, height, left, top } = sheet;
    this.pageCount++;
    if ((fit === 'none' || fit === 'width') && isCutOff(page, sheet)) {
      this.noteTrouble('Text runs off the paper, which FIT(*SHRINK) would prevent');
    }
    const lines = this.outline || barcodes.length > 0 ? linesOf(page) : [];
    const coded = barcodesOf(page, lines, barcodes, sheet);
    for (const refusal of coded.refusals) this.noteTrouble(`No bar code was made from ${refusal}`);

    const scale = sheet.scale.toFixed(5);
    let operators = bars ? this.graphics.operators(bandsOf(page, bars, sheet)) : '';
    operators += this.front?.operators(width, height) ?? '';
    operators += `q ${scale} 0 0 ${scale} ${decimals(left, -top)} cm\n`;
    operators += `${picture?.operators ?? this.pageOperators({ ...page, runs: coded.runs })}Q\n`;
    operators += this.graphics.operators(coded.barcodes) + textOperators(coded.captions, this.fonts);
    operators += this.watermark?.(width, height) ?? '';
    const kid = this.addSheet(sheet, operators);
    this.outline?.note(lines, kid);
    if (this.back) this.addBack(this.back, sheet);
  }

  /** It is the same paper, turned the way that the form reads. */
  private addBack(back: Overlay, front: Placement): void {
    const [across, down] = back.paper ?? [front.width, front.height];
    const isTurned = across > down !== front.width > front.height;
    const [width, height] = isTurned ? [front.height, front.width] : [front.width, front.height];
    this.addSheet({ width, height }, back.operators(width, height));
  }

  private properties(): string {
    const { author: Author, subject: Subject, keywords: Keywords } = this.layout;
    const properties = Object.entries({ Producer: 'Greenbar', Title: this.options.title, Author, Subject, Keywords });
    return properties.map(([name, value]) => (value ? `/${name}${this.file.text(value)}` : '')).join('');
  }

  async end(): Promise<void> {
    const { file, kids, options } = this;
    await this.contents.writeAll();
    this.fonts.write();
    file.object(`<</Type/Pages/Count ${kids.length}/Kids[${kids.map(reference).join('\n')}]>>`, this.tree);
    const outline = writeOutline(file, this.outline?.top ?? []);
    const sides = this.back ? '/ViewerPreferences<</Duplex/DuplexFlipLongEdge>>' : '';
    file.end(`/Pages ${reference(this.tree)}${outline}${sides}`, this.properties());

    if (this.outline && !outline) options.warn('The PDF has no bookmarks: no page has text where BOOKMARK looks.');
    for (const [text, { firstPage, pages }] of this.troubles) {
      options.warn(
        `${text} (${pages === 1 ? `page ${firstPage}` : `${counted(pages, 'page')}, from page ${firstPage}`}).`,
      );
    }
    const complaint = this.fontFiles.complaint();
    if (complaint) options.warn(complaint);
  }
}
