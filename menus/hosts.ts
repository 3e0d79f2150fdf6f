import type { Menu } from '../screens/panels/menu-panel.js';

export const HOSTS: Menu = {
  name: 'HOSTS',
  title: 'Hosts and Configuration',
  items: [
    { option: 1, text: 'Send or fetch a sequential data set', command: '?XSAM' },
    { option: 2, text: 'Send or fetch members', command: '?XPDS' },
    { option: 3, text: 'Send or fetch a VSAM cluster', command: '?XVSAM' },
    { option: 4, text: 'Work with FTP hosts', command: 'WRKFTPHOST' },
    { option: 10, text: 'Work with remote hosts (link tasks)', command: 'WRKCCRMTH' },
    { option: 11, text: 'Start a remote host', command: '?STRCCRMTH' },
    { option: 12, text: 'End a remote host', command: '?ENDCCRMTH' },
    { option: 20, text: 'Export the configuration as CL', command: '?RTVCFGSRC' },
    { option: 21, text: 'Apply one piece of configuration', command: '?APYCFG' },
  ],
};
