import { Failure } from '../core/messages.js';
import type { Page } from '../core/page/model.js';
import type { Site } from '../core/site.js';
import { Workers } from '../core/workers/pool.js';
import type { Task } from '../core/workers/task.js';
import { LAID_OUT } from '../render/impose/settings.js';
import type { RenderSettings } from '../render/renderer.js';
import { render } from '../render/renderers.js';
import { storedBytes } from '../spool/content/chunks.js';
import { type PageSpan, readingOf, storedPages } from '../spool/content/stored-pages.js';
import { describeFile, type SpooledFile } from '../spool/spooled-file.js';
import { ASSEMBLED } from '../streams/assembled.js';
import { withForms } from './overlays.js';
import { cjkFontOf } from './pdf/cjk-font.js';
import { changesPdf, originalPdf } from './pdf/original.js';
import { systemDateOrder } from './tables/params.js';

interface RenderRequest {
  span: PageSpan;
  type: string;
  settings: RenderSettings;
  read?: Page[];
}

/** The next bytes of a document, with how many pages have been drawn and any new warnings. */
interface Piece {
  bytes: Uint8Array;
  pages: number;
  warnings: string[];
}

export const renderTask: Task<RenderRequest, Piece> = {
  moduleUrl: import.meta.url,
  name: 'renderTask',
  async *run({ span, type, settings, read }, { db }) {
    const reading = readingOf(db, span.readingId);
    if (type === 'pdf' && reading.options.format === 'pdf') {
      const source = storedBytes(db, reading.contentId);
      if (span.count === reading.pages && !changesPdf(settings)) {
        for await (const bytes of source.from(0)) yield { bytes, pages: span.count, warnings: [] };
        return;
      }
      settings = { ...settings, original: await originalPdf(source, span.first) };
    }
    let pages = 0;
    const warnings: string[] = [];
    if (settings.printing && LAID_OUT.includes(type))
      settings = { ...settings, printing: await withForms(db, settings.printing, (text) => warnings.push(text)) };
    async function* counting(): AsyncGenerator<Page> {
      for await (const page of read ?? storedPages(db, span)) {
        yield page;
        pages++;
      }
    }
    for await (const bytes of render(type, counting(), { ...settings, warn: (text) => warnings.push(text) })) {
      yield { bytes, pages, warnings: warnings.splice(0) };
    }
    if (warnings.length > 0) yield { bytes: new Uint8Array(), pages, warnings };
  },
};

export interface DocumentOptions {
  /** The whole file when absent. */
  span?: PageSpan;
  /** The pages of that span, from a caller who has read them already. */
  pages?: Page[];
  settings?: RenderSettings;
  signal?: AbortSignal;
  onPages?(pages: number): void;
  warn(text: string): void;
}

/** A spooled file as a document of one of the renderers' types, made off the main thread. */
export async function* documentOf(
  site: Site,
  file: SpooledFile,
  type: string,
  options: DocumentOptions,
): AsyncGenerator<Uint8Array> {
  const { span = file.span, signal, onPages, warn } = options;
  const table = { dateOrder: systemDateOrder(site), now: site.clock.now(), ...options.settings?.table };
  const settings = { title: file.extras.title ?? file.name, cjkFont: cjkFontOf(site), ...options.settings, table };
  for await (const piece of site
    .use(Workers)
    .run(renderTask, { span, type, settings, read: options.pages }, { bytes: file.size, signal })) {
    for (const text of piece.warnings) warn(text);
    onPages?.(piece.pages);
    yield piece.bytes;
  }
}

/** A burst part shares the bytes of the whole report, and a bundle's are no print data. Both must be rendered. */
export function hasOwnBytes({ db }: Site, file: SpooledFile, reading = readingOf(db, file.span.readingId)): boolean {
  const { pages, options } = reading;
  return options.format !== ASSEMBLED.format && (file.isOpen || file.span.count >= pages);
}

/** A file's content, exactly as it arrived. */
export async function* originalBytes(site: Site, file: SpooledFile): AsyncGenerator<Uint8Array> {
  const { db } = site;
  const reading = readingOf(db, file.span.readingId);
  if (!hasOwnBytes(site, file, reading)) {
    throw new Failure('GBR3216', `${describeFile(file)} has no data of its own to pass on as it is.`, {
      cause:
        "It is some pages of another report, or a bundle. The other report's data would show other people's pages.",
      remedy: 'Use a printer or a format that it is converted for, such as PDF.',
    });
  }
  yield* storedBytes(db, reading.contentId).from(0);
}
