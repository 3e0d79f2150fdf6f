import type { Menu } from '../screens/panels/menu-panel.js';
import { FIND_KEY, relatedCommands } from './common.js';

const HELPDESK: Menu = {
  name: 'HELPDESK',
  title: 'Help Desk',
  search: FIND_KEY,
  items: [
    { option: 1, text: 'Find a file by anything that the caller knows', command: '?FNDSPLF' },
    { option: 2, text: 'Reprint or undelete from the reprint bin', command: 'WRKRPRBIN' },
    { option: 3, text: "Work with everyone's files (9=Why not printing)", command: 'WRKSPLF *ALL' },
    { option: 4, text: 'Move everything from a broken printer', command: '?MOVOUTQ' },
    { option: 5, text: "Display the system's health", command: 'DSPHEALTH' },
    { option: 6, text: 'See whether mail has gone', command: 'WRKSNTML' },
    { option: 10, text: 'Search the audit log', command: '?DSPAUDLOG' },
    { option: 11, text: 'Clear the reprint bin', command: '?CLRRPRBIN' },
    { option: 20, text: 'Choose my columns for lists of files', command: 'EDTHDGSPC' },
    { option: 21, text: 'Work with heading specifications', command: 'WRKHDGSPC' },
    relatedCommands('RPR UNDLT WHY TRL HDG'),
  ],
};

const SPOOL: Menu = {
  name: 'SPOOL',
  title: 'Spooled Files and Queues',
  search: FIND_KEY,
  items: [
    { option: 1, text: "Work with everyone's spooled files", command: 'WRKSPLF *ALL' },
    { option: 2, text: 'Select spooled files by user, printer or form', command: '?WRKSPLF' },
    { option: 3, text: 'Print a stream file', command: '?CPYF' },
    { option: 4, text: 'Change my viewer options', command: '?CHGVWROPT *CURRENT' },
    { option: 5, text: 'Choose where output goes', command: 'GO ROUTING' },
    { option: 10, text: 'Work with output queues', command: 'WRKOUTQ' },
    { option: 11, text: 'Create an output queue', command: '?CRTOUTQ' },
    { option: 12, text: 'Work with output queue descriptions', command: 'WRKOUTQD' },
    { option: 13, text: 'Work with libraries', command: 'WRKLIB' },
    { option: 20, text: 'Move many files', command: '?MOVOUTQ' },
    { option: 21, text: 'Duplicate many files', command: '?DUPOUTQ' },
    { option: 22, text: 'Delete many files', command: '?DELOUTQ' },
    { option: 23, text: 'Delete expired files', command: '?DLTEXPSPLF' },
    relatedCommands('CRTPF SPLF OUTQ'),
  ],
};

const ROUTING: Menu = {
  name: 'ROUTING',
  title: 'Where Output Goes',
  items: [
    { option: 1, text: 'Change my queue and printer', command: '?CHGPRF' },
    { option: 2, text: "Change this job's queue, printer or date", command: '?CHGJOB JOB(*)' },
    { option: 3, text: "Display this job's overrides", command: 'DSPOVR' },
    { option: 4, text: "Display this job's library list", command: 'DSPLIBL' },
    { option: 10, text: 'Work with printer files', command: 'WRKPRTF' },
    { option: 11, text: 'Work with job descriptions', command: 'WRKJOBD' },
    { option: 12, text: 'Work with workstations', command: 'WRKDEVDSP' },
    relatedCommands('PRTF OVR JOBD DEVDSP LIB PRTI'),
  ],
};

const PRINTER: Menu = {
  name: 'PRINTER',
  title: 'Printers and Writers',
  items: [
    { option: 1, text: 'Work with printers', command: 'WRKWTR' },
    { option: 2, text: 'Work with writers', command: 'WRKWTR *ALL' },
    { option: 3, text: 'Start a writer', command: '?STRPRTWTR' },
    { option: 4, text: 'End a writer', command: '?ENDWTR' },
    { option: 5, text: "Answer printers' messages", command: 'DSPMSG QSYSOPR' },
    { option: 6, text: 'See paper, toner and faults', command: 'WRKPRTSTS' },
    { option: 7, text: 'Test a printer', command: '?TSTPRT' },
    { option: 8, text: 'See how much is arriving and printing', command: 'WRKSYSSTS' },
    { option: 10, text: 'Add a printer', command: '?CRTDEVPRT' },
    { option: 11, text: 'Change or remove a printer', command: 'WRKDEVD' },
    relatedCommands('WTR DEVPRT DEVD CFGSTS'),
  ],
};

export const DAILY_WORK_MENUS: readonly Menu[] = [HELPDESK, SPOOL, ROUTING, PRINTER];
