import type { Menu } from '../screens/panels/menu-panel.js';

const MAIL: Menu = {
  name: 'MAIL',
  title: 'Mail and Monitors',
  items: [
    { option: 1, text: 'Work with sent and waiting mail', command: 'WRKSNTML' },
    { option: 2, text: 'Mail a spooled file', command: '?EMLSPLE' },
    { option: 3, text: 'Messages and address lists', command: 'GO CMNQUE' },
    { option: 4, text: 'Monitors, bursts and bundles', command: 'GO MONITOR' },
    { option: 10, text: 'Set up and test the mail server', command: '?CHGSMTPA' },
    { option: 11, text: 'Display the mail set-up', command: 'DSPSMTPA' },
    { option: 12, text: "Work with users' own addresses", command: 'WRKEMLADR' },
    { option: 13, text: 'Work with e-mail specs', command: 'WRKEMLSPEC' },
    { option: 14, text: 'Purge expired mail from the log', command: 'PURSNTML' },
  ],
};

/** @compat Communiqué's menu, with its option numbers. */
const CMNQUE: Menu = {
  name: 'CMNQUE',
  title: 'Communique Menu',
  items: [
    { option: 1, text: 'Send an e-mail message', command: '?SNDCMNMSG' },
    { option: 10, text: 'Work with address lists', command: 'WRKADRL' },
    { option: 11, text: 'Create an address list', command: '?CRTADRL' },
    { option: 12, text: 'Change an address list', command: '?CHGADRL' },
    { option: 13, text: 'Copy an address list', command: '?CPYADRL' },
    { option: 14, text: 'Delete an address list', command: '?DLTADRL' },
    { option: 15, text: 'Import an address list from CSV', command: '?IMPADRL' },
    { option: 20, text: 'Work with address list entries', command: '?WRKADRLE' },
    { option: 21, text: 'Add an address list entry', command: '?ADDADRLE' },
    { option: 22, text: 'Change an address list entry', command: '?CHGADRLE' },
    { option: 23, text: 'Copy address list entries', command: '?CPYADRLE' },
    { option: 24, text: 'Remove an address list entry', command: '?RMVADRLE' },
  ],
};

export const MONITOR: Menu = {
  name: 'MONITOR',
  title: 'Monitors, Bursts and Bundles',
  items: [
    { option: 1, text: 'Start, end and watch monitors', command: 'DSPSOMSTS' },
    { option: 2, text: 'Work with monitors', command: 'WRKSOMON' },
    { option: 3, text: 'Work with selection specs', command: 'WRKSELSPEC' },
    { option: 4, text: 'Dry run: what would happen to a file?', command: '?CHKSELSPEC' },
    { option: 5, text: 'Work with outq distribution lists', command: 'WRKOUTQDST' },
    { option: 6, text: 'Work with undelivered reports', command: 'WRKHLDRPT' },
    { option: 10, text: 'Work with burst specs', command: 'WRKBSTSPEC' },
    { option: 11, text: 'Preview a burst', command: '?BSTSPLF PREVIEW(*YES)' },
    { option: 12, text: 'Burst a report', command: '?BSTSPLF' },
    { option: 20, text: 'Work with bundles', command: 'WRKBDL' },
    { option: 30, text: 'Create the example queues and reports', command: 'CRTSOEXP' },
  ],
};

export const MAIL_MENUS: readonly Menu[] = [MAIL, CMNQUE, MONITOR];
