import type { Session } from '../../cl/session.js';
import type { View } from '../../cl/views/view.js';
import { Failure } from '../../core/messages.js';
import { linesOf, textOf } from '../../core/page/lines.js';
import type { Page } from '../../core/page/model.js';
import { Workers } from '../../core/workers/pool.js';
import { readingOf, storedPages } from '../content/stored-pages.js';
import { describeFile, type SpooledFile, spanOf } from '../spooled-file.js';
import { findTask, type Hit, type Place } from './find.js';

export function requirePages(file: SpooledFile): void {
  if (file.span.count > 0) return;
  throw new Failure('CPF3429', `${describeFile(file)} has no pages that Greenbar can show.`, {
    cause: 'It is empty, or its data is in a format that is kept and passed on as it is.',
    remedy: 'It can still be sent to a printer that understands it.',
  });
}

/** The pages of a spooled file, for a user who may read it. */
export class ReportView implements View {
  readonly title = 'Display Spooled File';

  constructor(
    readonly file: SpooledFile,
    private readonly session: Session,
  ) {}

  get warnings(): string[] {
    return readingOf(this.session.site.db, this.file.span.readingId).warnings;
  }

  pages(first?: number, last?: number): AsyncIterable<Page> {
    return storedPages(this.session.site.db, spanOf(this.file, first, last));
  }

  /** The hits after a place and, between them, the page that the search has reached. */
  find(text: string, after: Place, signal: AbortSignal): AsyncIterable<Hit | number> {
    const { span, size } = this.file;
    return this.session.site.use(Workers).run(findTask, { span, text, after }, { bytes: size, signal });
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
