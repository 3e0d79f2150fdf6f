import { type RemoteWriterRow, remoteWriterList } from '../../engine/writers/remote/sites/commands.js';
import { remoteLogList } from '../../engine/writers/remote/sites/dsprslog.js';
import { listScreen, type Screen } from '../screen.js';

const run =
  (name: string) =>
  (row: RemoteWriterRow): string =>
    `${name} RMWTR(${row.name})`;

export const remoteWritersScreen: Screen = listScreen(remoteWriterList, {
  views: [
    ['name', 'status', 'outq', 'system', 'remoteOutq'],
    ['name', 'status', 'detail'],
  ],
  whenWide: ['detail'],
  options: {
    1: { label: 'Start', command: run('STRRMWTR'), prompt: true },
    2: { label: 'Change', command: run('CHGRMWTR'), prompt: true },
    3: { label: 'Copy', command: run('CPYRMWTR'), prompt: true },
    4: { label: 'Delete', command: run('DLTRMWTR') },
    5: { label: 'Display', command: run('DSPRMWTR') },
    7: { label: 'Messages', command: (row) => `DSPMSG MSGQ(QSYSOPR) ABOUT('writer:${row.name}')` },
    8: { label: 'Log', command: run('DSPRSLOG') },
    9: { label: 'Cancel', command: run('CNLRMWTR') },
  },
  keys: [
    { key: 'F6', label: 'Create', command: () => '?CRTRMWTR' },
    { key: 'F7', label: 'Site keys', command: () => 'DSPSITEKEY' },
  ],
});

export const remoteLogScreen: Screen = listScreen(remoteLogList, {
  views: [
    ['at', 'direction', 'operation', 'writer', 'file'],
    ['at', 'detail'],
    ['file', 'job', 'number', 'pages'],
    ['outq', 'system', 'remoteOutq'],
  ],
  whenWide: ['user', 'detail'],
  options: { 5: { label: 'Display', command: (row) => `DSPRSLOG ENTRY(${row.id})` } },
});
