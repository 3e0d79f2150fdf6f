import type { Menu } from '../screens/panels/menu-panel.js';
import { relatedCommands } from './common.js';

const SEND: Menu = {
  name: 'SEND',
  title: 'Convert, Mail and Send',
  items: [
    { option: 1, text: 'Make a PDF, HTML or text file', command: 'GO PDF' },
    { option: 2, text: 'Make an Excel, CSV or XML file', command: 'GO EXCEL' },
    { option: 3, text: 'Mail reports', command: 'GO MAIL' },
    { option: 4, text: 'Split and distribute reports as they arrive', command: 'GO MONITOR' },
    { option: 5, text: 'Send reports to other systems', command: 'GO REMOTE' },
    { option: 6, text: 'Exchange data sets with a mainframe', command: 'GO HOSTS' },
    { option: 7, text: 'See the files that were made', command: 'WRKLNK' },
  ],
};

const PDF: Menu = {
  name: 'PDF',
  title: 'PDF, HTML and Text',
  items: [
    { option: 1, text: 'Convert a spooled file to PDF, HTML or text', command: '?SPLETOPDF' },
    { option: 2, text: 'Manage option specifications: forms, passwords', command: 'WRKPDFSPC' },
    { option: 3, text: 'Create an option specification', command: '?CRTPDFSPC' },
    { option: 4, text: 'Copy a spooled file to text or PDF', command: '?CPYSPLF' },
    { option: 5, text: 'Convert many files', command: '?CVTOUTQ' },
    { option: 10, text: 'Name the font for Chinese, Japanese and Korean', command: 'WRKSYSVAL QCJKFONT' },
    relatedCommands('PDF'),
  ],
};

const EXCEL: Menu = {
  name: 'EXCEL',
  title: 'Excel, CSV and XML',
  items: [
    { option: 1, text: 'Convert a report to Excel, CSV, XML or JSON', command: '?CVTSPLXLS' },
    { option: 2, text: 'Preview the table, or the lines left out', command: '?DSPSPLTBL' },
    { option: 10, text: 'Draw rules on a report', command: '?EDTRULGRP' },
    { option: 11, text: 'Work with rules groups', command: 'WRKRULGRP' },
    { option: 20, text: 'Convert QMF reports to Excel', command: '?QMF2EXCEL' },
    { option: 21, text: 'Work with FTP hosts', command: 'WRKFTPHOST' },
    relatedCommands('RUL'),
  ],
};

const MAIL: Menu = {
  name: 'MAIL',
  title: 'Mail',
  items: [
    { option: 1, text: 'Work with sent and waiting mail', command: 'WRKSNTML' },
    { option: 2, text: 'Mail a spooled file', command: '?EMLSPLE' },
    { option: 3, text: 'Write a message', command: '?SNDCMNMSG' },
    { option: 4, text: 'Work with address lists', command: 'WRKADRL' },
    { option: 10, text: 'Set up and test the mail server', command: '?CHGSMTPA' },
    { option: 11, text: 'Display the mail set-up', command: 'DSPSMTPA' },
    { option: 12, text: "Work with users' own addresses", command: 'WRKEMLADR' },
    { option: 13, text: 'Work with e-mail specs', command: 'WRKEMLSPEC' },
    { option: 14, text: 'Purge expired mail from the log', command: 'PURSNTML' },
    { option: 20, text: 'Communique menu', command: 'GO CMNQUE' },
    relatedCommands('EML SNTML ADRL MSF'),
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
    relatedCommands('SOMON SELSPEC OUTQDST BST BDL SPLADM'),
  ],
};

const REMOTE: Menu = {
  name: 'REMOTE',
  title: 'Send to Other Systems',
  items: [
    { option: 1, text: 'Manage remote writers to other Greenbar sites', command: 'MNGRMWTR' },
    { option: 2, text: 'Display the remote writer log', command: 'DSPRSLOG' },
    { option: 3, text: 'Display the keys by which others know this site', command: 'DSPSITEKEY' },
    { option: 10, text: 'Start a writer for a remote queue (LPR)', command: '?STRRMTWTR' },
    { option: 11, text: 'Send a spooled file by LPR', command: '?SNDTCPSPLF' },
    relatedCommands('RMWTR RSLOG'),
  ],
};

const HOSTS: Menu = {
  name: 'HOSTS',
  title: 'Mainframe Transfers and Link Tasks',
  items: [
    { option: 1, text: 'Send or fetch a sequential data set', command: '?XSAM' },
    { option: 2, text: 'Send or fetch members', command: '?XPDS' },
    { option: 3, text: 'Send or fetch a VSAM cluster', command: '?XVSAM' },
    { option: 4, text: 'Work with FTP hosts', command: 'WRKFTPHOST' },
    { option: 10, text: 'Work with remote hosts (link tasks)', command: 'WRKCCRMTH' },
    { option: 11, text: 'Start a remote host', command: '?STRCCRMTH' },
    { option: 12, text: 'End a remote host', command: '?ENDCCRMTH' },
    relatedCommands('FTPHOST CCRMTH'),
  ],
};

export const SENDING_MENUS: readonly Menu[] = [SEND, PDF, EXCEL, MAIL, CMNQUE, MONITOR, REMOTE, HOSTS];
