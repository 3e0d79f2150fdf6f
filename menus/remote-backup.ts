import type { Menu } from '../screens/panels/menu-panel.js';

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

export const REMOTE_BACKUP_MENUS: readonly Menu[] = [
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
