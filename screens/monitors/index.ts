import { quote } from '../../engine/cl/syntax.js';
import { bundles } from '../../engine/monitors/bundles/bundles.js';
import { bundleEntryList } from '../../engine/monitors/bundles/commands.js';
import { previewList } from '../../engine/monitors/burst/bstsplf.js';
import { type MonitorRow, monitorList } from '../../engine/monitors/commands/dspsomsts.js';
import { heldList } from '../../engine/monitors/held-files.js';
import { definitionScreenWith } from '../definition-options.js';
import { ALERT } from '../display/canvas.js';
import { listScreen, type Screen } from '../screen.js';
import { fileOptions, statusStyle } from '../spool/file-options.js';

const onMonitor =
  (name: string) =>
  ({ monitor }: MonitorRow): string =>
    `${name} MON(${monitor})`;

const statusScreen = listScreen(monitorList, {
  views: [
    ['monitor', 'status', 'queues', 'waiting', 'handled', 'held', 'activity'],
    ['monitor', 'status', 'owner', 'text'],
  ],
  whenWide: ['owner', 'text'],
  options: {
    1: { label: 'Start', command: onMonitor('STRSOMON') },
    2: { label: 'Change', command: onMonitor('CHGSOMON'), prompt: true },
    4: { label: 'End', command: onMonitor('ENDSOMON') },
    5: { label: 'Display', command: onMonitor('DSPSOMON') },
    6: { label: 'Add selection spec', command: onMonitor('CRTSELSPEC'), prompt: true },
    9: { label: 'Dry run', command: onMonitor('CHKSELSPEC'), prompt: true },
  },
  keys: [
    { key: 'F6', label: 'Create', command: () => '?CRTSOMON' },
    { key: 'F7', label: 'Selection specs', command: () => 'WRKSELSPEC' },
    { key: 'F8', label: 'Held reports', command: () => 'WRKHLDRPT' },
  ],
  style: (row, column) => (column === 'held' && row.held > 0 ? ALERT : statusStyle(row, column)),
});

const heldScreen = listScreen(heldList, {
  views: [
    ['file', 'userData', 'reason'],
    ['id', 'remedy'],
  ],
  options: fileOptions,
});

const previewScreen = listScreen(previewList, {
  views: [
    ['key', 'firstPage', 'lastPage', 'outcome'],
    ['key', 'isProtected', 'name'],
  ],
  options: {},
  keys: [
    {
      key: 'F6',
      label: 'Burst',
      command: ({ options: { about } }) => `?BSTSPLF ID(${about?.ID}) BSTSPEC(${about?.BSTSPEC})`,
    },
  ],
  style: (row, column) => (column === 'outcome' && row.held ? ALERT : undefined),
});

const bundlesScreen = definitionScreenWith(bundles, {
  6: { label: 'Release', command: ({ name }) => `RLSBDL BUNDLE(${name})` },
  8: { label: 'Work with entries', command: ({ name }) => `WRKBDLE BUNDLE(${name})` },
});

const bundleEntriesScreen = listScreen(bundleEntryList, {
  options: {
    4: { label: 'Remove', command: ({ bundle, id }) => `RMVBDLE BUNDLE(${bundle}) ENTRY(${id})` },
    6: {
      label: "Release recipient's bundle",
      command: ({ bundle, recipient }) => `RLSBDL BUNDLE(${bundle}) RECIPIENT(${quote(recipient)})`,
    },
  },
  keys: [{ key: 'F6', label: 'Add', command: (view) => `?ADDBDLE BUNDLE(${view.options.about?.BUNDLE})` }],
});

export const MONITOR_SCREENS: readonly Screen[] = [
  statusScreen,
  heldScreen,
  previewScreen,
  bundlesScreen,
  bundleEntriesScreen,
];
