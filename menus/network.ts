import type { Menu } from '../screens/panels/menu-panel.js';

export const NETWORK: Menu = {
  name: 'NETWORK',
  title: 'Network and Stream Files',
  items: [
    { option: 1, text: 'Work with listeners', command: 'WRKLSN' },
    { option: 2, text: 'Work with raw ports', command: 'WRKRAWPORT' },
    { option: 3, text: 'Work with watched folders', command: 'WRKWCHFLR' },
    { option: 10, text: 'Work with stream files', command: 'WRKLNK' },
    { option: 11, text: 'Work with mounted folders', command: 'WRKMFS' },
    { option: 12, text: 'Volumes and save sets', command: 'GO VOLUMES' },
    { option: 20, text: 'Start a writer for a remote queue (LPR)', command: '?STRRMTWTR' },
    { option: 21, text: 'Send a spooled file by LPR', command: '?SNDTCPSPLF' },
    { option: 22, text: 'Manage remote writers to other sites', command: 'MNGRMWTR' },
    { option: 23, text: 'Display the remote writer log', command: 'DSPRSLOG' },
    { option: 30, text: 'Mainframe transfers, link tasks, configuration', command: 'GO HOSTS' },
  ],
};
