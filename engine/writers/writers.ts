import { Definitions } from '../cl/definitions/definitions.js';
import type { Topic } from '../core/events.js';
import { Failure } from '../core/messages.js';
import { formatQualified, type QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import { Queues, type WriterFacts } from '../spool/queues.js';
import { type FileChange, Spool } from '../spool/spool.js';
import { isWithWriter, RANK } from '../spool/status.js';
import { nextFile } from './next-file.js';
import { printers, queueOfPrinter } from './printers.js';
import { withdrawInquiries } from './replies.js';
import type { WriterKind } from './route.js';
import type { RunningAttempt } from './running-attempt.js';
import { retire, Writer } from './writer.js';
import { EMPTY_HANDED, type NewWriter, type WriterRecord, WriterStore } from './writer-store.js';

/** @compat IBM i's limit. */
const MOST_WRITERS_ON_A_QUEUE = 10;

/** When a writer stops: after the copy, at once, or at the end of the page. */
export type When = '*CNTRLD' | '*IMMED' | '*PAGEEND';

/** Starts, stops and wakes writers of every kind. It checks no authority: the commands do. */
export class Writers implements WriterFacts {
  readonly changed: Topic;
  private readonly kinds = new Map<string, WriterKind>();
  private readonly running = new Map<string, { writer: Writer; done: Promise<void> }>();
  private readonly store: WriterStore;
  private isRunning = false;

  constructor(private readonly site: Site) {
    this.store = site.use(WriterStore);
    this.changed = this.store.changed;
  }

  register(kind: WriterKind): void {
    this.kinds.set(kind.name, kind);
  }

  kindOf({ kind: name }: Pick<NewWriter, 'kind'>): WriterKind {
    const kind = this.kinds.get(name);
    if (!kind) throw new Error(`There is no kind of writer called ${name}`);
    return kind;
  }

  namesOn(queue: QualifiedName): string[] {
    return this.store.onQueue(queue).map(({ name }) => name);
  }

  currentPage(fileId: number): number | undefined {
    const attempt = this.attemptAt(fileId);
    return attempt?.confirmedPage ?? attempt?.page;
  }

  holdAtPageEnd(fileId: number, by: string): boolean {
    const attempt = this.attemptAt(fileId);
    if (!attempt) return false;
    this.store.update(attempt.writer.name, { holdAsked: { fileId, by } });
    this.site.db.afterCommit(() => attempt.stopAtPageEnd());
    return true;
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

  /** Why a writer cannot get through, while it cannot. */
  troubleOf(name: string): string | undefined {
    return this.running.get(name)?.writer.trouble;
  }

  attemptOf(name: string): RunningAttempt | undefined {
    return this.running.get(name)?.writer.attempt;
  }

  private attemptAt(fileId: number): RunningAttempt | undefined {
    return this.live().find(({ attempt }) => attempt?.file.id === fileId && !attempt.signal.aborted)?.attempt;
  }

  private live(): Writer[] {
    return [...this.running.values()].map(({ writer }) => writer);
  }

  /** Throws unless the queue can take this writer beside those that it has. */
  requireRoom(writer: Pick<NewWriter, 'name' | 'kind'>, queue: QualifiedName): void {
    const others = this.store.onQueue(queue).filter(({ name }) => name !== writer.name);
    const unlike = others.find((other) => this.kindOf(other).type !== this.kindOf(writer).type);
    if (!unlike && others.length < MOST_WRITERS_ON_A_QUEUE) return;
    const has = unlike ? `${unlike.name}, a writer of another kind` : `${others.length} writers already`;
    throw new Failure('CPF3305', `Output queue ${queue.name} has ${has}.`, {
      cause: `A queue takes up to ${MOST_WRITERS_ON_A_QUEUE} writers, all for printers or all remote.`,
      remedy: 'End one of them first.',
    });
  }

  /** While the site is not serving, the writer is only recorded, and runs when it next is. */
  start(writer: NewWriter): void {
    const other = this.store.find(writer.name) ?? (writer.device ? this.store.onDevice(writer.device) : undefined);
    if (other) {
      throw new Failure('CPF3310', `Writer ${other.name} is already started.`, {
        cause: `It serves ${other.queue.name}${other.device ? ` on ${other.device}. A printer has one writer` : ''}.`,
        remedy: 'End it first, with ENDWTR.',
      });
    }
    this.requireRoom(writer, writer.queue);
    this.store.add(writer);
    this.site.db.afterCommit(() => this.launch(writer));
  }

  /** Changes a writer's record, and has it look at that now. */
  update(name: string, changes: Partial<WriterRecord> = {}): void {
    this.store.update(name, changes);
    this.site.db.afterCommit(() => this.running.get(name)?.writer.nudge());
  }

  /** Returns whether the change was made at once. If not, the writer makes it when it falls due. */
  changeWhenDue(name: string, pending: NonNullable<WriterRecord['pending']>): boolean {
    const record = this.store.find(name);
    if (!record) return false;
    const hasWork = (): boolean =>
      nextFile(this.site, record, this.kindOf(record).routeOf(this.site, record)) !== undefined;
    const isDue = record.fileId === null && !record.heldBy && (pending.when === '*FILEEND' || !hasWork());
    this.update(name, isDue ? { ...pending.change, pending: undefined } : { pending });
    return isDue;
  }

  /** The command that starts a writer for a queue that is meant for one of another kind than a printer's. */
  starterOf(queue: QualifiedName): string | undefined {
    return [...this.kinds.values()].map((kind) => kind.starterOf?.(this.site, queue)).find(Boolean);
  }

  /** Returns whether the writer has stopped sending. If not, it stops when it was asked to. */
  async interrupt(name: string, when: When): Promise<boolean> {
    const writer = this.running.get(name)?.writer;
    if (!writer?.attempt) return true;
    if (when === '*PAGEEND') writer.attempt.stopAtPageEnd();
    if (when !== '*IMMED') return false;
    writer.attempt.stop();
    await writer.settled;
    return true;
  }

  /** Returns whether the writer has ended. If not, it ends when it was asked to. */
  async end(record: WriterRecord, when: When): Promise<boolean> {
    const running = this.running.get(record.name);
    if (!running && record.receipt === undefined) {
      retire(this.site, record);
      return true;
    }
    this.update(record.name, { isEnding: true });
    if (!running || !(await this.interrupt(record.name, when))) return false;
    await running.done;
    return true;
  }

  private launch(record: NewWriter): void {
    const { name } = record;
    if (!this.isRunning || this.site.stopping.aborted) return;
    const writer = new Writer(this.site, name, this.kindOf(record));
    // It starts on the next turn, so that it is listed by the time that it changes anything.
    const done = Promise.resolve()
      .then(() => writer.run())
      .finally(() => {
        if (this.running.get(name)?.writer === writer) this.running.delete(name);
        this.changed.announce();
      });
    this.running.set(name, { writer, done });
    this.site.background(`Writer ${name}`, () => done);
  }

  private wake(queue: QualifiedName): void {
    const name = formatQualified(queue);
    for (const writer of this.live()) {
      if (writer.watched === name) writer.wake();
    }
  }

  /** Runs in the transaction of every change to a file, so that no writer is left with a file that has gone. */
  followFile({ before, file }: FileChange): void {
    if (!before || !isWithWriter(before.status)) return;
    if (before.status === 'MSGW' && file.status !== 'MSGW') withdrawInquiries(this.site, `file:${file.id}`);
    const record = this.store.holding(file.id);
    if (!record) return;
    const attempt = this.attemptOf(record.name);
    if (isWithWriter(file.status)) {
      if (!attempt || file.extras.restartPage === before.extras.restartPage) return;
      attempt.isPageChosen = true;
    } else {
      const alignedFor = record.receipt === undefined ? record.alignedFor : '';
      this.update(record.name, { ...EMPTY_HANDED, copy: undefined, alignedFor });
      const lastPagePrinted = record.confirmedPage;
      if (lastPagePrinted !== undefined && file.status !== 'FIN')
        this.site.use(Spool).change(file.id, { extras: { restartPage: undefined, lastPagePrinted } }, record.name);
    }
    this.site.db.afterCommit(() => attempt?.stop());
  }

  /** Runs every started writer, until the site closes. */
  serve(): void {
    const { site } = this;
    site.use(Spool).changed.listen(({ before, file }) => {
      if (file.status === 'RDY' || file.status === 'HLD' || before?.isOpen || before?.status === 'MSGW')
        this.wake(file.queue);
    });
    site.use(Queues).heldOrReleased.listen((queue) => this.wake(queue));
    site.use(Definitions).changed.listen(({ name }) => {
      for (const writer of this.store.all()) {
        if ([writer.name, writer.device, writer.queue.name].includes(name))
          this.running.get(writer.name)?.writer.nudge();
      }
    });
    site.stopping.addEventListener('abort', () => {
      for (const writer of this.live()) {
        writer.nudge();
        writer.attempt?.stop();
      }
    });
    this.isRunning = true;
    for (const record of this.store.all()) this.launch(record);
  }
}
