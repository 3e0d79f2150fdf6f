import type { Site } from '../../core/site.js';
import type { FileChange } from '../../spool/spool.js';

export const MINUTE = 60_000;
export const MINUTES_KEPT = 120;

export interface Counts {
  received: number;
  bytesReceived: number;
  /** Printed, or sent to another system. */
  printed: number;
  pagesPrinted: number;
  deleted: number;
}

const none = (): Counts => ({ received: 0, bytesReceived: 0, printed: 0, pagesPrinted: 0, deleted: 0 });

function add(counts: Counts, { event, before, file }: FileChange): void {
  if (event === 'create') counts.received++;
  // An open file grows after it is created.
  counts.bytesReceived += event === 'create' ? file.size : before?.isOpen ? file.size - before.size : 0;
  if (event === 'delete') counts.deleted++;
  if (event !== 'finish' && event !== 'save') return;
  counts.printed++;
  counts.pagesPrinted += file.span.count;
}

/** What has gone through since the site was opened. It counts as things happen, so it needs no timer and no table. */
export class Throughput {
  readonly startedAt: number;
  readonly total = none();
  private readonly byMinute = new Map<number, Counts>();

  constructor(private readonly site: Site) {
    this.startedAt = site.clock.now();
  }

  private thisMinute(): number {
    return Math.floor(this.site.clock.now() / MINUTE);
  }

  count(change: FileChange): void {
    const minute = this.thisMinute();
    let counts = this.byMinute.get(minute);
    if (!counts) {
      for (const old of this.byMinute.keys()) if (old <= minute - MINUTES_KEPT) this.byMinute.delete(old);
      counts = none();
      this.byMinute.set(minute, counts);
    }
    add(counts, change);
    add(this.total, change);
  }

  /** One figure for each minute, the present one last. */
  recent(figure: keyof Counts): number[] {
    const first = this.thisMinute() - MINUTES_KEPT + 1;
    return Array.from({ length: MINUTES_KEPT }, (_, index) => this.byMinute.get(first + index)?.[figure] ?? 0);
  }
}
