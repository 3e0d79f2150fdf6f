import { documentOf, originalBytes } from '../../convert/documents.js';
import { pdfOf } from '../../convert/pdf/pdf-of.js';
import { Failure } from '../../core/messages.js';
import type { Pages } from '../../core/page/model.js';
import type { Site } from '../../core/site.js';
import { Jobs } from '../../jobs/jobs.js';
import { asksForLayout, LAID_OUT, PAPER_SIZES, type Printing } from '../../render/impose/settings.js';
import type { RenderSettings } from '../../render/renderer.js';
import { render } from '../../render/renderers.js';
import { readingOf } from '../../spool/content/stored-pages.js';
import { printedRange } from '../../spool/restart-page.js';
import { type SpooledFile, spanOf } from '../../spool/spooled-file.js';
import { printerLanguageOf } from '../../streams/printer-data.js';
import type { PrintData } from '../drivers/driver.js';
import type { Printer } from '../printers/attributes.js';
import { languageOf, paperOf } from '../printers/profile.js';

const ON_PAPER = ['pdf', 'pcl', 'ps', 'prn', 'txt'];

/** How a file is to be put on one printer's paper. */
export function printingOf(site: Site, { extras, jobId }: SpooledFile, { attributes }: Printer): Printing {
  const { rotation, pagesPerSide, duplex, drawer, frontMargin, backMargin, replacement } = extras;
  const printText = extras.printText ?? site.use(Jobs).find(jobId)?.attributes.printText;
  const ofFile = { rotation, pagesPerSide, duplex, drawer, frontMargin, backMargin, replacement, printText };
  const { frontOverlay, backOverlay, outputBin, cornerStaple, edgeStitch, saddleStitch } = extras;
  const finishing = { outputBin, cornerStaple, edgeStitch, saddleStitch };
  return { ...ofFile, frontOverlay, backOverlay, ...finishing, paper: paperOf(attributes), ccsid: attributes.CCSID };
}

/** The printer's own language, unless it has said that it takes others and not that. Plain text stands for `prn`. */
export function chosenLanguage({ attributes }: Printer, accepted: readonly string[] = []): string {
  const own = languageOf(attributes);
  const wanted = own === 'prn' && accepted.length > 0 ? 'txt' : own;
  const isRefused = wanted && ON_PAPER.includes(wanted) && accepted.length > 0 && !accepted.includes(wanted);
  return (isRefused ? undefined : wanted) ?? accepted[0] ?? 'pdf';
}

function settingsOf(printing: Printing, language: string): RenderSettings {
  if (!ON_PAPER.includes(language)) return {};
  const { paper = 'letter' } = printing;
  if (paper === 'letter' || paper === 'a4') return { printing, paper };
  return { printing, layout: { paper: [...PAPER_SIZES[paper]] } };
}

/** Pages that the writer makes itself, such as separators. A printer that takes data as it is gets them as text. */
export function ownPages(pages: Pages, count: number, language: string, printing: Printing): PrintData {
  const type = language === 'asis' ? 'prn' : language;
  const bytes = (): AsyncIterable<Uint8Array> => render(type, pages, { ...settingsOf(printing, type), warn() {} });
  return { language: type, isRendered: true, sides: count, skip: 0, bytes };
}

export interface DataRequest {
  file: SpooledFile;
  /** The name of a renderer, or `asis`. */
  language: string;
  printing: Printing;
  first: number;
  last: number;
  /** The name of a PDF option spec, or *NONE. */
  spec?: string;
  settings?: RenderSettings;
  signal: AbortSignal;
  onPage?(page: number): void;
  warn(text: string): void;
}

function passedThrough(site: Site, request: DataRequest, language: string, pages: number): PrintData {
  const { file, first, printing } = request;
  const range = printedRange(file);
  // The bytes hold every page, so sending them for a part of a burst report would print everyone's.
  if (file.span.count !== pages || range.first > 1 || range.last < pages) {
    throw new Failure('GBR2620', 'Only some of its pages are to print, and its data cannot be cut.', {
      cause: 'The data goes to this printer as it arrived.',
      remedy: 'Move the file to a printer for which Greenbar lays out the pages.',
    });
  }
  const { printText, replacement } = file.extras;
  if (asksForLayout(printing) || printText || replacement !== undefined)
    request.warn(
      'Its data was sent unchanged, so PAGRTT, MULTIUP, margins, overlays, PRTTXT and RPLUNPRT had no effect.',
    );
  const sides = language === 'pdf' && pages > 0 ? pages : undefined;
  return { language, isRendered: false, sides, skip: first - 1, bytes: () => originalBytes(site, file) };
}

function rendered(site: Site, request: DataRequest, language: string): PrintData {
  const { file, first, last, printing, signal, warn, spec = '*NONE' } = request;
  const span = spanOf(file, first, last);
  const settings = {
    ...settingsOf(printing, language),
    ...(spec !== '*NONE' && { layout: undefined }),
    ...request.settings,
  };
  const isLaidOut = LAID_OUT.includes(language);
  if (!isLaidOut && asksForLayout(printing))
    warn(`PAGRTT, MULTIUP, margins and overlays have no effect in this printer's language.`);
  async function* bytes(): AsyncGenerator<Uint8Array> {
    // With RPLUNPRT(*NO) a dry run finds a character that cannot be printed before any page has been.
    if (printing.replacement === false) {
      const dry = { ...settings, printing: { ...printing, stop: undefined } };
      for await (const _ of documentOf(site, file, language, { span, settings: dry, signal, warn() {} }));
    }
    const onPages = (pages: number): void => request.onPage?.(first + Math.max(0, pages - 1));
    const options = { span, settings, signal, warn, onPages };
    yield* language === 'pdf' && spec !== '*NONE'
      ? pdfOf(site, file, spec, options)
      : documentOf(site, file, language, options);
  }
  const sides = Math.ceil(span.count / (isLaidOut ? (printing.pagesPerSide ?? 1) : 1));
  return { language, isRendered: true, sides, skip: 0, bytes };
}

/** What a printer is sent for some pages of a file. */
export function printData(site: Site, request: DataRequest): PrintData {
  const { file, language, first, last } = request;
  const { options, pages } = readingOf(site.db, file.span.readingId);
  const own = printerLanguageOf(options);
  if (own === 'pdf' && pages > 0 && language !== 'asis') {
    if (!ON_PAPER.includes(language) || language === 'txt') return rendered(site, request, language);
    const isWhole = file.span.count === pages && first === 1 && last === pages;
    const printing = { paper: request.printing.paper };
    if (!isWhole || (request.spec ?? '*NONE') !== '*NONE')
      return { ...rendered(site, { ...request, printing, settings: { printing: undefined } }, own), isRendered: false };
  }
  if (own || language === 'asis' || pages === 0) return passedThrough(site, request, own ?? 'raw', pages);
  return rendered(site, request, language);
}

/** Whether Greenbar makes the pages, and does not pass the data on as it is. */
export function isLaidOutHere({ db }: Site, { span }: SpooledFile, printer: Printer): boolean {
  return (
    span.count > 0 && chosenLanguage(printer) !== 'asis' && !printerLanguageOf(readingOf(db, span.readingId).options)
  );
}

/** How many pages of the file each side of a job holds. */
export function pagesPerSideIn({ isRendered, language }: PrintData, printing: Printing): number {
  return isRendered && LAID_OUT.includes(language) ? (printing.pagesPerSide ?? 1) : 1;
}
