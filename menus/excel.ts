import type { Menu } from '../screens/panels/menu-panel.js';

export const EXCEL: Menu = {
  name: 'EXCEL',
  title: 'Excel, CSV and XML',
  items: [
    { option: 1, text: 'Convert a spooled file to Excel, CSV, XML or JSON', command: '?CVTSPLXLS' },
    { option: 2, text: "Display a spooled file's table, or the lines left out", command: '?DSPSPLTBL' },
    { option: 10, text: 'Draw rules on a report', command: '?EDTRULGRP' },
    { option: 11, text: 'Work with rules groups', command: 'WRKRULGRP' },
    { option: 20, text: 'Convert QMF reports to Excel', command: '?QMF2EXCEL' },
    { option: 21, text: 'Work with FTP hosts', command: 'WRKFTPHOST' },
  ],
};
