import { OPERATOR_QUEUE } from '../../engine/jobs/message-queues.js';
import { hasSpecial } from '../../engine/security/authority.js';
import type { FileRow } from '../../engine/spool/spooled-file.js';
import { ALERT, CAUTION, HEADING, type Style } from '../display/canvas.js';
import type { ListOption } from '../panels/list/list-screen.js';

/** A command for the file in a row. The id makes sure of the file; the rest is for the prompter to show. */
export function onFile(name: string): (row: FileRow) => string {
  return ({ file, job, number, id }) => `${name} FILE(${file}) JOB(${job}) SPLNBR(${number}) ID(${id})`;
}

/** The options of every list of spooled files. */
export const fileOptions: Record<number, ListOption<FileRow>> = {
  1: { label: 'Send', command: onFile('SNDNETSPLF'), prompt: true },
  2: { label: 'Change', command: onFile('CHGSPLFA'), prompt: true },
  3: { label: 'Hold', command: onFile('HLDSPLF') },
  4: { label: 'Delete', command: onFile('DLTSPLF') },
  5: { label: 'Display', command: onFile('DSPSPLF') },
  6: { label: 'Release', command: onFile('RLSSPLF') },
  7: {
    label: 'Messages',
    help: 'Shows what writers have said or asked about the file, and takes your reply.',
    open({ id }, ui) {
      const queue = hasSpecial(ui.session, '*JOBCTL') ? OPERATOR_QUEUE : '*USRPRF';
      return ui.run(`DSPMSG MSGQ(${queue}) ABOUT('file:${id}')`);
    },
  },
  8: { label: 'Attributes', command: onFile('WRKSPLFA') },
  9: { label: 'Why not printing', command: onFile('WHYSPLF') },
  11: { label: 'Reprint', command: onFile('RPRSPLF'), prompt: true },
  12: { label: 'Trail', command: onFile('DSPSPLTRL') },
  13: { label: 'Copy to PDF', command: (row) => `${onFile('CPYSPLF')(row)} WSCST(*PDF)`, prompt: true },
  14: { label: 'To Excel', command: onFile('CVTSPLXLS'), prompt: true },
  15: { label: 'Mail', command: onFile('EMLSPLE'), prompt: true },
};

const STATUS_STYLES: Record<string, Style> = {
  HLD: CAUTION,
  DFR: CAUTION,
  END: CAUTION,
  MSGW: ALERT,
  WTR: HEADING,
  SAV: { colour: 'turquoise' },
};

export function statusStyle(row: { status: string }, column: string): Style | undefined {
  return column === 'status' || column === 'sts' ? STATUS_STYLES[row.status] : undefined;
}
