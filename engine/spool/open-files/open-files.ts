import type { Bytes } from '../../core/atomic-file.js';
import { asFailure } from '../../core/explain.js';
import { Failure, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { MessageQueues, OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import type { Hints } from '../../streams/format.js';
import { checkHints } from '../../streams/formats.js';
import { Queues } from '../queues.js';
import { withQueueDefault } from '../reading-params.js';
import { emptyInput, Receiving } from '../receiving.js';
import { type NewFile, Spool } from '../spool.js';
import { describeFile, type SpooledFile } from '../spooled-file.js';
import { type Extent, GrowingReading } from './growing-reading.js';
import { PacedInput } from './paced-input.js';

/** Files that are on their queue, with the status OPN, while their data still arrives. */
export class OpenFiles {
  constructor(private readonly site: Site) {}

  /** Like `Receiving.submit`, but if the bytes come slowly the file can be seen and read meanwhile. */
  async submit(bytes: Bytes, file: NewFile, hints: Hints = {}, signal?: AbortSignal): Promise<SpooledFile> {
    const { site } = this;
    const receiving = site.use(Receiving);
    const queue = site.use(Queues).require(file.queue);
    checkHints(hints);
    const input = new PacedInput(bytes, site.clock, signal);
    try {
      const content = await receiving.upload(input.burst());
      if (content.size === 0) throw emptyInput();
      const arrival = input.hasEnded ? { hints, file } : { hints: { format: 'raw' }, file: { ...file, isOpen: true } };
      const [made] = (await receiving.accept([{ content, ...arrival }], signal)) as [SpooledFile];
      return made.isOpen ? await this.fill(made, input, withQueueDefault(hints, queue), signal) : made;
    } finally {
      input.close();
    }
  }

  private async fill(file: SpooledFile, input: PacedInput, hints: Hints, signal?: AbortSignal): Promise<SpooledFile> {
    const { db } = this.site;
    const spool = this.site.use(Spool);
    try {
      const reading = new GrowingReading(this.site, file.span.readingId, hints, signal);
      while (!input.hasEnded) {
        const extent = await reading.readOn();
        await db.commit(() => this.extend(file.id, reading, extent));
        await reading.append(input.burst());
      }
      const extent = await reading.readWhole();
      return await db.commit(() => spool.apply(this.extend(file.id, reading, extent).id, 'close', file.owner));
    } catch (error) {
      if (!spool.find(file.id)) throw deletedMeanwhile(file);
      this.abandon(file, asFailure(error).message);
      throw error;
    }
  }

  private extend(id: number, reading: GrowingReading, extent: Extent): SpooledFile {
    const spool = this.site.use(Spool);
    const { restartPage = 1, instalmentEnd } = spool.require(id).extras;
    const lastPrinted = instalmentEnd ?? restartPage - 1;
    const breaks = (): (number | undefined)[] =>
      [lastPrinted, lastPrinted + 1].map((page) => reading.startOf(page)?.offset);
    const before = lastPrinted > 0 ? breaks() : [];
    extent.store();
    // If the pages that have printed now break elsewhere, going on from the next could leave lines out.
    const hasMoved = breaks().some((offset, index) => before[index] !== undefined && offset !== before[index]);
    return spool.extend(id, extent, hasMoved);
  }

  /** Its sender was never told that it was accepted, and so still has it. A part of it must not pass for the whole. */
  private abandon(file: SpooledFile, cause: string): void {
    const { site } = this;
    site.db.transaction(() => {
      site.use(Spool).apply(file.id, 'delete', SYSTEM_OWNER);
      const printed = file.schedule === '*IMMED' ? ' Its first pages may have printed.' : '';
      const text = `${describeFile(file)} of ${file.owner} was cut off, and is removed.${printed}`;
      const message = warning('GBR2360', text, { cause, remedy: 'Have it sent again.' });
      site.use(MessageQueues).send(message, { queue: OPERATOR_QUEUE, sender: SYSTEM_OWNER });
    });
  }

  recover(): void {
    for (const file of this.site.use(Spool).select('is_open'))
      this.abandon(file, 'Greenbar stopped while it was arriving.');
  }
}

function deletedMeanwhile(file: SpooledFile): Failure {
  return new Failure('GBR2361', `${describeFile(file)} was deleted while it was still arriving.`, {
    cause: `DSPSPLTRL ID(${file.id}) shows who deleted it.`,
    remedy: 'Send it again if it is still wanted.',
  });
}
