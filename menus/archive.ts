import type { Menu } from '../screens/panels/menu-panel.js';
import { FIND_KEY } from './help-desk.js';

export const ARCHIVE: Menu = {
  name: 'ARCHIVE',
  title: 'Archives',
  search: FIND_KEY,
  items: [
    { option: 1, text: 'Display the archive catalog', command: 'DSPARCE' },
    { option: 2, text: 'Display the optical catalog', command: 'DSPOPTE' },
    { option: 3, text: 'Put an archived file back online', command: '?RSTARCE' },
    { option: 4, text: 'Put archived files under legal hold', command: '?HLDARCE' },
    { option: 5, text: 'Lift a legal hold', command: '?RLSARCE' },
    { option: 10, text: 'Archive a queue', command: '?ARCOUTQ' },
    { option: 11, text: 'Archive online entries', command: '?ARCOLE' },
    { option: 12, text: 'Move an ARCFILE to a volume', command: '?ARCARCFDTA' },
    { option: 13, text: 'Purge the archive catalog', command: '?PURARCCAT' },
    { option: 20, text: 'Archive a queue to optical', command: '?OPTOUTQ' },
    { option: 21, text: 'Archive online entries to optical', command: '?OPTOLE' },
    { option: 22, text: 'Move an ARCFILE to optical', command: '?OPTARCFDTA' },
    { option: 23, text: 'Purge the optical catalog', command: '?PUROPTCAT' },
    { option: 30, text: 'Work with archive and purge specs', command: 'WRKARCSPEC' },
    { option: 31, text: 'Migrate archives to new volumes', command: '?MGRCATE' },
  ],
};
