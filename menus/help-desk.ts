import type { Menu } from '../screens/panels/menu-panel.js';

export const FIND_KEY: Menu['search'] = { label: 'Find words typed', command: 'FNDSPLF' };

export const HELPDESK: Menu = {
  name: 'HELPDESK',
  title: 'Help Desk',
  search: FIND_KEY,
  items: [
    { option: 1, text: 'Find a file by anything that the caller knows', command: '?FNDSPLF' },
    { option: 2, text: 'Reprint or undelete from the reprint bin', command: 'WRKRPRBIN' },
    { option: 3, text: "Work with everyone's files (9=Why not printing)", command: 'WRKSPLF *ALL' },
    { option: 4, text: 'Move everything from a broken printer', command: '?MOVOUTQ' },
    { option: 5, text: "Display the system's health", command: 'DSPHEALTH' },
    { option: 10, text: 'Search the audit log', command: '?DSPAUDLOG' },
    { option: 11, text: 'Clear the reprint bin', command: '?CLRRPRBIN' },
    { option: 20, text: 'Choose my columns for lists of files', command: 'EDTHDGSPC' },
    { option: 21, text: 'Work with heading specifications', command: 'WRKHDGSPC' },
  ],
};
