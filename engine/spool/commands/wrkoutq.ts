import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { visibleObjects } from '../../cl/definitions/views.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import type { View } from '../../cl/views/view.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import { mayUseFilesOn } from '../authority.js';
import { listFiles, queueFileList } from '../file-list.js';
import { type OutputQueue, outputQueues } from '../output-queues.js';
import { Queues } from '../queues.js';
import { Spool } from '../spool.js';

export interface QueueRow {
  outq: string;
  library: string;
  files: number;
  /** The first of its writers, or empty. */
  writer: string;
  status: 'RLS' | 'HLD';
  text: string;
}

export const queueList: ListType<QueueRow> = {
  title: 'Work with All Output Queues',
  id: (row) => `${row.outq} ${row.library}`,
  columns: {
    queue: { heading: 'Queue', width: 10, help: outputQueues.help, value: (row) => row.outq },
    library: { heading: 'Library', width: 10, help: 'The library that holds the queue.', value: (row) => row.library },
    files: { heading: 'Files', width: 8, align: 'right', help: 'How many files are on it.', value: (row) => row.files },
    writer: {
      heading: 'Writer',
      width: 10,
      help: 'The writer that prints its files. Without one they wait.',
      value: (row) => row.writer,
    },
    status: {
      heading: 'Status',
      width: 6,
      help: 'RLS is released. HLD is held: nothing on it prints.',
      value: (row) => row.status,
    },
    text: { heading: 'Text', width: 20, help: 'What the queue is for.', value: (row) => row.text },
  },
};

function allQueues(pattern: QualifiedName, session: Session): View {
  const { site } = session;
  const queues = site.use(Queues);
  const rowOf = (queue: OutputQueue): QueueRow => {
    const { files, heldBy } = queues.stateOf(queue);
    const [writer = ''] = queues.writers.namesOn(queue);
    return {
      outq: queue.name,
      library: queue.library,
      files,
      writer,
      status: heldBy === null ? 'RLS' : 'HLD',
      text: queue.attributes.TEXT,
    };
  };
  const rows = (): QueueRow[] => (visibleObjects(outputQueues, pattern, session) as OutputQueue[]).map(rowOf);
  return new ListView(queueList, arrayRows(queueList, rows), {
    changes: [site.use(Spool).changed, site.use(Definitions).changed, queues.heldOrReleased, queues.writers.changed],
    empty: `No output queue matches ${pattern.name}. F6 or CRTOUTQ creates one.`,
  });
}

function oneQueue(name: QualifiedName, session: Session): View {
  const queues = session.site.use(Queues);
  const queue = queues.require(name, session);
  const whose = mayUseFilesOn(session, queue, 'see') ? '' : ' of yours';
  return listFiles(queueFileList, { queue }, session, {
    facts: () => [
      { label: 'Queue', value: queue.name },
      { label: 'Library', value: queue.library },
      { label: 'Status', value: queues.statusOf(queue) },
    ],
    about: { OUTQ: formatQualified(queue) },
    empty: `No spooled files${whose} are on this queue. Move one here with option 2 on another list, or send one to ${queue.name} by LPD.`,
  });
}

export const WRKOUTQ = command({
  name: 'WRKOUTQ',
  title: 'Work with Output Queue',
  help: 'Lists the output queues, or the files on one of them in the order in which they will print.',
  params: {
    OUTQ: param(type.qualifiedName({ of: '*OUTQ', generic: true }), {
      prompt: 'Output queue',
      help: 'One queue, to list its files. *ALL, or the start of a name followed by *, lists queues.',
      default: '*ALL',
    }),
  },
  run({ OUTQ }, { session }) {
    // @compat Plain WRKOUTQ lists the queues of every library, not only those in the library list.
    if (OUTQ.name === '*ALL' && OUTQ.library === '*LIBL') return allQueues({ ...OUTQ, library: '*ALL' }, session);
    return OUTQ.name.includes('*') || OUTQ.library === '*ALL' ? allQueues(OUTQ, session) : oneQueue(OUTQ, session);
  },
});
