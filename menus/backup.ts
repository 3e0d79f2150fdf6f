import type { Menu } from '../screens/panels/menu-panel.js';
import { relatedCommands } from './common.js';
import { REMOTE_BACKUP_MENUS } from './remote-backup.js';

const BACKUP: Menu = {
  name: 'BACKUP',
  title: 'Back Up and Restore',
  items: [
    { option: 1, text: 'Work with backups: look into, restore, check', command: 'WRKBKU' },
    { option: 2, text: 'Save now', command: 'GO SAVE' },
    { option: 3, text: 'Restore', command: 'GO RESTORE' },
    { option: 4, text: 'Back up on a schedule (BRMS)', command: 'GO BRMS' },
    { option: 5, text: 'Back up to a file, a server or the cloud', command: 'GO RMBK' },
    { option: 6, text: 'Keep a standby site', command: 'GO STANDBY' },
    { option: 7, text: 'Say where backups go: volumes', command: 'GO VOLUMES' },
    relatedCommands('BKU RSS'),
  ],
};

const SAVE: Menu = {
  name: 'SAVE',
  title: 'Save',
  items: [
    { option: 1, text: 'Work with backups', command: 'WRKBKU' },
    { option: 2, text: 'Save the whole site', command: '?SAVSITE' },
    { option: 3, text: 'Save libraries', command: '?SAVLIB' },
    { option: 4, text: 'Save objects', command: '?SAVOBJ' },
    { option: 5, text: 'Save changed objects', command: '?SAVCHGOBJ' },
    { option: 6, text: 'Save stream files', command: '?SAV' },
    { option: 7, text: 'Save system information', command: '?SAVSYSINF' },
    { option: 8, text: 'Save into a ZIP archive', command: '?PKZIP' },
    { option: 10, text: 'Create a save file', command: '?CRTSAVF' },
    { option: 11, text: 'Clear a save file', command: '?CLRSAVF' },
    relatedCommands('SAV'),
  ],
};

const RESTORE: Menu = {
  name: 'RESTORE',
  title: 'Restore',
  items: [
    { option: 1, text: 'Work with backups', command: 'WRKBKU' },
    { option: 2, text: 'Restore the whole site', command: '?RSTSITE' },
    { option: 3, text: 'Restore libraries', command: '?RSTLIB' },
    { option: 4, text: 'Restore objects', command: '?RSTOBJ' },
    { option: 5, text: 'Restore stream files', command: '?RST' },
    { option: 6, text: 'Restore system information', command: '?RSTSYSINF' },
    { option: 7, text: 'View, test or restore a ZIP archive', command: '?PKUNZIP' },
    { option: 10, text: 'Display a backup', command: '?DSPBKU' },
    { option: 11, text: 'Display a save file', command: '?DSPSAVF' },
    { option: 12, text: 'Check a backup', command: '?CHKBKU' },
    { option: 13, text: 'Delete a backup', command: '?DLTBKU' },
    relatedCommands('RST'),
  ],
};

const BRMS: Menu = {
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
    { option: 8, text: 'Save a library now', command: '?SAVLIBBRM' },
    { option: 9, text: 'Restore a library', command: '?RSTLIBBRM' },
    { option: 10, text: 'Work with media policies', command: 'WRKPCYBRM *MED' },
    { option: 11, text: 'Work with backup lists', command: 'WRKLBRM' },
    { option: 12, text: 'Work with archive policies', command: 'WRKPCYBRM *ARC' },
    { option: 13, text: 'Start an archive', command: '?STRARCBRM' },
    { option: 14, text: 'Set how long recalled files stay', command: '?SETRTVBRM' },
    relatedCommands('BRM PCY'),
  ],
};

const STANDBY: Menu = {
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

const VOLUMES: Menu = {
  name: 'VOLUMES',
  title: 'Volumes and Save Sets',
  items: [
    { option: 1, text: 'Work with volumes', command: 'WRKVOL' },
    { option: 2, text: 'Create a volume: folder, SFTP or S3', command: '?CRTVOL' },
    { option: 3, text: 'Check that a volume works', command: '?CHKVOL' },
    { option: 4, text: 'Label a new medium', command: '?INZVOL' },
    { option: 10, text: 'Work with save sets', command: 'WRKSAVSET' },
    { option: 11, text: 'Rebuild the catalog from a volume', command: '?RBLDCAT' },
    relatedCommands('VOL SAVSET'),
  ],
};

export const BACKUP_MENUS: readonly Menu[] = [BACKUP, SAVE, RESTORE, BRMS, STANDBY, VOLUMES, ...REMOTE_BACKUP_MENUS];
