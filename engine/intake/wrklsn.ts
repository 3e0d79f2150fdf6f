import { command } from '../cl/command.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { arrayRows } from '../cl/views/array-rows.js';
import { type ListType, ListView } from '../cl/views/list.js';
import { counted } from '../core/messages.js';
import type { Site } from '../core/site.js';
import type { HealthCheck } from '../spool/desk/health.js';
import { watchedFolders } from './folders/watched-folders.js';
import { listeners, WaysIn } from './listeners.js';
import { rawPorts } from './raw-ports.js';

export interface WayInRow {
  name: string;
  type: string;
  /** The address that it listens on, while it has a port. */
  host: string;
  port: number | null;
  path: string;
  outq: string;
  allow: readonly string[];
  status: 'ACTIVE' | 'OFF' | 'FAILED';
  detail: string;
}

export const wayInList: ListType<WayInRow> = {
  title: 'Work with Listeners',
  id: ({ type, name }) => `${type} ${name}`,
  columns: {
    name: { heading: 'Name', width: 10, help: 'The listener, raw port or watched folder.', value: (row) => row.name },
    type: { heading: 'Type', width: 8, help: 'Which of the three it is.', value: (row) => row.type },
    port: { heading: 'Port', width: 5, align: 'right', help: 'Its TCP port.', value: (row) => row.port ?? '' },
    outq: { heading: 'Queue', width: 10, help: 'Where its files go, if that is fixed.', value: (row) => row.outq },
    status: { heading: 'Status', width: 6, help: 'OFF while it is not being served.', value: (row) => row.status },
    detail: {
      heading: 'Detail',
      width: 24,
      help: 'What is wrong, or else its path or who may connect.',
      value: (row) => row.detail,
    },
  },
};

function rowsOf(site: Site): WayInRow[] {
  const definitions = site.use(Definitions);
  const row = (type: string, name: string, { path = '', outq = '', allow = [] }: Partial<WayInRow>): WayInRow => {
    const { port = null, trouble, lastRefused } = site.use(WaysIn).stateOf(type, name);
    const isActive = path ? site.isServing : port !== null;
    const who = `${allow.join(' ') || 'Any address'}${lastRefused ? `; refused ${lastRefused}` : ''}`;
    const status = trouble ? 'FAILED' : isActive ? 'ACTIVE' : 'OFF';
    return {
      name,
      type,
      host: port === null ? '' : site.use(WaysIn).host,
      port,
      path,
      outq,
      allow,
      status,
      detail: trouble ?? (path || who),
    };
  };
  return [
    ...definitions
      .list(listeners)
      .map(({ name, attributes }) => row(listeners.type, name, { allow: attributes.ALLOW })),
    ...definitions
      .list(rawPorts)
      .map(({ name, attributes: { OUTQ, ALLOW } }) => row(rawPorts.type, name, { outq: OUTQ.name, allow: ALLOW })),
    ...definitions
      .list(watchedFolders)
      .map(({ name, attributes: { OUTQ, PATH } }) => row(watchedFolders.type, name, { outq: OUTQ.name, path: PATH })),
  ];
}

export function waysInHealth(site: Site): HealthCheck {
  return {
    changes: [site.use(WaysIn).changed],
    notes() {
      const failed = rowsOf(site).filter(({ status }) => status === 'FAILED').length;
      return failed === 0
        ? []
        : [{ text: `${counted(failed, 'way in', 'ways in')} failed`, level: 'alert', command: 'WRKLSN' }];
    },
  };
}

export const WRKLSN = command({
  name: 'WRKLSN',
  title: 'Work with Listeners',
  help: 'Lists the ways in: the SSH, LPD, IPP and metrics listeners, raw ports and watched folders, and how each is doing.',
  params: {},
  run: (_args, { site }) =>
    new ListView(
      wayInList,
      arrayRows(wayInList, () => rowsOf(site)),
      { changes: [site.use(WaysIn).changed, site.use(Definitions).changed], empty: 'There is no listener.' },
    ),
});
