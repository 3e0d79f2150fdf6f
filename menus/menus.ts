import { healthBanner } from '../screens/desk/health.js';
import type { Menu } from '../screens/panels/menu-panel.js';
import { BACKUP_MENUS } from './backup.js';
import { FIND_KEY } from './common.js';
import { DAILY_WORK_MENUS } from './daily-work.js';
import { KEEPING_MENUS } from './keeping.js';
import { SENDING_MENUS } from './sending.js';
import { SYSTEM_MENUS } from './system.js';

/** Twelve options leave room, at 24 rows, for the welcome and all three lines of health. */
export const MAIN: Menu = {
  name: 'MAIN',
  title: 'Greenbar Main Menu',
  banner: healthBanner,
  search: FIND_KEY,
  shortcuts: [{ key: 'F8', label: 'Health', command: 'DSPHEALTH' }],
  items: [
    { option: 1, text: 'Work with my spooled files', command: 'WRKSPLF' },
    { option: 2, text: 'Work with output queues', command: 'WRKOUTQ' },
    { option: 3, text: 'Work with printers', command: 'WRKWTR' },
    { option: 4, text: 'Display messages', command: 'DSPMSG' },
    { option: 5, text: 'Help a caller: find, reprint, undelete', command: 'GO HELPDESK' },
    { option: 6, text: 'Manage files and queues', command: 'GO SPOOL' },
    { option: 7, text: 'Add, test and run printers', command: 'GO PRINTER' },
    { option: 8, text: 'Convert, mail and send reports', command: 'GO SEND' },
    { option: 9, text: 'Keep, search and archive reports', command: 'GO ONLINE' },
    { option: 10, text: 'Back up and restore', command: 'GO BACKUP' },
    { option: 11, text: 'Set up the system: users, network, jobs', command: 'GO SYSTEM' },
    { option: 90, text: 'Sign off', command: 'SIGNOFF' },
  ],
};

export const MENUS: readonly Menu[] = [
  MAIN,
  ...DAILY_WORK_MENUS,
  ...SENDING_MENUS,
  ...KEEPING_MENUS,
  ...BACKUP_MENUS,
  ...SYSTEM_MENUS,
];
