import { setTimeout as sleep } from 'node:timers/promises';
import { Bell, Topic } from '../../../engine/core/events.js';

export type Fault = 'paper' | 'jam' | 'door' | 'offline' | 'toner';

export interface SimulatedJob {
  name: string;
  data: Buffer;
  /** The pages before this one are passed over. */
  firstPage?: number;
  isCancelled?: boolean;
  onStart?(): void;
  onPage?(page: number): void;
}

/** A document's pages, as the data that draws each. It reads only what Greenbar writes. */
export function pagesIn(data: Buffer): string[] {
  const text = data.toString('latin1');
  if (text.startsWith('%PDF')) return text.match(/\/Type\s*\/Page\b/g) ?? [text];
  if (text.startsWith('%!')) return text.split('\n%%Page: ').slice(1);
  const pages = text.replace(/\x1bE$/, '').split('\f');
  return pages.at(-1) ? pages : pages.slice(0, -1);
}

/** The part of a simulated printer that moves paper. It prints one job at a time, and stops while it has a fault. */
export class Mechanism {
  /** The output tray. */
  readonly pages: string[] = [];
  readonly jobs: SimulatedJob[] = [];
  readonly changed = new Topic();
  fault: Fault | undefined;
  isPrinting = false;
  private mishaps: { afterPages: number; what: Fault | 'drop' }[] = [];
  private line: Promise<unknown> = Promise.resolve();
  private readonly bell = new Bell();
  private isOff = false;

  constructor(private readonly millisecondsPerPage = 0) {}

  /** Has it fail, or drop the line, once that many more pages have printed. */
  failAfter(pages: number, what: Fault | 'drop'): void {
    this.mishaps.push({ afterPages: this.pages.length + pages, what });
  }

  setFault(fault: Fault | undefined): void {
    this.fault = fault;
    this.changed.announce();
    this.bell.ring();
  }

  cancel(job: SimulatedJob): void {
    job.isCancelled = true;
    this.bell.ring();
  }

  switchOff(): void {
    this.isOff = true;
    this.bell.ring();
  }

  print(job: SimulatedJob): Promise<'printed' | 'cancelled' | 'dropped'> {
    this.jobs.push(job);
    const done = this.line.then(() => this.feed(job)).finally(() => this.setPrinting(false));
    this.line = done;
    return done;
  }

  private setPrinting(isPrinting: boolean): void {
    this.isPrinting = isPrinting;
    this.changed.announce();
  }

  private async feed(job: SimulatedJob): Promise<'printed' | 'cancelled' | 'dropped'> {
    this.setPrinting(true);
    job.onStart?.();
    for (const [index, page] of pagesIn(job.data).entries()) {
      if (index + 1 < (job.firstPage ?? 1)) continue;
      const mishap = this.mishaps.find(({ afterPages }) => afterPages <= this.pages.length);
      this.mishaps = this.mishaps.filter((other) => other !== mishap);
      if (mishap?.what === 'drop') return 'dropped';
      if (mishap) this.setFault(mishap.what);
      if (this.millisecondsPerPage > 0) await sleep(this.millisecondsPerPage);
      while (this.fault && !job.isCancelled && !this.isOff) await this.bell.wait();
      if (job.isCancelled || this.isOff) return 'cancelled';
      this.pages.push(page);
      job.onPage?.(index + 1);
      this.changed.announce();
    }
    return 'printed';
  }
}

export const MODEL = 'Greenbar Simulated Printer';
/** In percent. */
export const TONER = 64;
