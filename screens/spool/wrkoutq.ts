import { type QueueRow, queueList } from '../../engine/spool/commands/wrkoutq.js';
import { queueFileList } from '../../engine/spool/file-list.js';
import { listScreen, type Screen } from '../screen.js';
import { fileOptions, statusStyle } from './file-options.js';

export const queueScreen: Screen = listScreen(queueFileList, {
  firstRow: 10,
  views: [
    { file: 7, user: 19, userData: 31, status: 43, pages: 48, copies: 57, formType: 65, priority: 77 },
    { file: 7, user: 18, number: 28, job: 36, jobNumber: 47, date: 55, time: 67 },
  ],
  whenWide: ['date', 'time', 'id', 'title'],
  options: fileOptions,
  keys: [
    { key: 'F20', label: 'Writers', command: (view) => `WRKWTR WTR(*ALL) OUTQ(${view.options.about?.OUTQ})` },
    { key: 'F21', label: 'My columns', command: () => 'EDTHDGSPC' },
    { key: 'F22', label: 'Printers', command: () => 'WRKWTR' },
  ],
  style: statusStyle,
});

const onQueue =
  (command: string) =>
  (row: QueueRow): string =>
    `${command} OUTQ(${row.library}/${row.outq})`;

export const allQueuesScreen: Screen = listScreen(queueList, {
  options: {
    2: { label: 'Change', command: onQueue('CHGOUTQ'), prompt: true },
    3: { label: 'Hold', command: onQueue('HLDOUTQ') },
    4: { label: 'Delete', command: onQueue('DLTOUTQ') },
    5: { label: 'Work with', command: onQueue('WRKOUTQ') },
    6: { label: 'Release', command: onQueue('RLSOUTQ') },
    8: { label: 'Description', command: onQueue('DSPOUTQD') },
    9: { label: 'Work with Writers', command: onQueue('WRKWTR WTR(*ALL)') },
    11: { label: 'Move all files', command: onQueue('MOVOUTQ'), prompt: true },
    12: { label: 'Authority', command: (row) => `EDTOBJAUT OBJ(${row.library}/${row.outq}) OBJTYPE(*OUTQ)` },
    14: { label: 'Clear', command: onQueue('CLROUTQ') },
  },
  keys: [{ key: 'F6', label: 'Create', command: () => '?CRTOUTQ' }],
  style: statusStyle,
});
