import { ConfigurationView } from '../../engine/backup/export/rtvcfgsrc.js';
import { information } from '../../engine/core/messages.js';
import { wrap } from '../../engine/core/text.js';
import { type RemoteHostRow, remoteHostList } from '../../engine/transfer/remote-hosts/commands.js';
import { ALERT } from '../display/canvas.js';
import { DetailsPanel } from '../panels/details-panel.js';
import { listScreen, type Screen, screenFor } from '../screen.js';
import { systemStatusScreen } from './system-status.js';

const run =
  (name: string) =>
  (row: RemoteHostRow): string =>
    `${name} RMTHOST(${row.name})`;

const remoteHostsScreen = listScreen(remoteHostList, {
  views: [
    ['name', 'status', 'program', 'restarts', 'text'],
    ['name', 'status', 'job', 'lastEnd'],
  ],
  whenWide: ['lastEnd', 'job'],
  options: {
    1: { label: 'Start', command: run('STRCCRMTH') },
    2: { label: 'Change', command: run('CHGCCRMTH'), prompt: true },
    3: { label: 'Copy', command: run('CPYCCRMTH'), prompt: true },
    4: { label: 'Delete', command: run('DLTCCRMTH') },
    5: { label: 'Display', command: run('DSPCCRMTH') },
    8: {
      label: 'Job log',
      help: "Shows the log of the job in which the host's program runs.",
      open({ name, job }, ui) {
        if (job) return ui.run(`DSPJOBLOG JOB(${job})`);
        ui.tell(information('GBR4065', `Remote host ${name} has no job. Option 1 starts it.`));
        return 'done';
      },
    },
    9: { label: 'End', command: run('ENDCCRMTH') },
  },
  keys: [{ key: 'F6', label: 'Create', command: () => '?CRTCCRMTH' }],
  style: ({ status }, column) => (column === 'status' && ['RETRY', 'FAILED'].includes(status) ? ALERT : undefined),
});

const configurationScreen = screenFor(ConfigurationView, ({ title, lines }, ui) => {
  const fitted = (line: string, width: number): string[] => (line.length > width ? wrap(line, width) : [line]);
  return new DetailsPanel(ui, {
    title,
    lines: (width) => lines.flatMap((line) => fitted(line, width)).map((text) => ({ text })),
  }).show();
});

export const HOST_SCREENS: readonly Screen[] = [remoteHostsScreen, systemStatusScreen, configurationScreen];
