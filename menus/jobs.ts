import type { Menu } from '../screens/panels/menu-panel.js';

export const JOB: Menu = {
  name: 'JOB',
  title: 'Jobs, Messages and Routing',
  items: [
    { option: 1, text: 'Work with this job', command: 'WRKJOB' },
    { option: 2, text: 'Work with active jobs', command: 'WRKACTJOB' },
    { option: 3, text: 'Work with my submitted jobs', command: 'WRKSBMJOB' },
    { option: 4, text: 'Work with the job queue', command: 'WRKJOBQ' },
    { option: 5, text: 'Work with the job schedule', command: 'WRKJOBSCDE' },
    { option: 6, text: 'Submit a job', command: '?SBMJOB' },
    { option: 10, text: 'Messages', command: 'GO MESSAGE' },
    { option: 11, text: 'Where output goes', command: 'GO ROUTING' },
    { option: 12, text: 'Work with system values', command: 'WRKSYSVAL' },
  ],
};

export const MESSAGE: Menu = {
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
  ],
};

export const ROUTING: Menu = {
  name: 'ROUTING',
  title: 'Where Output Goes',
  items: [
    { option: 1, text: 'Change my queue and printer', command: '?CHGPRF' },
    { option: 2, text: "Change this job's queue, printer or date", command: '?CHGJOB JOB(*)' },
    { option: 3, text: "Display this job's overrides", command: 'DSPOVR' },
    { option: 4, text: "Display this job's library list", command: 'DSPLIBL' },
    { option: 5, text: 'Print a stream file', command: '?CPYF' },
    { option: 10, text: 'Work with printer files', command: 'WRKPRTF' },
    { option: 11, text: 'Work with job descriptions', command: 'WRKJOBD' },
    { option: 12, text: 'Work with workstations', command: 'WRKDEVDSP' },
    { option: 20, text: 'Delete expired spooled files', command: '?DLTEXPSPLF' },
    { option: 21, text: 'Reclaim spool storage', command: '?RCLSPLSTG' },
  ],
};
