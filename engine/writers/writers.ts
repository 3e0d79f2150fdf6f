import { Definitions } from '../cl/definitions/definitions.js';
import { Topic } from '../core/events.js';
import { Failure } from '../core/messages.js';
import { formatQualified, type QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import { MessageQueues } from '../jobs/message-queues.js';
import { Queues, type WriterFacts } from '../spool/queues.js';
import { type FileChange, Spool } from '../spool/spool.js';
import { RANK } from '../spool/status.js';
import { followReply } from './operator-messages.js';
import { printers, queueOfPrinter } from './printers.js';
import { Writer } from './writer.js';
import { type WriterRecord, WriterStore } from './writer-store.js';

/** @compat IBM i's limit. */
const MOST_WRITERS_ON_A_QUEUE = 10;

/** Starts and ends writers, and wakes them when their queues change. */
export class Writers implements WriterFacts {
  readonly changed = new Topic();
  private readonly running = new Map<string, { writer: Writer; done: Promise<void> }>();
  private readonly store: WriterStore;

  constructor(private readonly site: Site) {
    this.store = site.use(WriterStore);
  }

  namesOn(queue: QualifiedName): string[] {
    return this.store.onQueue(queue).map(({ name }) => name);
  }

  currentPage(fileId: number): number | undefined {
    return this.live().find(({ current }) => current?.fileId === fileId)?.current?.page;
  }

  queueOf(device: string): QualifiedName {
    return queueOfPrinter(this.site.use(Definitions).require(printers, device).name);
  }

  /** How many files the started writers have still to print. */
  filesToPrint(): number {
    const sql = `SELECT count(*) FROM spooled_files
      WHERE (queue_library, queue) IN (SELECT queue_library, queue FROM writers) AND rank <= ?`;
    return this.site.db.value<number>(sql, RANK.ready) ?? 0;
  }

  troubleOf(name: string): string | undefined {
    return this.running.get(name)?.writer.trouble;
  }

  private live(): Writer[] {
    return [...this.running.values()].map(({ writer }) => writer);
  }

  /** While the site is not serving, the writer is only recorded, and runs when it next is. */
  start(writer: Pick<WriterRecord, 'name' | 'device' | 'queue' | 'startedBy'>): void {
    const other = this.store.find(writer.name) ?? this.store.onDevice(writer.device);
    if (other) {
      throw new Failure('CPF3310', `Writer ${other.name} is already started.`, {
        cause: `It prints ${other.queue.name} on ${other.device}. A printer has one writer.`,
        remedy: 'End it first, with ENDWTR.',
      });
    }
    if (this.store.onQueue(writer.queue).length >= MOST_WRITERS_ON_A_QUEUE) {
      throw new Failure(
        'CPF3305',
        `Output queue ${writer.queue.name} has ${MOST_WRITERS_ON_A_QUEUE} writers already.`,
        {
          cause: 'That is the most that a queue can have.',
          remedy: 'End one of them first.',
        },
      );
    }
    this.store.add(writer);
    this.site.db.afterCommit(() => {
      if (this.site.isServing) this.launch({ ...writer, isEnding: false, fileId: null, receipt: null });
      this.changed.announce();
    });
  }

  /** Returns whether the writer has ended. If not, it ends after the copy that it is printing. */
  async end(record: WriterRecord, atOnce: boolean): Promise<boolean> {
    const running = this.running.get(record.name);
    if (running || record.fileId !== null) this.store.setEnding(record.name);
    else this.store.remove(record.name);
    this.changed.announce();
    if (!running) return record.fileId === null;
    const isPrinting = running.writer.current !== undefined;
    running.writer.nudge();
    if (atOnce) running.writer.stopCopy();
    if (isPrinting && !atOnce) return false;
    await running.done;
    return true;
  }

  private launch(record: WriterRecord): void {
    const writer = new Writer(this.site, record, this.changed);
    const done = writer.run().finally(() => {
      this.running.delete(record.name);
      this.changed.announce();
    });
    this.running.set(record.name, { writer, done });
    this.site.background(`Writer ${record.name}`, () => done);
  }

  private wake(queue: QualifiedName): void {
    for (const writer of this.live()) {
      if (formatQualified(writer.started.queue) === formatQualified(queue)) writer.wake();
    }
  }

  private onFileChange({ event, file }: FileChange): void {
    if (file.status === 'RDY') this.wake(file.queue);
    if (event === 'hold' || event === 'delete')
      this.live()
        .find(({ current }) => current?.fileId === file.id)
        ?.stopCopy();
  }

  /** Acts on replies that were stored just before a crash. */
  recover(): void {
    const { site } = this;
    for (const { library, name } of site.use(Queues).all()) {
      const where = "queue_library = ? AND queue = ? AND rank = ? AND status = 'MSGW'";
      for (const file of site.use(Spool).select(where, library, name, RANK.withWriter)) {
        const message = site.use(MessageQueues).latestAbout(`file:${file.id}`);
        if (message?.reply) followReply(site, message);
      }
    }
  }

  /** Runs every started writer, until the site closes. */
  serve(): void {
    const { site } = this;
    site.use(Spool).changed.listen((change) => this.onFileChange(change));
    site.use(Queues).heldOrReleased.listen((queue) => this.wake(queue));
    site.use(Definitions).changed.listen(({ type, name }) => {
      if (type === printers.type)
        this.live()
          .find(({ started }) => started.device === name)
          ?.nudge();
    });
    site.stopping.addEventListener('abort', () => {
      for (const writer of this.live()) {
        writer.nudge();
        writer.stopCopy();
      }
    });
    for (const record of this.store.all()) this.launch(record);
  }
}
