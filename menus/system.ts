import type { Menu } from '../screens/panels/menu-panel.js';
import { relatedCommands } from './common.js';

const SYSTEM: Menu = {
  name: 'SYSTEM',
  title: 'Set Up and Run the System',
  items: [
    { option: 1, text: 'Let reports in: ports and folders', command: 'GO NETWORK' },
    { option: 2, text: 'Let people in: users and authority', command: 'GO SECURITY' },
    { option: 3, text: 'Run and schedule jobs', command: 'GO JOB' },
    { option: 4, text: 'Send and answer messages', command: 'GO MESSAGE' },
    { option: 5, text: 'Check, repair and encrypt the store', command: 'GO STORAGE' },
    { option: 6, text: "Display the system's health", command: 'DSPHEALTH' },
    { option: 10, text: 'Work with system values', command: 'WRKSYSVAL' },
    { option: 11, text: 'Work with exit programs', command: 'WRKEXITPGM' },
    { option: 12, text: 'Export the configuration as CL', command: '?RTVCFGSRC' },
    { option: 13, text: 'Apply one piece of configuration', command: '?APYCFG' },
    { option: 20, text: 'Find any command', command: '?SLTCMD' },
    relatedCommands('SYSVAL EXITPGM CFG RQSSECRET'),
  ],
};

const NETWORK: Menu = {
  name: 'NETWORK',
  title: 'Ports, Folders and Stream Files',
  items: [
    { option: 1, text: 'Work with listeners: SSH, LPD and IPP', command: 'WRKLSN' },
    { option: 2, text: 'Work with raw ports', command: 'WRKRAWPORT' },
    { option: 3, text: 'Work with watched folders', command: 'WRKWCHFLR' },
    { option: 10, text: 'Work with stream files', command: 'WRKLNK' },
    { option: 11, text: 'Work with mounted folders', command: 'WRKMFS' },
    relatedCommands('LSN RAWPORT WCHFLR MFS LNK DIR RNM'),
  ],
};

const SECURITY: Menu = {
  name: 'SECURITY',
  title: 'Users and Security',
  items: [
    { option: 1, text: 'Work with user profiles', command: 'WRKUSRPRF' },
    { option: 2, text: 'Create a user profile', command: '?CRTUSRPRF' },
    { option: 3, text: 'Change my password', command: '?CHGPWD' },
    { option: 4, text: 'Edit the authority to a queue or library', command: '?EDTOBJAUT' },
    { option: 5, text: 'Search the audit log', command: '?DSPAUDLOG' },
    relatedCommands('USRPRF AUT OWN'),
  ],
};

const JOB: Menu = {
  name: 'JOB',
  title: 'Jobs',
  items: [
    { option: 1, text: 'Work with this job', command: 'WRKJOB' },
    { option: 2, text: 'Work with active jobs', command: 'WRKACTJOB' },
    { option: 3, text: 'Work with my submitted jobs', command: 'WRKSBMJOB' },
    { option: 4, text: 'Work with the job queue', command: 'WRKJOBQ' },
    { option: 5, text: 'Work with the job schedule', command: 'WRKJOBSCDE' },
    { option: 6, text: 'Submit a job', command: '?SBMJOB' },
    relatedCommands('JOB'),
  ],
};

const MESSAGE: Menu = {
  name: 'MESSAGE',
  title: 'Messages',
  items: [
    { option: 1, text: 'Display my messages', command: 'DSPMSG' },
    { option: 2, text: 'Display operator messages', command: 'DSPMSG QSYSOPR' },
    { option: 3, text: 'Send a message', command: '?SNDMSG' },
    { option: 4, text: 'Tell me when my files have printed', command: 'CHGPRF USROPT(*PRTMSG)' },
    { option: 10, text: 'Work with the reply list', command: 'WRKRPYLE' },
    { option: 11, text: 'Work with message queues', command: 'WRKMSGQ' },
    { option: 12, text: 'Work with data queues', command: 'WRKDTAQ' },
    relatedCommands('MSG RPY DTAQ'),
  ],
};

const STORAGE: Menu = {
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

export const SYSTEM_MENUS: readonly Menu[] = [SYSTEM, NETWORK, SECURITY, JOB, MESSAGE, STORAGE];
