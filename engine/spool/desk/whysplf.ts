import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import type { Fact } from '../../cl/views/view.js';
import { formatJob, formatQualified } from '../../core/names.js';
import { Jobs } from '../../jobs/jobs.js';
import { MessageQueues } from '../../jobs/message-queues.js';
import { FILE_PARAMS } from '../naming.js';
import { Queues } from '../queues.js';
import { Spool } from '../spool.js';
import type { SpooledFile } from '../spooled-file.js';
import { ReprintBin } from './bin/reprint-bin.js';
import { finishedCauses } from './causes.js';
import { Diagnosis } from './diagnosis.js';
import { locate } from './locate.js';

export interface CauseRow {
  cause: string;
  fix: string | null;
  advice: string;
  details: string;
}

export const causeList: ListType<CauseRow> = {
  title: 'Why Is This Not Printing?',
  id: (row) => row.cause,
  columns: {
    cause: {
      heading: 'Cause',
      width: 44,
      help: 'What keeps the file from printing. Clear the causes from the top down.',
      value: (row) => row.cause,
    },
    fix: {
      heading: 'Fix',
      width: 26,
      help: 'The command that option 1 runs, or what to do where no command helps.',
      value: (row) => row.fix ?? row.advice,
    },
  },
};

function waitedFor(milliseconds: number): string {
  const minutes = Math.max(0, Math.floor(milliseconds / 60_000));
  if (minutes < 120) return `${minutes} min`;
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} hours` : `${Math.floor(minutes / 60 / 24)} days`;
}

function factsOf(file: SpooledFile, { site }: Session): Fact[] {
  const isDone = file.status === 'FIN' || file.status === 'SAV';
  return [
    { label: 'File', value: file.name },
    { label: 'User', value: file.owner },
    { label: 'Pages', value: String(file.span.count) },
    { label: 'Queue', value: file.queue.name },
    { label: 'Status', value: file.status },
    { label: 'Waiting', value: isDone ? 'no' : waitedFor(site.clock.now() - file.createdAt) },
  ];
}

export const WHYSPLF = command({
  name: 'WHYSPLF',
  title: 'Why Is This Not Printing?',
  help: 'Lists everything that keeps a file from printing, in the order in which it must be cleared, each with its fix.',
  params: FILE_PARAMS,
  positional: 3,
  run(args, { site, session }) {
    const { file: named } = locate(args, session, 'see');
    const { id } = named;
    const current = (): SpooledFile => site.use(Spool).find(id) ?? site.use(ReprintBin).find(id)?.file ?? named;
    const causes = (): CauseRow[] => {
      const file = current();
      const found = file.status === 'FIN' ? finishedCauses(file, session) : site.use(Diagnosis).causesOf(file, session);
      return found.map(({ cause, fix, advice = '', details = '' }) => ({ cause, fix, advice, details }));
    };
    const read: ListView<CauseRow>['read'] = (query) => {
      const rows = causes();
      return arrayRows(
        causeList,
        () => rows,
        (row) => [rows.indexOf(row)],
      )(query);
    };
    const { heldOrReleased, writers } = site.use(Queues);
    const others = [Spool, Definitions, MessageQueues, Jobs].map(
      (service) => site.use<Spool | Definitions | MessageQueues | Jobs>(service).changed,
    );
    return new ListView(causeList, read, {
      facts: () => factsOf(current(), session),
      about: {
        FILE: `FILE(${named.name}) JOB(${formatJob(named.job)}) SPLNBR(${named.number}) ID(${id})`,
        OUTQ: formatQualified(named.queue),
      },
      changes: [heldOrReleased, writers.changed, ...others],
      empty: 'Nothing is in its way: it is printing, or will in a moment.',
    });
  },
});
