import { spooledFileList } from '../../engine/spool/file-list.js';
import { listScreen, type Screen } from '../screen.js';
import { fileOptions, statusStyle } from './file-options.js';

export const spooledFilesScreen: Screen = listScreen(spooledFileList, {
  firstRow: 10,
  views: [
    { file: 7, user: 19, deviceOrQueue: 31, userData: 43, status: 55, totalPages: 60, currentPage: 68, copy: 76 },
    ['file', 'user', 'formType', 'priority', 'date', 'time'],
    ['file', 'number', 'job', 'user', 'jobNumber', 'id'],
    ['file', 'queue', 'library', 'size', 'title'],
  ],
  whenWide: ['date', 'time', 'id', 'title'],
  options: fileOptions,
  keys: [
    { key: 'F21', label: 'My columns', command: () => 'EDTHDGSPC' },
    { key: 'F22', label: 'Printers', command: () => 'WRKWTR' },
  ],
  style: statusStyle,
});
