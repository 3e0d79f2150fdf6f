import type { Menu } from '../screens/panels/menu-panel.js';
import { FIND_KEY, relatedCommands } from './common.js';
import { SOQ_MENUS } from './soq.js';

const ONLINE: Menu = {
  name: 'ONLINE',
  title: 'Keep and Search Reports',
  search: FIND_KEY,
  items: [
    { option: 1, text: 'Online reports: read, reprint, legal hold', command: 'DSPOLE' },
    { option: 2, text: 'Search by words, index fields or attributes', command: '?DSPOLE' },
    { option: 3, text: 'Work with stored searches', command: 'WRKSRCHSPEC' },
    { option: 4, text: 'Put a spooled file online', command: '?PUTOLE' },
    { option: 5, text: 'Archive reports, and bring them back', command: 'GO ARCHIVE' },
    { option: 6, text: 'Save and restore queues (Save Output Queue)', command: 'SOQ' },
    { option: 10, text: 'Change the entries of a stored search', command: '?CHGSOENT' },
    { option: 20, text: 'Purge entries whose periods have ended', command: '?PUROLE' },
    { option: 21, text: 'Say how long reports are kept', command: 'WRKARCSPEC' },
    { option: 22, text: 'Update or rebuild the search index', command: '?RBLSCHIDX' },
    relatedCommands('OLE SRCHSPEC FICHE'),
  ],
};

const ARCHIVE: Menu = {
  name: 'ARCHIVE',
  title: 'Archives',
  search: FIND_KEY,
  items: [
    { option: 1, text: 'Archived reports: read, bring back, legal hold', command: 'DSPARCE' },
    { option: 2, text: 'Reports on optical volumes', command: 'DSPOPTE' },
    { option: 10, text: 'Archive a queue', command: '?ARCOUTQ' },
    { option: 11, text: 'Archive online entries', command: '?ARCOLE' },
    { option: 12, text: 'Purge the archive catalog', command: '?PURARCCAT' },
    { option: 20, text: 'Archive a queue to optical', command: '?OPTOUTQ' },
    { option: 21, text: 'Archive online entries to optical', command: '?OPTOLE' },
    { option: 22, text: 'Purge the optical catalog', command: '?PUROPTCAT' },
    { option: 30, text: 'Say how long reports are kept', command: 'WRKARCSPEC' },
    { option: 31, text: 'Migrate archives to new volumes', command: '?MGRCATE' },
    relatedCommands('ARC OPT'),
  ],
};

export const KEEPING_MENUS: readonly Menu[] = [ONLINE, ARCHIVE, ...Object.values(SOQ_MENUS)];
