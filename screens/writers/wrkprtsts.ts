import { printerStatusList } from '../../engine/writers/commands/wrkprtsts.js';
import { ALERT } from '../display/canvas.js';
import { listScreen, type Screen } from '../screen.js';
import { statusStyle } from '../spool/file-options.js';

export const printerStatusScreen: Screen = listScreen(printerStatusList, {
  views: [
    ['device', 'driver', 'sts', 'toner', 'pageCount', 'condition'],
    ['device', 'model', 'uri'],
  ],
  options: {
    1: { label: 'Start writer', command: (row) => `STRPRTWTR DEV(${row.device})` },
    2: { label: 'Change', command: (row) => `CHGDEVPRT DEVD(${row.device})`, prompt: true },
    5: { label: 'Display', command: (row) => `DSPDEVD DEVD(${row.device})` },
    8: { label: 'Output queue', command: (row) => `WRKOUTQ OUTQ(${row.outqLibrary}/${row.outq})` },
    9: { label: 'Test', command: (row) => `TSTPRT DEV(${row.device})` },
  },
  keys: [{ key: 'F6', label: 'Create printer', command: () => '?CRTDEVPRT' }],
  style: (row, column) =>
    column === 'condition' && ['stopped', 'unreachable'].includes(row.state) ? ALERT : statusStyle(row, column),
});
