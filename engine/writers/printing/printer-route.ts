import { Definitions } from '../../cl/definitions/definitions.js';
import type { Site } from '../../core/site.js';
import { isTwoSided, type Printing, pagesPerSheet } from '../../render/impose/settings.js';
import { mayUseFile } from '../../spool/authority.js';
import { hasInstalment } from '../../spool/open-files/instalments.js';
import { printedRange } from '../../spool/restart-page.js';
import { Spool } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import type { Driver, Followed, PrintData } from '../drivers/driver.js';
import { driverFor } from '../drivers/drivers.js';
import { nextPageOf } from '../operator-messages.js';
import type { Printer } from '../printers/attributes.js';
import { printers } from '../printers.js';
import type { Attempt, Outcome, Policy, Route, WriterKind } from '../route.js';
import { type WriterRecord, WriterStore } from '../writer-store.js';
import { noticingPageEnd, stopFlagFor } from './page-end.js';
import { Preparation, type PrintAside } from './preparation.js';
import { chosenLanguage, isLaidOutHere, pagesPerSideIn, printData, printingOf } from './print-data.js';

/** One job at the printer. It is the writer's receipt, so it holds all that is needed to follow it after a restart. */
interface Job {
  uri: string;
  first: number;
  /** 0 where the pages cannot be counted. */
  last: number;
  /** Whether the copy goes on after this job. */
  isPartial: boolean;
  pagesPerSide: number;
  sidesPerSheet: number;
  /** The driver's own. */
  receipt?: string;
}

/** The way from a writer to its printer. */
class PrinterRoute implements Route {
  readonly policy: Partial<Policy>;
  readonly loadedForm: string;
  private readonly driver: Driver;
  private readonly uri: URL;
  /** A folder has no paper, and so no forms, separators or ends of pages. */
  private readonly isFolder: boolean;

  constructor(
    private readonly site: Site,
    private readonly writer: WriterRecord,
    private readonly printer: Printer,
  ) {
    ({ driver: this.driver, uri: this.uri } = driverFor(printer));
    this.isFolder = this.uri.protocol === 'file:';
    this.policy = { mostResumes: printer.attributes.RESUMES, asksWhenStalled: printer.attributes.PRTERRMSG === '*INQ' };
    this.loadedForm = site.use(WriterStore).loadedForm(printer.name);
  }

  /** The queue may have been restricted, or the user's authority taken away, since the choice was made. */
  objectionTo(file: SpooledFile): string | undefined {
    const user = this.writer.chosenBy;
    if (!user || mayUseFile({ site: this.site, user }, file, 'read')) return undefined;
    return `${user} chose its printer, and may no longer read ${file.queue.name}.`;
  }

  takesOpen(file: SpooledFile): boolean {
    const isWholeSheets = pagesPerSheet(file.extras) === 1;
    return !this.isFolder && isWholeSheets && isLaidOutHere(this.site, file, this.printer) && hasInstalment(file);
  }

  private followed(attempt: Attempt, job: Job): Followed {
    const { site, printer, uri } = this;
    const confirm = (sides: number): void => {
      // A sheet that has only its front is printed again whole, or every later page would be on the wrong side.
      const page = job.first - 1 + (sides - (sides % job.sidesPerSheet)) * job.pagesPerSide;
      const isAll = job.last > 0 && job.first - 1 + sides * job.pagesPerSide >= job.last;
      if (isAll || page >= job.first) attempt.confirm(isAll ? job.last : page);
    };
    const handOver = (receipt: string): void => attempt.handOver(JSON.stringify(Object.assign(job, { receipt })));
    return { ...attempt, site, printer, uri, jobName: `${attempt.file.name} #${attempt.file.id}`, confirm, handOver };
  }

  private concluded(outcome: Outcome, attempt: Attempt, job: Job): Outcome {
    const confirmed = this.site.use(WriterStore).find(this.writer.name)?.confirmedPage ?? 0;
    const isCutShort = outcome.kind === 'interrupted' || attempt.signal.aborted;
    const isComplete = outcome.kind === 'printed' || (isCutShort && job.last > 0 && confirmed >= job.last);
    if (!isComplete) return outcome;
    if (!job.isPartial) return outcome.kind === 'printed' ? outcome : { kind: 'printed' };
    attempt.confirm(job.last);
    return { kind: 'paused' };
  }

  /** Printing a separator twice does no harm, so none is handed over, and one in doubt is simply tried again. */
  private aside(attempt: Attempt): PrintAside {
    const { site, printer, uri } = this;
    const ignore = (): void => {};
    return async (jobName, printing, data) => {
      const outcome = await this.driver.print({
        ...{ ...attempt, site, printer, uri, jobName, printing, user: attempt.file.owner, copies: 1, file: undefined },
        ...{ handOver: ignore, allSent: ignore, confirm: ignore },
        data: (accepted) => data(chosenLanguage(printer, accepted)),
      });
      return outcome.kind === 'uncertain' ? { ...outcome, kind: 'interrupted' } : outcome;
    };
  }

  async deliver(attempt: Attempt): Promise<Outcome> {
    const { last } = printedRange(attempt.file);
    if (last > 0 && nextPageOf(attempt.file) > last) return { kind: 'printed' };
    if (this.isFolder) return this.print(attempt, {});
    const preparation = new Preparation(this.site, attempt, this.printer, this.aside(attempt));
    const obstacle = await preparation.run();
    if (obstacle) return obstacle;
    const isLinePrinter = chosenLanguage(this.printer) === 'prn' && !this.uri.protocol.startsWith('ipp');
    const continuation = preparation.takeContinuation();
    return this.print(attempt, isLinePrinter ? continuation : {});
  }

  private copiesAtOnce({ file, writer }: Attempt): number {
    const separators = writer.fileSeparators === '*FILE' ? file.extras.fileSeparators : writer.fileSeparators;
    const areAlike = !separators && !file.isOpen && !file.extras.align && nextPageOf(file) === printedRange(file).first;
    return areAlike && this.driver.takesCopies?.(this.printer) ? file.copiesLeft : 1;
  }

  private async print(attempt: Attempt, continuation: Printing): Promise<Outcome> {
    const { site, printer, driver } = this;
    const { file, signal, pageEnd, warn, sending: onPage } = attempt;
    const copies = this.copiesAtOnce(attempt);
    const stop = this.isFolder || copies > 1 ? undefined : stopFlagFor(pageEnd);
    const printing = { ...printingOf(site, file, printer), ...continuation, stop };
    const [first, { last }] = [nextPageOf(file), printedRange(file)];
    if (file.isOpen) site.use(Spool).change(file.id, { extras: { instalmentEnd: last } }, this.writer.name);
    const sidesPerSheet = isTwoSided(printing) ? 2 : 1;
    const job: Job = { uri: this.uri.href, first, last, isPartial: file.isOpen, pagesPerSide: 1, sidesPerSheet };
    const followed = this.followed(attempt, job);
    const dataFor = (accepted?: readonly string[]): PrintData => {
      const language = chosenLanguage(printer, accepted);
      const made = printData(site, {
        file,
        spec: printer.attributes.PDFSPEC,
        language,
        printing,
        first,
        last,
        signal,
        warn,
        onPage,
      });
      this.warnOfLimits(made, printing, attempt);
      job.pagesPerSide = pagesPerSideIn(made, printing);
      if (!made.sides) job.last = 0;
      return noticingPageEnd(made, printing, (pages) => {
        Object.assign(job, { last: first + pages - 1, isPartial: true });
        if (job.receipt !== undefined) followed.handOver(job.receipt);
      });
    };
    const outcome = await driver.print({ ...followed, file, user: file.owner, copies, printing, data: dataFor });
    return this.concluded(outcome, attempt, job);
  }

  private warnOfLimits(data: PrintData, printing: Printing, { warn }: Attempt): void {
    const { duplex, drawer, outputBin, cornerStaple, edgeStitch, saddleStitch } = printing;
    if (data.skip > 0 && !this.driver.canSkip) {
      warn(`Its data cannot be cut at page ${data.skip + 1} for this printer, so all of it was sent.`);
    }
    const carriesThem = this.driver.setsPaper || (data.isRendered && ['pcl', 'ps'].includes(data.language));
    if ((duplex || drawer) && !carriesThem && !this.isFolder)
      warn('DUPLEX and DRAWER had no effect: they need PCL, PostScript, PJL or IPP.');
    if (this.driver.finishes || this.isFolder) return;
    if (cornerStaple || edgeStitch || saddleStitch) warn('It was not stapled: that needs IPP.');
    if (outputBin && !(data.isRendered && data.language === 'pcl')) warn('OUTBIN had no effect: it needs PCL or IPP.');
  }

  async resume(receipt: string, attempt: Attempt): Promise<Outcome> {
    const job: Job = JSON.parse(receipt);
    const isSamePrinter = job.uri === this.uri.href;
    const outcome = isSamePrinter && (await this.driver.resume?.(job.receipt ?? '', this.followed(attempt, job)));
    if (outcome) return this.concluded(outcome, attempt, job);
    const doubt = { kind: 'uncertain', reason: 'Greenbar stopped while the file was being sent.' } as const;
    const isAllConfirmed = job.last > 0 && (attempt.writer.confirmedPage ?? 0) >= job.last;
    return isAllConfirmed ? this.concluded({ kind: 'printed' }, attempt, job) : doubt;
  }
}

export const printerWriter: WriterKind = {
  name: 'printer',
  type: 'PRT',
  routeOf: (site, writer) =>
    new PrinterRoute(site, writer, site.use(Definitions).require(printers, writer.device ?? '')),
};
