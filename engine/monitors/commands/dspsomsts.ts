import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import type { Site } from '../../core/site.js';
import { type Monitor, monitors } from '../definitions.js';
import { HeldFiles } from '../held-files.js';
import { Watch } from '../watch.js';

export interface MonitorRow {
  monitor: string;
  status: 'DEQW' | 'RUN' | 'END';
  queues: string[];
  owner: string;
  waiting: number;
  handled: number;
  held: number;
  /** The step that it is at. */
  activity: string;
  text: string;
}

const count = (heading: string, help: string, value: (row: MonitorRow) => number) => ({
  heading,
  width: 7,
  align: 'right' as const,
  help,
  value,
});

export const monitorList: ListType<MonitorRow> = {
  title: 'Display Monitor Status',
  id: (row) => row.monitor,
  columns: {
    monitor: { heading: 'Monitor', width: 10, help: 'Its name.', value: (row) => row.monitor },
    status: {
      heading: 'Status',
      width: 6,
      help: 'DEQW is waiting for a file, RUN is dealing with one, and END is not started.',
      value: (row) => row.status,
    },
    queues: {
      heading: 'Watches',
      width: 14,
      help: 'The queues that it watches.',
      value: (row) => row.queues.join(' '),
    },
    waiting: count('Waiting', 'Files that it has yet to finish.', (row) => row.waiting),
    handled: count('Handled', 'Files that it has finished.', (row) => row.handled),
    held: count('Held', 'Files that it could not deal with. WRKHLDRPT says why.', (row) => row.held),
    activity: { heading: 'Doing', width: 10, help: 'The step that it is at.', value: (row) => row.activity },
    owner: { heading: 'Owner', width: 10, help: 'Whose authority it acts with.', value: (row) => row.owner },
    text: { heading: 'Text', width: 30, help: 'What it is for.', value: (row) => row.text },
  },
};

const COUNTS = `SELECT handled,
  (SELECT count(*) FROM monitored_files WHERE monitor = name AND state = 'waiting') AS waiting,
  (SELECT count(*) FROM held_files JOIN monitored_files USING (file_id) WHERE monitor = name AND is_fault) AS held
  FROM monitor_states WHERE name = ?`;

function rowOf(site: Site, { name, owner, attributes }: Monitor): MonitorRow {
  const watch = site.use(Watch);
  const handling = watch.handling.get(name);
  const counts = site.db.get<Pick<MonitorRow, 'handled' | 'waiting' | 'held'>>(COUNTS, name) ?? {
    handled: 0,
    waiting: 0,
    held: 0,
  };
  const isBusy = handling !== undefined || watch.next(name) !== undefined;
  return {
    monitor: name,
    // @compat DEQW is the status that SpoolOrganizer's guide tells operators to wait for.
    status: isBusy ? 'RUN' : watch.isActive(name) ? 'DEQW' : 'END',
    queues: attributes.FROMOUTQ.map((queue) => queue.name),
    owner,
    ...counts,
    activity: handling?.step ?? '',
    text: attributes.TEXT,
  };
}

export const DSPSOMSTS = command({
  name: 'DSPSOMSTS',
  title: monitorList.title,
  help: 'Lists all monitors with what each is doing, to start, end and change them.',
  params: {},
  run(_args, { site }) {
    const definitions = site.use(Definitions);
    const rows = arrayRows(monitorList, () => definitions.list(monitors).map((monitor) => rowOf(site, monitor)));
    return new ListView(monitorList, rows, {
      changes: [site.use(Watch).changed, site.use(HeldFiles).changed, definitions.changed],
      empty: 'There are no monitors. F6 or CRTSOMON creates one.',
    });
  },
});
