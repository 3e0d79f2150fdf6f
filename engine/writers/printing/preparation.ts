import type { Page } from '../../core/page/model.js';
import type { Site } from '../../core/site.js';
import type { Printing } from '../../render/impose/settings.js';
import { storedPages } from '../../spool/content/stored-pages.js';
import { Queues } from '../../spool/queues.js';
import { spanOf } from '../../spool/spooled-file.js';
import type { PrintData } from '../drivers/driver.js';
import { nextPageOf } from '../operator-messages.js';
import type { Printer } from '../printers/attributes.js';
import type { Attempt, Outcome } from '../route.js';
import { type CopyState, type WriterRecord, WriterStore } from '../writer-store.js';
import { fileSeparator, jobSeparator } from './own-pages.js';
import { isLaidOutHere, ownPages, printData, printingOf } from './print-data.js';
import { CHECK_ALIGNMENT, checkAlignment, LOAD_FORMS, loadForms, NEXT_JOB, nextJob } from './questions.js';

/** Prints a job that is not the file itself. */
export type PrintAside = (label: string, printing: Printing, data: (language: string) => PrintData) => Promise<Outcome>;

/** What a printer writer does before a copy: forms, separators and alignment. Each step is done once, and recorded. */
export class Preparation {
  private copy: CopyState;
  private readonly store: WriterStore;

  constructor(
    private readonly site: Site,
    private readonly attempt: Attempt,
    private readonly printer: Printer,
    private readonly printAside: PrintAside,
  ) {
    this.copy = attempt.writer.copy ?? { fileId: attempt.file.id, resumes: 0, steps: [] };
    this.store = site.use(WriterStore);
  }

  private isDone(step: string): boolean {
    return this.copy.steps.includes(step);
  }

  private replyTo(id: string): string | undefined {
    return this.copy.answer?.id === id ? this.copy.answer.reply : undefined;
  }

  private record(steps: string[], changes: Partial<WriterRecord> = {}): undefined {
    const { writer, file } = this.attempt;
    this.copy = { ...this.copy, steps: [...this.copy.steps, ...steps], answer: undefined };
    if (this.store.find(writer.name)?.fileId === file.id)
      this.store.update(writer.name, { ...changes, copy: this.copy });
  }

  /** Returns nothing when the copy may print. */
  async run(): Promise<Outcome | undefined> {
    return this.forms() ?? (await this.jobSeparators()) ?? (await this.fileSeparators()) ?? (await this.alignment());
  }

  /** How a line printer goes on from where the alignment check left it. It applies to one try. */
  takeContinuation(): Pick<Printing, 'firstPage' | 'startsOnNextForm'> {
    const { steps } = this.copy;
    const after = steps.find((step) => step.startsWith('after '));
    if (!after) return {};
    this.copy = { ...this.copy, steps: steps.filter((step) => step !== after) };
    this.record([]);
    return after === 'after I' ? { firstPage: { lines: 'rest', isAtFirstLine: true } } : { startsOnNextForm: true };
  }

  private forms(): Outcome | undefined {
    const { file, writer } = this.attempt;
    const loaded = this.store.loadedForm(this.printer.name);
    if (loaded === file.formType || this.isDone('forms')) return undefined;
    const reply = this.replyTo(LOAD_FORMS);
    const asks = writer.formMessages === '*INQMSG' || writer.formMessages === '*MSG';
    if (asks && !reply) return loadForms(file, this.printer.name, loaded);
    if (reply !== 'I') this.store.setLoadedForm(this.printer.name, file.formType);
    return this.record(reply === 'B' ? ['forms', 'skips alignment'] : ['forms']);
  }

  private async separators(page: Page, count: number): Promise<Outcome | undefined> {
    if (count === 0) return undefined;
    const { file, writer } = this.attempt;
    const chosen = writer.separatorDrawer === '*DEVD' ? this.printer.attributes.SEPDRAWER : writer.separatorDrawer;
    const { paper, ccsid, drawer } = printingOf(this.site, file, this.printer);
    const printing: Printing = { paper, ccsid, duplex: 'no', drawer: chosen === '*FILE' ? drawer : chosen };
    const pages = Array<Page>(count).fill(page);
    const outcome = await this.printAside('SEPARATOR', printing, (language) =>
      ownPages(pages, count, language, printing),
    );
    return outcome.kind === 'printed' ? undefined : outcome;
  }

  private async jobSeparators(): Promise<Outcome | undefined> {
    const { file, writer } = this.attempt;
    if (writer.lastJobId === file.jobId) return undefined;
    const { JOBSEP } = this.site.use(Queues).require(file.queue).attributes;
    if (JOBSEP === '*MSG' && !this.replyTo(NEXT_JOB)) return nextJob(file, this.printer.name);
    const page = jobSeparator(file, writer.name, this.site.clock.now());
    return (await this.separators(page, JOBSEP === '*MSG' ? 0 : JOBSEP)) ?? this.record([], { lastJobId: file.jobId });
  }

  private async fileSeparators(): Promise<Outcome | undefined> {
    const { file, writer } = this.attempt;
    const count = writer.fileSeparators === '*FILE' ? (file.extras.fileSeparators ?? 0) : writer.fileSeparators;
    if (count === 0 || this.isDone('separators')) return undefined;
    const page = fileSeparator(file, writer.name, this.site.clock.now());
    return (await this.separators(page, count)) ?? this.record(['separators']);
  }

  /** The form type and the length of its pages. */
  private async formOf(page: number): Promise<string> {
    const { file } = this.attempt;
    for await (const { height } of storedPages(this.site.db, spanOf(file, page, page)))
      return `${file.formType} ${height}`;
    return file.formType;
  }

  private async alignment(): Promise<Outcome | undefined> {
    const { file, writer } = this.attempt;
    const isFirstCopy = file.copiesLeft >= file.copies;
    const mayBeNeeded = {
      '*FILE': file.extras.align && isFirstCopy,
      '*FIRST': writer.alignedFor === undefined,
      '*WTR': true,
    };
    if (!mayBeNeeded[writer.align] || this.isDone('alignment')) return undefined;
    const first = nextPageOf(file);
    const alignedFor = await this.formOf(first);
    const reply = this.replyTo(CHECK_ALIGNMENT);
    const isAligned = this.isDone('skips alignment') || (writer.align === '*WTR' && writer.alignedFor === alignedFor);
    if (isAligned) return this.record(['alignment'], { alignedFor });
    if (reply === 'I' || reply === 'G') return this.record(['alignment', `after ${reply}`], { alignedFor });
    // Data that is passed on as it is has no first line that could be printed alone.
    const outcome = isLaidOutHere(this.site, file, this.printer) ? await this.printFirstLine(first, reply) : undefined;
    if (outcome && outcome.kind !== 'printed') return outcome;
    this.record([]);
    return checkAlignment(file, this.printer.name);
  }

  private printFirstLine(page: number, reply: string | undefined): Promise<Outcome> {
    const { file, signal } = this.attempt;
    const printing: Printing = {
      ...printingOf(this.site, file, this.printer),
      firstPage: { lines: 'first', isAtFirstLine: reply === 'R' },
      startsOnNextForm: reply === 'N',
    };
    return this.printAside('ALIGNMENT', printing, (language) =>
      printData(this.site, { file, language, printing, first: page, last: page, signal, warn() {} }),
    );
  }
}
