import type { Menu } from '../screens/panels/menu-panel.js';

export const STORAGE: Menu = {
  name: 'STORAGE',
  title: 'Check, Repair and Encryption',
  items: [
    { option: 1, text: 'Check the store, and change nothing', command: 'RCTSPORQ REPAIR(*NO)' },
    { option: 2, text: 'Check and repair', command: '?RCTSPORQ' },
    { option: 3, text: 'Display the results of the last check', command: 'DSPSPORQ' },
    { option: 4, text: 'Give unused space back to the disk', command: 'RCLSPLSTG' },
    { option: 10, text: 'Display disk encryption', command: 'DSPDSKENC' },
    { option: 11, text: 'Turn encryption on or off, or change its key', command: '?CHGDSKENC' },
  ],
};
