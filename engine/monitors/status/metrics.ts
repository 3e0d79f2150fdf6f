// Prometheus's text format. The labels name queues and remote hosts, and never a file or a user.
import { Definitions } from '../../cl/definitions/definitions.js';
import { Session } from '../../cl/session.js';
import { formatQualified } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { MessageQueues, OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { SECURITY_OFFICER } from '../../security/authority.js';
import { Health } from '../../spool/desk/health.js';
import { remoteHosts } from '../../transfer/remote-hosts/definition.js';
import { Links } from '../../transfer/remote-hosts/links.js';
import { WriterStore } from '../../writers/writer-store.js';
import { Writers } from '../../writers/writers.js';
import { diskFigures, type QueueFigures, queueFigures, secondsSince } from './figures.js';
import { Throughput } from './throughput.js';

type Samples = number | [labels: string, value: number][];
type Metric = [name: string, help: string, samples: Samples];

/** `value` is a name or a fixed word, neither of which holds anything that needs escaping. */
const label = (name: string, value: string): string => `{${name}="${value}"}`;

function tally(name: string, possible: readonly string[], values: readonly string[]): Samples {
  return possible.map((each) => [label(name, each), values.filter((value) => value === each).length]);
}

function flowMetrics(site: Site): Metric[] {
  const { total, startedAt } = site.use(Throughput);
  return [
    ['start_time_seconds', 'When Greenbar started.', Math.floor(startedAt / 1000)],
    ['files_received_total', 'Spooled files created, copies and burst parts included.', total.received],
    ['received_bytes_total', 'The size of those files.', total.bytesReceived],
    ['files_printed_total', 'Files printed, or sent to another system.', total.printed],
    ['pages_printed_total', 'The pages of those files, counting one copy.', total.pagesPrinted],
    ['files_deleted_total', 'Files deleted from their queues.', total.deleted],
  ];
}

function queueMetrics(site: Site): Metric[] {
  const queues = queueFigures(site);
  const each = (figure: (queue: QueueFigures) => number): Samples =>
    queues.map((queue) => [label('queue', formatQualified(queue)), figure(queue)]);
  return [
    ['queue_files', 'Files on the queue, of any status.', each(({ files }) => files)],
    ['queue_waiting_files', 'Files that are ready, deferred or with a writer.', each(({ waiting }) => waiting)],
    [
      'queue_longest_wait_seconds',
      'The longest wait of those.',
      each((queue) => secondsSince(queue.waitingSince, site)),
    ],
    ['queue_held', '1 if the queue is held.', each(({ isHeld }) => Number(isHeld))],
  ];
}

function troubleMetrics(site: Site): Metric[] {
  const writers = site.use(Writers);
  const states = site
    .use(WriterStore)
    .all()
    .map(({ name, heldBy, question }) => {
      if (question || writers.troubleOf(name) || writers.attemptOf(name)?.fault) return 'stuck';
      return heldBy ? 'held' : 'working';
    });
  const notes = site.use(Health).notes(new Session(site, { user: SECURITY_OFFICER, via: 'system' }));
  const levels = notes.map(({ level }) => level);
  const hosts = site.use(Definitions).list(remoteHosts);
  const isUp = (name: string): number => Number(site.use(Links).statusOf(name) === 'ACTIVE');
  return [
    ['writers', 'Started writers.', tally('state', ['working', 'held', 'stuck'], states)],
    ['unanswered_messages', 'Inquiries to the operator.', site.use(MessageQueues).unanswered(OPERATOR_QUEUE)],
    ['health_notes', 'What DSPHEALTH lists.', tally('level', ['alert', 'caution'], levels)],
    ['remote_host_up', '1 if its program is running.', hosts.map(({ name }) => [label('host', name), isUp(name)])],
  ];
}

function machineMetrics(site: Site): Metric[] {
  const { free, total, database } = diskFigures(site);
  const { user, system } = process.cpuUsage();
  return [
    ['disk_free_bytes', 'Free space on the disk of the data directory.', free],
    ['disk_size_bytes', 'The size of that disk.', total],
    ['database_bytes', 'The size of the database and its journal.', database],
    ['resident_memory_bytes', 'Memory in use.', process.memoryUsage.rss()],
    ['cpu_seconds_total', 'Processor time used.', (user + system) / 1e6],
  ];
}

function linesOf([own, help, samples]: Metric): string[] {
  const name = `greenbar_${own}`;
  const values = typeof samples === 'number' ? [['', samples]] : samples;
  return [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}`,
    ...values.map(([labels, value]) => `${name}${labels} ${value}`),
  ];
}

export function metricsText(site: Site): string {
  const metrics = [flowMetrics, queueMetrics, troubleMetrics, machineMetrics].flatMap((group) => group(site));
  return `${metrics.flatMap(linesOf).join('\n')}\n`;
}
