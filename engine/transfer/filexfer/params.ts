import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { ftpHosts } from '../hosts.js';
import { dataSetName, unitName, volumeSerial } from '../mvs-names.js';
import { LONGEST_RECORD, RECORD_FORMATS } from './records.js';

const ccsid = type.integer(1, 65_535);
const jclFile = type.orSpecial(type.path, '*NONE');

export const ENDS = {
  DIRECTION: param(type.choice('*SEND', '*FETCH'), {
    prompt: 'Direction',
    help: '*SEND goes from the stream file to the host, and *FETCH from the host to the stream file.',
    required: true,
  }),
  HOST: param(type.name({ of: ftpHosts.type }), {
    prompt: 'FTP host',
    help: 'WRKFTPHOST lists them.',
    required: true,
  }),
  DSN: param(dataSetName, {
    prompt: 'Data set',
    help: 'Its whole name. No user id is put before it.',
    required: true,
  }),
  STMF: param(type.path, { prompt: 'Stream file', help: 'The file on this side.', required: true }),
};

export const OPTIONS = {
  REPLACE: param(type.yesOrNo, {
    prompt: 'Replace',
    help: 'Whether what exists at the other end is replaced. It stays until the new data has arrived whole.',
    default: '*NO',
  }),
  DATA: param(type.choice('*TEXT', '*BINARY'), {
    prompt: 'Kind of data',
    help: 'With *TEXT each line is a record. With *BINARY nothing is converted, and in the stream file each variable record follows its 4-byte descriptor word.',
    default: '*TEXT',
  }),
  RECFM: param(type.choice('*DSN', ...RECORD_FORMATS), {
    prompt: 'Record format',
    help: '*DSN is that of the data set that exists, and *FB for a new one. With *FBA and *VBA the lines must start with their control characters.',
    default: '*DSN',
  }),
  LRECL: param(type.orSpecial(type.integer(1, LONGEST_RECORD), '*DSN'), {
    prompt: 'Record length',
    help: 'For variable records it is 4 more than the data. *DSN is that of the data set that exists, and for a new one 80 if fixed and 27994 if variable.',
    default: '*DSN',
  }),
  CCSID: param(ccsid, {
    prompt: 'CCSID on the host',
    help: 'The code page of the text and the JCL there.',
    default: '37',
  }),
  PREJCL: param(jclFile, {
    prompt: 'JCL to run before',
    help: 'A stream file with one job. If it has no JOB statement it gets one. The transfer starts only if it ends well.',
    default: '*NONE',
  }),
  POSTJCL: param(jclFile, {
    prompt: 'JCL to run after',
    help: 'The same, submitted only after a transfer that went well.',
    default: '*NONE',
  }),
  MAXRC: param(type.integer(0, 4095), {
    prompt: 'Highest good return code',
    help: 'For the jobs of PREJCL and POSTJCL.',
    default: '4',
    additional: true,
  }),
  JOBWAIT: param(type.integer(1, 86_400), {
    prompt: 'Seconds to wait for a job',
    help: 'A job that has not ended by then counts as failed, and is left on the host.',
    default: '600',
    additional: true,
  }),
  STMFCCSID: param(type.orSpecial(ccsid, '*AUTO'), {
    prompt: 'CCSID of the stream file',
    help: '*AUTO reads Unicode, or else Windows-1252 with a warning, and writes UTF-8.',
    default: '*AUTO',
    additional: true,
  }),
  BLKSIZE: param(type.orSpecial(type.integer(1, LONGEST_RECORD), '*CALC'), {
    prompt: 'Block size',
    help: 'For a data set that is created. With *CALC the host chooses.',
    default: '*CALC',
    additional: true,
  }),
  SPACE: param(
    type.orSpecial(
      type.elements({
        unit: { type: type.choice('*TRK', '*CYL'), prompt: 'Unit' },
        primary: { type: type.integer(1, 16_777_215), prompt: 'Primary' },
        secondary: { type: type.integer(0, 16_777_215), prompt: 'Secondary', default: '0' },
      }),
      '*CALC',
    ),
    {
      prompt: 'Space',
      help: 'For a data set that is created. *CALC goes by the size of what is sent. For a cluster that is fetched it is 50 cylinders, and as many in each extent.',
      default: '*CALC',
      additional: true,
    },
  ),
  UNIT: param(type.orSpecial(unitName, '*NONE'), {
    prompt: 'Unit',
    help: 'For a data set that is created. With *NONE no unit is named, and the host chooses.',
    default: '*NONE',
    additional: true,
  }),
  VOLUME: param(type.orSpecial(volumeSerial, '*NONE'), {
    prompt: 'Volume serial',
    help: 'For a data set that is created. With *NONE the host chooses.',
    default: '*NONE',
    additional: true,
  }),
  USER: param(type.orSpecial(type.text(64, { keepsCase: true }), '*HOST'), {
    prompt: 'Mainframe user id',
    help: '*HOST is the one that the FTP host stores.',
    default: '*HOST',
    additional: true,
  }),
  PASSWORD: param(type.orSpecial(type.secret(), '*HOST'), {
    prompt: 'Mainframe password',
    help: '*HOST is the stored one, which only the owner of the FTP host and users with *ALLOBJ may use.',
    default: '*HOST',
    additional: true,
  }),
};

export type TransferArgs = Args<typeof ENDS & typeof OPTIONS>;
