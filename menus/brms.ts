import type { Menu } from '../screens/panels/menu-panel.js';

export const BRMS: Menu = {
  name: 'BRMS',
  title: 'Backup, Recovery and Media Services',
  items: [
    { option: 1, text: 'Work with backup control groups', command: 'WRKCTLGBRM' },
    { option: 2, text: 'Start a backup', command: '?STRBKUBRM' },
    { option: 3, text: 'Work with media', command: 'WRKMEDBRM' },
    { option: 4, text: 'Work with saved spooled files', command: 'WRKSPLFBRM' },
    { option: 5, text: 'Work with saved objects', command: 'WRKOBJBRM' },
    { option: 6, text: 'Display the recovery report', command: '?STRRCYBRM' },
    { option: 7, text: 'Expire and move media', command: '?STRMNTBRM' },
    { option: 10, text: 'Work with media policies', command: 'WRKPCYBRM *MED' },
    { option: 11, text: 'Work with backup lists', command: 'WRKLBRM' },
    { option: 12, text: 'Work with archive policies', command: 'WRKPCYBRM *ARC' },
    { option: 13, text: 'Start an archive', command: '?STRARCBRM' },
    { option: 14, text: 'Set how long recalled files stay', command: '?SETRTVBRM' },
    { option: 20, text: 'Standby site', command: 'GO STANDBY' },
    { option: 21, text: 'Volumes and save sets', command: 'GO VOLUMES' },
  ],
};

export const STANDBY: Menu = {
  name: 'STANDBY',
  title: 'Standby Site',
  items: [
    { option: 1, text: 'Display how far behind the standby is', command: 'DSPSTBY' },
    { option: 2, text: 'Send or fetch a copy now', command: '?SYNCSTBY' },
    { option: 10, text: 'At the primary: start sending copies', command: '?STRSTBYCPY' },
    { option: 11, text: 'At the second site: become the standby', command: '?STRSTBY' },
    { option: 12, text: 'Stop sending or fetching copies', command: '?ENDSTBY' },
    { option: 20, text: 'At the standby: take over', command: '?STRTKOVR' },
  ],
};
