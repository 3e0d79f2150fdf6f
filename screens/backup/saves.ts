import { backupList } from '../../engine/backup/commands/browse.js';
import { contentsList } from '../../engine/backup/commands/contents.js';
import { memberList } from '../../engine/backup/ipsra/pkunzip.js';
import { quote } from '../../engine/cl/syntax.js';
import { listScreen, type Screen } from '../screen.js';

const backupsScreen = listScreen(backupList, {
  views: [
    ['saved', 'type', 'volume', 'encrypted', 'holds'],
    ['saved', 'path'],
    ['saved', 'size', 'by', 'holds'],
  ],
  whenWide: ['size', 'by', 'path'],
  options: {
    4: { label: 'Delete', command: ({ device }) => `DLTBKU ${device}` },
    5: { label: 'Display and restore', command: ({ device }) => `DSPBKU ${device}` },
    6: { label: 'Print contents', command: ({ device }) => `DSPBKU ${device} OUTPUT(*PRINT)` },
    7: { label: 'Check', command: ({ device }) => `CHKBKU ${device}` },
  },
  keys: [{ key: 'F6', label: 'Save whole site', command: () => '?SAVSITE' }],
});

const contentsScreen = listScreen(contentsList, {
  views: [
    ['type', 'library', 'name', 'text'],
    ['type', 'owner', 'name'],
    ['name', 'size', 'time'],
  ],
  whenWide: ['owner', 'size', 'time'],
  // It replaces what is there, so the prompt stands in for a confirmation.
  options: { 1: { label: 'Restore', command: ({ restore = '' }) => restore, prompt: true } },
});

const membersScreen = listScreen(memberList, {
  options: {
    5: {
      label: 'Display and restore',
      command: ({ device, name }) => `DSPBKU ${device} SAVE(${quote(name)})`,
      prompt: true,
    },
  },
});

export const SAVE_SCREENS: readonly Screen[] = [backupsScreen, contentsScreen, membersScreen];
