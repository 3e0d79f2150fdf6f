import type { Session } from '../../cl/session.js';
import type { View } from '../../cl/views/view.js';
import type { Cancel } from '../../core/clock.js';
import { Failure, type Message } from '../../core/messages.js';
import { linesOf, textOf } from '../../core/page/lines.js';
import type { Page } from '../../core/page/model.js';
import { Workers } from '../../core/workers/pool.js';
import { mayUseFile } from '../authority.js';
import { remarksOn } from '../content/readings.js';
import { type Reading, readingOf, storedPages } from '../content/stored-pages.js';
import { Spool } from '../spool.js';
import { describeFile, type SpooledFile, spanOf } from '../spooled-file.js';
import { findTask, type Hit, type SearchTerms } from './find.js';
import { pagesTask } from './pages-task.js';
import { type ViewerOptions, viewerOptionsOf } from './viewer-options.js';

/** Where and how the viewer opens. A script always gets the whole file. */
export interface Opening {
  page?: number;
  find?: string;
  fold?: boolean;
}

const isOpen = (file: SpooledFile): boolean => file.isOpen;

export function requirePages(file: SpooledFile): void {
  if (file.span.count > 0 || isOpen(file)) return;
  throw new Failure('CPF3429', `${describeFile(file)} has no pages that Greenbar can show.`, {
    cause: 'It is empty, or its data is in a format that is kept and passed on as it is.',
    remedy: 'It can still be sent to a printer that understands it.',
  });
}

/** The pages of a spooled file, for a user who may read it. */
export class ReportView implements View {
  readonly title = 'Display Spooled File';

  private reading: Reading;

  constructor(
    public file: SpooledFile,
    private readonly session: Session,
    readonly opening: Opening = {},
  ) {
    this.reading = readingOf(session.site.db, file.span.readingId);
  }

  /** What was assumed, and what was wrong, when the file was read. */
  get remarks(): Message[] {
    return remarksOn(this.reading);
  }

  /** How many pages are worth asking for at once. */
  get pagesPerRead(): number {
    return this.isCostly ? 25 : 1;
  }

  /** A PDF is parsed whole for each read, which would keep other users waiting. */
  private get isCostly(): boolean {
    return this.reading.options.format === 'pdf';
  }

  get ccsid(): number {
    return this.reading.options.ccsid;
  }

  get isOpen(): boolean {
    return isOpen(this.file);
  }

  /** Announces each change of this file. */
  readonly changes = {
    listen: (listener: () => void): Cancel =>
      this.session.site.use(Spool).changed.listen(({ file }) => file.id === this.file.id && listener()),
  };

  /** Takes in pages that have been added, or a new reading. Returns false if the file has gone out of reach. */
  refresh(): boolean {
    const file = this.session.site.use(Spool).find(this.file.id);
    if (!file || !mayUseFile(this.session, file, 'read')) return false;
    this.file = file;
    this.reading = readingOf(this.session.site.db, file.span.readingId);
    return true;
  }

  viewerOptions(): ViewerOptions {
    return viewerOptionsOf(this.session);
  }

  pages(first?: number, last?: number): AsyncIterable<Page> {
    const { site } = this.session;
    const span = spanOf(this.file, first, last);
    return this.isCostly ? site.use(Workers).run(pagesTask, span) : storedPages(site.db, span);
  }

  /** The hits in order and, between them, the page that the search has reached. */
  search(terms: SearchTerms, signal: AbortSignal): AsyncIterable<Hit | number> {
    const { span, size } = this.file;
    return this.session.site
      .use(Workers)
      .run(findTask, { ...terms, span }, { bytes: this.isCostly ? undefined : size, signal });
  }

  async *rows(): AsyncGenerator<{ page: number; line: number; text: string }> {
    let page = 0;
    for await (const read of this.pages()) {
      page++;
      for (const [index, { text }] of linesOf(read).entries()) yield { page, line: index + 1, text };
    }
  }

  async *text(): AsyncGenerator<string> {
    let separator = '';
    for await (const page of this.pages()) {
      yield separator + textOf(page);
      separator = '\f';
    }
  }
}
