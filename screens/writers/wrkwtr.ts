import { printerList, type WriterRow, writerList } from '../../engine/writers/commands/wrkwtr.js';
import type { ListOption } from '../panels/list/list-screen.js';
import { listScreen, type Screen } from '../screen.js';
import { statusStyle } from '../spool/file-options.js';

const writerOf = (row: WriterRow): string => row.writer || row.device;

const options: Record<number, ListOption<WriterRow>> = {
  2: { label: 'Change', command: (row) => `CHGWTR WTR(${writerOf(row)})`, prompt: true },
  3: { label: 'Hold', command: (row) => `HLDWTR WTR(${writerOf(row)})` },
  6: { label: 'Release', command: (row) => `RLSWTR WTR(${writerOf(row)})` },
  4: { label: 'End', command: (row) => `ENDWTR WTR(${writerOf(row)})` },
  5: {
    label: 'Work with',
    command: (row) => (row.device ? `DSPDEVD DEVD(${row.device})` : `DSPOUTQD OUTQ(${row.outqLibrary}/${row.outq})`),
  },
  7: { label: 'Display messages', command: (row) => `DSPMSG MSGQ(${row.messageQueue}) ABOUT('${row.messagesAbout}')` },
  8: { label: 'Work with output queue', command: (row) => `WRKOUTQ OUTQ(${row.outqLibrary}/${row.outq})` },
};

export const printersScreen: Screen = listScreen(printerList, {
  views: [
    ['device', 'sts', 'file', 'user', 'activity'],
    ['device', 'sts', 'separators', 'formType', 'loadedForm', 'file', 'userData'],
    ['device', 'sts', 'writer', 'queue', 'library'],
  ],
  options: {
    1: { label: 'Start', command: (row) => `STRPRTWTR DEV(${row.device})` },
    ...options,
    9: { label: 'Test', command: (row) => `TSTPRT DEV(${row.device})` },
  },
  keys: [
    { key: 'F6', label: 'Create printer', command: () => '?CRTDEVPRT' },
    { key: 'F20', label: 'Printer status', command: () => 'WRKPRTSTS' },
  ],
  style: statusStyle,
});

export const writersScreen: Screen = listScreen(writerList, {
  views: [
    ['writer', 'type', 'device', 'queue', 'library', 'status', 'formType'],
    ['writer', 'status', 'file', 'activity'],
  ],
  whenWide: ['activity'],
  options,
  keys: [
    {
      key: 'F22',
      label: 'Start printer writer',
      command: ({ options: { about } }) => `?STRPRTWTR${about?.OUTQ ? ` OUTQ(${about.OUTQ})` : ''}`,
    },
  ],
  style: statusStyle,
});
