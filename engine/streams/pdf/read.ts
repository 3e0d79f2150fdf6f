import { readBytes } from '../../core/bytes.js';
import type { Page } from '../../core/page/model.js';
import type { ReadPage, ReadRequest } from '../format.js';
import { type PlacedText, runsOf } from './layout.js';

type Unpdf = typeof import('unpdf');
type Document = Awaited<ReturnType<Unpdf['getDocumentProxy']>>;

/** The library needs the whole document in memory. */
const LARGEST_MEGABYTES = 256;
const LARGEST = LARGEST_MEGABYTES * 1024 * 1024;
const ERRORS_ONLY = 0;
const KEPT = 'It is kept as it came.';

function reasonFor(error: unknown, size: number): string {
  if (error instanceof Error && error.name === 'PasswordException') return 'it needs a password';
  return `it is damaged, or cut short at offset ${size}`;
}

async function open({ source, warn }: ReadRequest): Promise<Document | undefined> {
  const bytes = await readBytes(source, 0, LARGEST + 1);
  if (bytes.length > LARGEST) {
    warn(`The PDF is over ${LARGEST_MEGABYTES} MB, so its pages cannot be shown. ${KEPT}`);
    return undefined;
  }
  const { getDocumentProxy } = await import('unpdf');
  // A PJL header may stand before it.
  const data = new Uint8Array(bytes.subarray(Math.max(0, bytes.indexOf('%PDF-'))));
  try {
    const document = await getDocumentProxy(data, { verbosity: ERRORS_ONLY, isEvalSupported: false });
    if (!bytes.subarray(-4096).includes('%%EOF')) warn(`The PDF stops before its end, at offset ${bytes.length}.`);
    return document;
  } catch (error) {
    warn(`The PDF's pages cannot be shown: ${reasonFor(error, bytes.length)}. ${KEPT}`);
    return undefined;
  }
}

async function pageOf(document: Document, number: number): Promise<Page> {
  const page = await document.getPage(number);
  const viewport = page.getViewport({ scale: 1 });
  const texts: PlacedText[] = [];
  for (const item of (await page.getTextContent()).items) {
    if (!('str' in item) || item.str.trim() === '') continue;
    const [, , slant = 0, rise = 0, left = 0, base = 0] = item.transform as number[];
    const [x = 0, y = 0] = viewport.convertToViewportPoint(left, base) as number[];
    texts.push({ text: item.str, x, y, width: item.width, size: Math.hypot(slant, rise) });
  }
  page.cleanup();
  return { width: viewport.width, height: viewport.height, runs: runsOf(texts) };
}

/** The text of a PDF's pages, for the viewer and for search. A checkpoint's state is a page number. */
export async function* readPdf(request: ReadRequest): AsyncGenerator<ReadPage> {
  const document = await open(request);
  if (!document) return;
  try {
    for (let number = Number(request.from?.state ?? 1); number <= document.numPages; number++) {
      let page: Page = { width: 612, height: 792, runs: [] };
      try {
        if (!request.wantsStartsOnly) page = await pageOf(document, number);
      } catch {
        request.warn(`Page ${number} of the PDF is damaged, so its text cannot be shown.`);
      }
      yield { page, start: { offset: 0, state: number } };
    }
  } finally {
    await document.destroy();
  }
}
