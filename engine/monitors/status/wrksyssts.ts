import { command } from '../../cl/command.js';
import type { Session } from '../../cl/session.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import type { Fact } from '../../cl/views/view.js';
import { formatDateTime } from '../../core/dates.js';
import { counted } from '../../core/messages.js';
import { formatQualified } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { mayUseFile } from '../../spool/authority.js';
import { Queues } from '../../spool/queues.js';
import { Spool } from '../../spool/spool.js';
import { WriterStore } from '../../writers/writer-store.js';
import { diskFigures, longestWaitingOn, type QueueFigures, queueFigures, secondsSince } from './figures.js';
import { type Counts, Throughput } from './throughput.js';

/** A fact that a screen can also draw. */
export interface ChartedFact extends Fact {
  /** A figure for each minute, the present one last. */
  series?: number[];
  /** From 0 to 1. */
  share?: number;
}

export interface QueueStatusRow {
  outq: string;
  waiting: number;
  files: number;
  longestWaitSeconds: number;
  status: 'HELD' | 'NO WTR' | 'WTR';
  /** Its waiting files, as a share of those of the deepest queue. */
  depth: number;
}

const BAR_WIDTH = 14;

function duration(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 2 * 3600) return `${Math.floor(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86_400)} days`;
}

function size(bytes: number): string {
  const [unit, scale] = bytes >= 1e12 ? ['TB', 1e12] : bytes >= 1e9 ? ['GB', 1e9] : ['MB', 1e6];
  return `${(bytes / scale).toFixed(1)} ${unit}`;
}

export const queueStatusList: ListType<QueueStatusRow> = {
  title: 'Work with System Status',
  id: (row) => row.outq,
  printed: ['outq', 'waiting', 'files', 'wait', 'status'],
  columns: {
    outq: { heading: 'Queue', width: 21, help: 'The deepest comes first.', value: (row) => row.outq },
    waiting: {
      heading: 'Waiting',
      width: 7,
      align: 'right',
      help: 'Files that are ready, deferred or with a writer.',
      value: (row) => row.waiting,
    },
    depth: {
      heading: 'Depth',
      width: BAR_WIDTH,
      help: 'Its waiting files beside those of the deepest queue.',
      value: (row) => '■'.repeat(Math.ceil(row.depth * BAR_WIDTH)),
    },
    files: {
      heading: 'Files',
      width: 7,
      align: 'right',
      help: 'All its files, held and saved ones too.',
      value: (row) => row.files,
    },
    wait: {
      heading: 'Minutes',
      width: 7,
      align: 'right',
      help: 'The longest that one of its files has waited since it became ready.',
      value: (row) => Math.floor(row.longestWaitSeconds / 60),
    },
    status: {
      heading: 'Status',
      width: 6,
      help: 'HELD: the queue is held. WTR: a writer is started for it. NO WTR: none is.',
      value: (row) => row.status,
    },
  },
};

function rowsOf(site: Site): QueueStatusRow[] {
  const queues = queueFigures(site).filter(({ files }) => files > 0);
  const deepest = queues.reduce((most, { waiting }) => Math.max(most, waiting), 1);
  const writers = site.use(WriterStore).all();
  const served = new Set(writers.map(({ queue }) => formatQualified(queue)));
  return queues.map((queue) => ({
    outq: formatQualified(queue),
    waiting: queue.waiting,
    files: queue.files,
    longestWaitSeconds: secondsSince(queue.waitingSince, site),
    status: queue.isHeld ? 'HELD' : served.has(formatQualified(queue)) ? 'WTR' : 'NO WTR',
    depth: queue.waiting / deepest,
  }));
}

function oldestWaiting(queues: readonly QueueFigures[], session: Session): string {
  const { site } = session;
  const [queue] = queues
    .filter(({ waiting }) => waiting > 0)
    .sort((a, b) => (a.waitingSince ?? 0) - (b.waitingSince ?? 0));
  const file = queue && longestWaitingOn(site, queue);
  if (!file) return 'No file is waiting';
  const which = mayUseFile(session, file, 'see') ? `: ${file.name} of ${file.owner}, id ${file.id}` : '';
  return `${duration(secondsSince(queue.waitingSince, site))} on ${queue.name}${which}`;
}

function factsOf(session: Session): ChartedFact[] {
  const { site } = session;
  const throughput = site.use(Throughput);
  const flow = (label: string, figure: keyof Counts): ChartedFact => {
    const series = throughput.recent(figure);
    const lastHour = series.slice(-60).reduce((sum, count) => sum + count, 0);
    const help = `The chart has a column for each minute, with the present at the right. Counting began at ${formatDateTime(throughput.startedAt)}, and has reached ${throughput.total[figure].toLocaleString('en-US')}.`;
    return { label, value: `${lastHour.toLocaleString('en-US')} in the last hour`, series, help };
  };
  const queues = queueFigures(site);
  const { free, total, database } = diskFigures(site);
  const share = (total - free) / Math.max(total, 1);
  const sum = (figure: 'files' | 'waiting'): number => queues.reduce((all, queue) => all + queue[figure], 0);
  return [
    flow('Files received', 'received'),
    flow('Files printed', 'printed'),
    flow('Pages printed', 'pagesPrinted'),
    {
      label: 'Disk used',
      value: `${Math.round(100 * share)}%, ${size(free)} free`,
      share,
      help: `The disk of the data directory, which holds ${size(total)}.`,
    },
    {
      label: 'On the queues',
      value: `${counted(sum('files'), 'file')}, ${sum('waiting').toLocaleString('en-US')} waiting; database ${size(database)}`,
      help: 'The database also holds the reprint bin and the logs.',
    },
    {
      label: 'Oldest waiting',
      value: oldestWaiting(queues, session),
      help: 'Counted from when it last became ready. It is named only if you may see it.',
    },
  ];
}

export const WRKSYSSTS = command({
  name: 'WRKSYSSTS',
  title: 'Work with System Status',
  help: 'Shows throughput, disk use, the file that has waited longest, and the queues that have files, deepest first.',
  params: {},
  run(_args, { site, session }) {
    const rows = arrayRows(
      queueStatusList,
      () => rowsOf(site),
      ({ waiting, files }) => [-waiting, -files],
    );
    return new ListView(queueStatusList, rows, {
      facts: () => factsOf(session),
      changes: [site.use(Spool).changed, site.use(Queues).heldOrReleased, site.use(WriterStore).changed],
      empty: 'Every queue is empty.',
    });
  },
});
