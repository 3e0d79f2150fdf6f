import { Topic } from '../core/events.js';
import { Failure } from '../core/messages.js';
import { formatQualified, type QualifiedName } from '../core/names.js';
import type { Site } from '../core/site.js';
import type { SqlValue } from '../core/store/database.js';
import type { Memo } from '../core/store/memo.js';
import { profileDefaults } from '../jobs/job-attributes.js';
import { type Job, Jobs } from '../jobs/jobs.js';
import { columnsOf, newRow, type Stamped, type Unplaced } from './columns.js';
import { contentGone } from './content/chunks.js';
import { Readings } from './content/readings.js';
import type { PageSpan } from './content/stored-pages.js';
import { frontStamp, stampOf } from './order.js';
import type { OutputQueue } from './output-queues.js';
import { Queues } from './queues.js';
import { isWaiting, waitingStatus } from './readiness.js';
import { refusal } from './refusal.js';
import {
  type Attributes,
  describeFile,
  type Extras,
  loadFile,
  type SpooledFile,
  type StoredFile,
} from './spooled-file.js';
import { Stamps } from './stamps.js';
import { isWithWriter, RANK, rankOf, type SpoolEvent, type Status, TRANSITIONS } from './status.js';

export interface NewFile extends Partial<Attributes> {
  name: string;
  owner: string;
  queue: QualifiedName;
  /** The owner's QPRTJOB when absent. */
  job?: Job;
  hold?: boolean;
  /** For a file that was made at another site. */
  firstCreatedAt?: number;
  /** Who makes it, where that is not its owner. */
  by?: string;
  /** More of its data is to come. */
  isOpen?: boolean;
}

export interface FileChange {
  event: SpoolEvent | 'create' | 'change' | 'restore';
  /** Absent for a new file, and for one that is restored. */
  before?: SpooledFile;
  file: SpooledFile;
  /** The user or the writer that did it. */
  by: string;
  /** The save set that a restored file comes from. */
  savedIn?: string;
}

const CHANGEABLE_WHILE_PRINTING: readonly string[] = [
  'copies',
  'save',
  'restartPage',
  'lastPagePrinted',
  'instalmentEnd',
];

/** How far one file has come says nothing of a copy of it. */
const NOT_INHERITED: Extras = {
  restartPage: undefined,
  lastPagePrinted: undefined,
  instalmentEnd: undefined,
  wholePages: undefined,
  isHeldWithJob: undefined,
};

type Columns = Record<string, SqlValue>;

/** The one owner of spooled files' rows: nothing else changes a status. It checks no authority. */
export class Spool {
  /** Announced once a change is durable. */
  readonly changed = new Topic<FileChange>();
  private readonly recorders: ((change: FileChange) => void)[] = [];
  private withheld = 'FALSE';

  private readonly known: Memo<SpooledFile | undefined>;

  constructor(private readonly site: Site) {
    this.known = site.db.memo('spooled_files');
  }

  /** `recorder` runs inside the transaction of each change, for whatever must not be lost in a crash after it. */
  record(recorder: (change: FileChange) => void): void {
    this.recorders.push(recorder);
  }

  /** Keeps from all writers the ready files that meet `condition`, which is SQL over spooled_files. */
  withhold(condition: string): void {
    this.withheld += ` OR ${condition}`;
  }

  find(id: number): SpooledFile | undefined {
    return this.known.get(String(id), () => {
      const stored = this.site.db.get<StoredFile>('SELECT * FROM spooled_files WHERE id = ?', id);
      return stored && loadFile(stored);
    });
  }

  require(id: number): SpooledFile {
    const file = this.find(id);
    if (!file) throw contentGone();
    return file;
  }

  /** `where` is SQL over the columns of spooled_files. Give it a LIMIT unless it can match only a few. */
  select(where: string, ...values: SqlValue[]): SpooledFile[] {
    return this.site.db.all<StoredFile>(`SELECT * FROM spooled_files WHERE ${where}`, ...values).map(loadFile);
  }

  /** The file that a writer should take next: of any form type, or only of the one that is given. */
  nextReady(queue: QualifiedName, formType?: string): SpooledFile | undefined {
    const queues = this.site.use(Queues);
    // The limit is asked for here too, since a writer may look before files have been marked DFR.
    const limit = queues.pageLimitOf(queues.require(queue));
    const where = `queue_library = ? AND queue = ? AND rank = ? AND pages <= ? AND form_type = coalesce(?, form_type)
      AND NOT (${this.withheld}) ORDER BY priority, stamp, id LIMIT 1`;
    return this.select(where, queue.library, queue.name, RANK.ready, limit, formType ?? null)[0];
  }

  /** Makes a file of some pages of a reading. */
  create(request: NewFile, span: PageSpan, size: number): SpooledFile {
    return this.site.db.transaction(() => this.createAsPart(request, span, size));
  }

  /** The same, without a savepoint. Call it in a transaction that fails if it does. */
  createAsPart(request: NewFile, span: PageSpan, size: number): SpooledFile {
    const { clock } = this.site;
    const jobs = this.site.use(Jobs);
    const { name, owner, isOpen = false, priority = 5, formType = '*STD', userData = '', copies = 1 } = request;
    const { save = false, schedule = '*FILEEND', expiresOn = null } = request;
    const queue = this.site.use(Queues).require(request.queue);
    const job = request.job ?? jobs.printJobOf(owner);
    const ofJob = {
      userPrintInfo: profileDefaults(this.site, owner).USRPRTI || undefined,
      jobDate: job.attributes.date ?? undefined,
    };
    const extras = Object.assign(ofJob, request.extras, NOT_INHERITED);
    const file = {
      name,
      owner,
      queue,
      priority,
      formType,
      userData,
      copies,
      save,
      schedule,
      expiresOn,
      extras,
      isOpen,
      span,
      size,
      jobId: job.id,
      number: jobs.nextFileNumber(job),
      copiesLeft: copies,
      createdAt: request.firstCreatedAt ?? clock.now(),
    };
    const status = request.hold ? 'HLD' : waitingStatus(this.site, file, queue);
    return this.publish({ event: 'create', file: this.insert(null, file, job, status), by: request.by ?? owner });
  }

  /** Keeps an id, by default the next, from ever being given to a new file. */
  reserveId(id?: number): number {
    const { db } = this.site;
    const last = db.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'spooled_files'");
    const reserved = id ?? (last ?? 0) + 1;
    if (last === undefined) db.run("INSERT INTO sqlite_sequence VALUES ('spooled_files', ?)", reserved);
    else if (reserved > last) db.run("UPDATE sqlite_sequence SET seq = ? WHERE name = 'spooled_files'", reserved);
    return reserved;
  }

  /** Puts a deleted or saved file back, with its id. If its job has been forgotten, it joins its owner's QPRTJOB. */
  restore(file: SpooledFile, wanted: 'RDY' | 'HLD' | 'SAV', by: string, savedIn?: string): SpooledFile {
    const { db } = this.site;
    return db.transaction(() => {
      const jobs = this.site.use(Jobs);
      const queue = this.site.use(Queues).require(file.queue);
      const job = jobs.find(file.jobId) ?? jobs.printJobOf(file.owner);
      const number = job.id === file.jobId ? file.number : jobs.nextFileNumber(job);
      const placed = { ...file, queue, jobId: job.id, number };
      const status = wanted === 'RDY' ? waitingStatus(this.site, placed, queue) : wanted;
      const restored = this.insert(file.id, { ...placed, isOpen: false }, job, status);
      return this.publish({ event: 'restore', file: restored, by, savedIn });
    });
  }

  /** Without an id, it gets the next. */
  private insert(id: number | null, file: Unplaced, job: Job, status: Status): SpooledFile {
    const row = newRow(id, file, job, status, this.stamps(file, file.queue));
    const stored = Object.assign(row, { id: this.site.db.insert('spooled_files', row) });
    this.site.use(Readings).retain(file.span.readingId);
    return loadFile(stored);
  }

  /** Moves a file to its next status, or refuses with the reason. */
  apply(id: number, event: SpoolEvent, by: string): SpooledFile {
    const { db } = this.site;
    return db.transaction(() => {
      const before = this.require(id);
      const status = TRANSITIONS[before.status][event];
      if (!status) throw refusal(this.site, before, event);
      if (status === 'FIN') {
        db.run('DELETE FROM spooled_files WHERE id = ?', id);
        // Recorders come first, so that one of them can keep the reading.
        const finished = this.publish({ event, before, file: { ...before, status }, by });
        this.site.use(Readings).release(before.span.readingId);
        return finished;
      }
      const isOpen = before.isOpen && event !== 'close';
      const columns = this.placed(before, isOpen === before.isOpen ? before : { ...before, isOpen }, status);
      if (isOpen !== before.isOpen) columns.is_open = Number(isOpen);
      // @compat A saved file prints once when it is released, however many copies it had.
      if (event === 'save') Object.assign(columns, { copies: 1, copies_left: 1 });
      return this.publish({ event, before, file: this.update(id, columns), by });
    });
  }

  /** Counts one copy as printed. After the last, the file is finished or saved. */
  copyPrinted(id: number, by: string): SpooledFile {
    return this.site.db.transaction(() => {
      const before = this.require(id);
      if (before.copiesLeft <= 1) return this.apply(id, before.save ? 'save' : 'finish', by);
      return this.publish({
        event: 'change',
        before,
        file: this.update(id, { copies_left: before.copiesLeft - 1 }),
        by,
      });
    });
  }

  /** Changes attributes, all of them or none. `extras` are merged into those that the file has. */
  change(id: number, changes: Partial<Attributes>, by: string): SpooledFile {
    return this.site.db.transaction(() => {
      const before = this.require(id);
      const { extras, ...others } = changes;
      if (
        isWithWriter(before.status) &&
        Object.keys({ ...others, ...extras }).some((key) => !CHANGEABLE_WHILE_PRINTING.includes(key))
      ) {
        throw new Failure('CPF3341', `${describeFile(before)} not changed: a writer has it.`, {
          cause: 'While a file prints, only COPIES, RESTART and SAVE can change.',
          remedy: 'Hold the file, change it, and release it.',
        });
      }
      const queue = this.site.use(Queues).require(changes.queue ?? before.queue);
      const after = { ...before, ...changes, queue, extras: { ...before.extras, ...changes.extras } };
      const columns: Columns = { ...columnsOf(after), ...this.placed(before, after, before.status) };
      if (changes.copies !== undefined) columns.copies_left = changes.copies;
      const isMoved = formatQualified(queue) !== formatQualified(before.queue);
      const hasNewTurn = queue.attributes.SEQ === '*JOBNBR' && after.schedule !== before.schedule;
      if (isMoved || hasNewTurn) Object.assign(columns, this.stamps(after, queue));
      return this.publish({ event: 'change', before, file: this.update(id, columns), by });
    });
  }

  /** Gives a file the pages of another reading of its bytes. A page range is dropped if their number changes. */
  replacePages(id: number, span: PageSpan, by: string): SpooledFile {
    const readings = this.site.use(Readings);
    return this.site.db.transaction(() => {
      const before = this.require(id);
      const { firstPageToPrint, lastPageToPrint, ...unranged } = before.extras;
      const after = { ...before, span, extras: span.count === before.span.count ? before.extras : unranged };
      const pages = { reading_id: span.readingId, first_page: span.first, pages: span.count };
      const file = this.update(id, { ...columnsOf(after), ...this.placed(before, after, before.status), ...pages });
      readings.retain(span.readingId);
      this.publish({ event: 'change', before, file, by });
      readings.release(before.span.readingId);
      return file;
    });
  }

  /** For an open file that has grown. With `startsAgain`, what has printed of it no longer counts. */
  extend(id: number, grown: { pages: number; wholePages: number; size: number }, startsAgain: boolean): SpooledFile {
    return this.site.db.transaction(() => {
      const before = this.require(id);
      const extras = { ...before.extras, wholePages: grown.wholePages };
      if (startsAgain) Object.assign(extras, { restartPage: undefined, instalmentEnd: extras.instalmentEnd && 0 });
      const after = { ...before, extras, span: { ...before.span, count: grown.pages } };
      const columns = { ...columnsOf(after), ...this.placed(before, after, before.status) };
      const file = this.update(id, { ...columns, pages: grown.pages, size: grown.size });
      return this.publish({ event: 'change', before, file, by: before.owner });
    });
  }

  /** Puts a file before all the others of its status. @compat That gives it priority 1. */
  moveToFront(id: number, by: string): SpooledFile {
    return this.reorder(id, by, ({ queue }) => ({ priority: 1, stamp: frontStamp(this.site.db, queue) }));
  }

  /** For when its job's priority changes. @compat Unlike CHGSPLFA OUTPTY, that sends it to the back of a *FIFO line. */
  followJobPriority(id: number, priority: number, by: string): SpooledFile {
    return this.reorder(id, by, (file) => ({
      priority,
      ...this.stamps(file, this.site.use(Queues).require(file.queue)),
    }));
  }

  private reorder(id: number, by: string, place: (file: SpooledFile) => Columns): SpooledFile {
    return this.site.db.transaction(() => {
      const before = this.require(id);
      if (isWithWriter(before.status)) throw refusal(this.site, before, 'review');
      return this.publish({ event: 'change', before, file: this.update(id, place(before)), by });
    });
  }

  /** The status and the place of a file that is to have that status, or whatever it must wait for first. */
  private placed(before: SpooledFile, after: SpooledFile, wanted: Status): Columns {
    if (!isWaiting(wanted)) return { status: wanted, rank: rankOf(wanted) };
    const queue = this.site.use(Queues).require(after.queue);
    const status = waitingStatus(this.site, after, queue);
    // @compat Becoming ready sends a file to the back of its priority. Coming back from a writer or from DFR does not.
    const joinsLine = rankOf(before.status) === RANK.other && rankOf(status) !== RANK.other;
    return { status, rank: rankOf(status), ...(joinsLine ? this.stamps(after, queue) : {}) };
  }

  private update(id: number, columns: Record<string, SqlValue>): SpooledFile {
    const assignments = Object.keys(columns).map((column) => `${column} = ?`);
    this.site.db.run(`UPDATE spooled_files SET ${assignments.join(', ')} WHERE id = ?`, ...Object.values(columns), id);
    return this.require(id);
  }

  private stamps(file: Pick<SpooledFile, 'jobId' | 'schedule'>, queue: OutputQueue): Stamped {
    const stamp = this.site.use(Stamps).next();
    return { ready_stamp: stamp, stamp: stampOf(queue.attributes.SEQ, file, stamp) };
  }

  private publish(change: FileChange): SpooledFile {
    for (const recorder of this.recorders) recorder(change);
    this.site.db.afterCommit(() => this.changed.announce(change));
    return change.file;
  }
}
