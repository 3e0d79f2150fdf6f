import type { Bytes } from '../core/atomic-file.js';
import { completion, counted, Failure, type Message } from '../core/messages.js';
import type { Site } from '../core/site.js';
import type { Hints } from '../streams/format.js';
import { checkHints } from '../streams/formats.js';
import { checkSize } from './content/limits.js';
import { type PreparedReading, Readings, remarksOn } from './content/readings.js';
import { readingOf } from './content/stored-pages.js';
import { type Upload, upload } from './content/upload.js';
import { Queues } from './queues.js';
import { withQueueDefault } from './reading-params.js';
import { type NewFile, Spool } from './spool.js';
import { describeFile, type SpooledFile } from './spooled-file.js';

export interface Arrival {
  content: Upload;
  hints: Hints;
  file: NewFile;
  /** Runs in the transaction that creates the file, and throws to refuse it. */
  stored?(file: SpooledFile): void;
}

export function emptyInput(): Failure {
  return new Failure('GBR0603', 'The input is empty, so it has no pages and nothing was spooled.', {
    cause: 'Not one byte arrived.',
    remedy: 'Check the program or the file that it comes from.',
  });
}

/** Every way in ends here. When a method resolves, its files are durable and may be acknowledged. */
export class Receiving {
  constructor(private readonly site: Site) {}

  /** Takes bytes whose attributes are not known yet. `accept` or `discard` must follow. */
  upload(bytes: Bytes): Promise<Upload> {
    return upload(this.site.db, bytes, (size) => checkSize(this.site, size));
  }

  /** Makes spooled files of uploads, all of them or none. */
  async accept(arrivals: readonly Arrival[], signal?: AbortSignal): Promise<SpooledFile[]> {
    try {
      const prepared: { arrival: Arrival; reading: PreparedReading }[] = [];
      for (const arrival of arrivals) {
        const hints = withQueueDefault(arrival.hints, this.site.use(Queues).require(arrival.file.queue));
        prepared.push({ arrival, reading: await this.site.use(Readings).prepare(arrival.content, hints, signal) });
      }
      return await this.site.db.commit(() => prepared.map(({ arrival, reading }) => this.store(arrival, reading)));
    } catch (error) {
      for (const { content } of arrivals) content.discard();
      throw error;
    }
  }

  private store(arrival: Arrival, reading: PreparedReading): SpooledFile {
    const span = { readingId: reading.accept(), first: 1, count: reading.pages };
    const file = this.site.use(Spool).createAsPart(arrival.file, span, arrival.content.size);
    arrival.stored?.(file);
    return file;
  }

  /** Spools one file. Whatever can be refused without reading it is refused first. */
  async submit(bytes: Bytes, file: NewFile, hints: Hints = {}, signal?: AbortSignal): Promise<SpooledFile> {
    this.site.use(Queues).require(file.queue);
    checkHints(hints);
    const content = await this.upload(bytes);
    if (content.size === 0) throw emptyInput();
    const [spooled] = await this.accept([{ content, hints, file }], signal);
    return spooled as SpooledFile;
  }

  /** What to tell whoever submitted a file. */
  receiptFor(file: SpooledFile): Message[] {
    const { warnings, options } = readingOf(this.site.db, file.span.readingId);
    const extent =
      file.span.count > 0 ? counted(file.span.count, 'page') : `no pages that can be shown (${options.format})`;
    const text = `${describeFile(file)} is on ${file.queue.name} with id ${file.id}: ${extent}.`;
    return [completion('GBR0604', text), ...remarksOn({ warnings, options })];
  }
}
