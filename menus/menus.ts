import { healthBanner } from '../screens/desk/health.js';
import type { Menu } from '../screens/panels/menu-panel.js';
import { ARCHIVE } from './archive.js';
import { BRMS, STANDBY } from './brms.js';
import { EXCEL } from './excel.js';
import { FIND_KEY, HELPDESK } from './help-desk.js';
import { HOSTS } from './hosts.js';
import { JOB, MESSAGE, ROUTING } from './jobs.js';
import { MAIL_MENUS } from './mail.js';
import { NETWORK } from './network.js';
import { ONLINE } from './online.js';
import { PDF } from './pdf.js';
import { SAVE_MENUS } from './saves.js';
import { SOQ_MENUS } from './soq.js';
import { STORAGE } from './storage.js';
import { VOLUMES } from './volumes.js';

export const MAIN: Menu = {
  name: 'MAIN',
  title: 'Greenbar Main Menu',
  banner: healthBanner,
  search: FIND_KEY,
  items: [
    { option: 1, text: 'Work with my spooled files', command: 'WRKSPLF' },
    { option: 2, text: 'Work with output queues', command: 'WRKOUTQ' },
    { option: 3, text: 'Work with printers', command: 'WRKWTR' },
    { option: 4, text: 'Display messages', command: 'DSPMSG' },
    { option: 5, text: 'Help desk: find, reprint, undelete, move', command: 'GO HELPDESK' },
    { option: 6, text: 'Online database, archives and search', command: 'GO ONLINE' },
    { option: 10, text: 'Spooled files and queues', command: 'GO SPOOL' },
    { option: 11, text: 'Printers and writers', command: 'GO PRINTER' },
    { option: 12, text: 'Users and security', command: 'GO SECURITY' },
    { option: 14, text: 'Jobs, messages, routing and system values', command: 'GO JOB' },
    { option: 15, text: 'Network and stream files', command: 'GO NETWORK' },
    { option: 17, text: 'Mail and monitors', command: 'GO MAIL' },
    { option: 20, text: 'Save and restore', command: 'GO SAVE' },
    { option: 21, text: 'BRMS: scheduled backups, recovery, standby', command: 'GO BRMS' },
    { option: 90, text: 'Sign off', command: 'SIGNOFF' },
  ],
};

const SPOOL: Menu = {
  name: 'SPOOL',
  title: 'Spooled Files and Queues',
  items: [
    { option: 1, text: "Work with everyone's spooled files", command: 'WRKSPLF *ALL' },
    { option: 2, text: 'Select spooled files by user, printer or form', command: '?WRKSPLF' },
    { option: 3, text: 'Copy a spooled file to text or PDF', command: '?CPYSPLF' },
    { option: 4, text: 'Change my viewer options', command: '?CHGVWROPT *CURRENT' },
    { option: 5, text: 'PDF with forms and passwords, and HTML', command: 'GO PDF' },
    { option: 6, text: 'Excel, CSV and XML', command: 'GO EXCEL' },
    { option: 7, text: 'Save, restore, duplicate, move, delete in bulk', command: 'GO SOQ' },
    { option: 10, text: 'Work with output queues', command: 'WRKOUTQ' },
    { option: 11, text: 'Create an output queue', command: '?CRTOUTQ' },
    { option: 12, text: 'Work with output queue descriptions', command: 'WRKOUTQD' },
    { option: 13, text: 'Work with libraries', command: 'WRKLIB' },
  ],
};

const PRINTER: Menu = {
  name: 'PRINTER',
  title: 'Printers and Writers',
  items: [
    { option: 1, text: 'Work with printers', command: 'WRKWTR' },
    { option: 2, text: 'Work with writers', command: 'WRKWTR *ALL' },
    { option: 3, text: 'Start a writer', command: '?STRPRTWTR' },
    { option: 4, text: 'End a writer', command: '?ENDWTR' },
    { option: 5, text: 'Display operator messages', command: 'DSPMSG QSYSOPR' },
    { option: 6, text: 'Work with printer status', command: 'WRKPRTSTS' },
    { option: 7, text: 'Test a printer', command: '?TSTPRT' },
    { option: 8, text: 'Work with system status', command: 'WRKSYSSTS' },
    { option: 10, text: 'Create a printer', command: '?CRTDEVPRT' },
    { option: 11, text: 'Work with printer descriptions', command: 'WRKDEVD' },
  ],
};

const SECURITY: Menu = {
  name: 'SECURITY',
  title: 'Users and Security',
  items: [
    { option: 1, text: 'Work with user profiles', command: 'WRKUSRPRF' },
    { option: 2, text: 'Create a user profile', command: '?CRTUSRPRF' },
    { option: 3, text: 'Change my password', command: '?CHGPWD' },
    { option: 4, text: 'Edit the authority to a queue or library', command: '?EDTOBJAUT' },
    { option: 20, text: 'Check, repair and encryption', command: 'GO STORAGE' },
    { option: 30, text: 'Work with exit programs', command: 'WRKEXITPGM' },
  ],
};

export const MENUS: readonly Menu[] = [
  MAIN,
  BRMS,
  STANDBY,
  HELPDESK,
  ONLINE,
  ARCHIVE,
  SPOOL,
  PDF,
  EXCEL,
  PRINTER,
  SECURITY,
  JOB,
  MESSAGE,
  ROUTING,
  NETWORK,
  STORAGE,
  VOLUMES,
  HOSTS,
  ...MAIL_MENUS,
  ...SAVE_MENUS,
  ...Object.values(SOQ_MENUS),
];
