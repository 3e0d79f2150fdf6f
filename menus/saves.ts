import type { Menu } from '../screens/panels/menu-panel.js';

const SAVE: Menu = {
  name: 'SAVE',
  title: 'Save and Restore',
  items: [
    { option: 1, text: 'Work with backups: look into, restore from, check', command: 'WRKBKU' },
    { option: 2, text: 'Save the whole site', command: '?SAVSITE' },
    { option: 3, text: 'Save libraries', command: '?SAVLIB' },
    { option: 4, text: 'Save objects', command: '?SAVOBJ' },
    { option: 5, text: 'Save changed objects', command: '?SAVCHGOBJ' },
    { option: 6, text: 'Save stream files', command: '?SAV' },
    { option: 7, text: 'Save system information', command: '?SAVSYSINF' },
    { option: 10, text: 'Restore', command: 'GO RESTORE' },
    { option: 11, text: 'Save to an IFS file, a network file or the cloud', command: 'GO RMBK' },
    { option: 20, text: 'Save into a ZIP archive', command: '?PKZIP' },
    { option: 21, text: 'View, test or restore a ZIP archive', command: '?PKUNZIP' },
    { option: 22, text: 'Create a save file', command: '?CRTSAVF' },
    { option: 23, text: 'Clear a save file', command: '?CLRSAVF' },
    { option: 30, text: 'Work with volumes', command: 'WRKVOL' },
  ],
};

const RESTORE: Menu = {
  name: 'RESTORE',
  title: 'Restore',
  items: [
    { option: 1, text: 'Work with backups', command: 'WRKBKU' },
    { option: 2, text: 'Restore the whole site', command: '?RSTSITE' },
    { option: 3, text: 'Restore libraries', command: '?RSTLIB' },
    { option: 4, text: 'Restore objects', command: '?RSTOBJ' },
    { option: 6, text: 'Restore stream files', command: '?RST' },
    { option: 7, text: 'Restore system information', command: '?RSTSYSINF' },
    { option: 10, text: 'Display a backup', command: '?DSPBKU' },
    { option: 11, text: 'Display a save file', command: '?DSPSAVF' },
    { option: 12, text: 'Check a backup', command: '?CHKBKU' },
    { option: 13, text: 'Delete a backup', command: '?DLTBKU' },
  ],
};

const RMBK: Menu = {
  name: 'RMBK',
  title: 'Remote Backup',
  items: [
    { option: 1, text: 'Define tailoring options', command: '?BRBSETUP' },
    { option: 2, text: 'Work with remote system specs', command: 'WRKRSS' },
    { option: 3, text: 'Work with backup specs', command: 'WRKBKUSPC' },
    { option: 10, text: 'IFS files', command: 'GO RMBKIFS' },
    { option: 11, text: 'Network files', command: 'GO RMBKNET' },
    { option: 12, text: 'Cloud', command: 'GO RMBKCLD' },
  ],
};

const TASKS = [
  ...['Save libraries', 'Save objects', 'Save changed objects', 'Save stream files', 'Save system information'],
  ...['Restore libraries', 'Restore objects', 'Restore stream files', 'Restore system information'],
  'Look into a backup',
];

/** `commands` are in the order of TASKS. */
function formMenu(name: string, title: string, commands: string): Menu {
  const items = commands
    .split(' ')
    .map((command, index) => ({ option: index + 1, text: TASKS[index] ?? '', command: `?${command}` }));
  return { name, title, items };
}

export const SAVE_MENUS: readonly Menu[] = [
  SAVE,
  RESTORE,
  RMBK,
  formMenu(
    'RMBKIFS',
    'Backups in IFS Files',
    'SAVLIBIFS SAVOBJIFS SAVCHOBIFS SAVIFS SAVSYNIFS RSTLIBIFS RSTOBJIFS RSTIFS RSTSYNIFS DSPRMBKIFS',
  ),
  formMenu(
    'RMBKNET',
    'Backups in Network Files',
    'SAVLIBNET SAVOBJNET SAVCHOBNET SAVNET SAVSYINNET RSTLIBNET RSTOBJNET RSTNET RSTSYINNET DSPRMBKNET',
  ),
  formMenu(
    'RMBKCLD',
    'Backups in the Cloud',
    'SAVLIBCLD SAVOBJCLD SAVCHOBCLD SAVCLD SAVSYINCLD RSTLIBCLD RSTOBJCLD RSTCLD RSTSYINCLD WRKCLDBAK',
  ),
];
