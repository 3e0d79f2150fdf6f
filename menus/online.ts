import type { Menu } from '../screens/panels/menu-panel.js';
import { FIND_KEY } from './help-desk.js';

export const ONLINE: Menu = {
  name: 'ONLINE',
  title: 'Online Database and Search',
  search: FIND_KEY,
  items: [
    { option: 1, text: 'Display online entries', command: 'DSPOLE' },
    { option: 2, text: 'Search by words, index fields or attributes', command: '?DSPOLE' },
    { option: 3, text: 'Work with stored searches', command: 'WRKSRCHSPEC' },
    { option: 4, text: 'Put a spooled file online', command: '?PUTOLE' },
    { option: 5, text: 'Archives', command: 'GO ARCHIVE' },
    { option: 10, text: 'Change the entries of a stored search', command: '?CHGSOENT' },
    { option: 11, text: 'Put entries under legal hold', command: '?HLDOLE' },
    { option: 12, text: 'Lift a legal hold', command: '?RLSOLE' },
    { option: 20, text: 'Purge entries whose periods have ended', command: '?PUROLE' },
    { option: 21, text: 'Work with archive and purge specs', command: 'WRKARCSPEC' },
    { option: 22, text: 'Update or rebuild the search index', command: '?RBLSCHIDX' },
  ],
};
