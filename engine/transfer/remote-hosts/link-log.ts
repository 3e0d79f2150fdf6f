import { counted, information, type Message, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { printable } from '../../core/text.js';
import { JobLogs } from '../../jobs/job-log.js';

const MINUTE = 60_000;
const LINES_PER_MINUTE = 1000;
const ENTRIES_KEPT = 10_000;

/** The log of a job that never ends, and whose program may write without pause. */
export class LinkLog {
  private entries = 0;
  private minute = { start: 0, lines: 0 };

  constructor(
    private readonly site: Site,
    private readonly jobId: number,
  ) {}

  add(message: Message): void {
    const { site, jobId } = this;
    site.use(JobLogs).add(jobId, { ...message, at: site.clock.now() });
    if (++this.entries > ENTRIES_KEPT && this.entries % 1000 === 0) site.use(JobLogs).keepNewest(jobId, ENTRIES_KEPT);
  }

  output(line: string, isError: boolean): void {
    const now = this.site.clock.now();
    if (!line) return;
    if (now - this.minute.start >= MINUTE) this.minute = { start: now, lines: 0 };
    const count = ++this.minute.lines;
    const text = printable(line.replaceAll('\t', ' '));
    if (count <= LINES_PER_MINUTE) this.add(isError ? warning('GBR4051', text) : information('GBR4050', text));
    if (count !== LINES_PER_MINUTE + 1) return;
    const limit = counted(LINES_PER_MINUTE, 'line');
    this.add(warning('GBR4052', `The program wrote over ${limit} in a minute. The rest of that minute is left out.`));
  }
}
