import { definition } from '../../cl/definitions/definition.js';
import { noEffect } from '../../cl/no-effect.js';
import { type Args, description, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { ownedObject } from '../../jobs/owned-objects.js';
import { AUT } from '../../security/objects/rights.js';
import { COPIES, FORMTYPE, OUTPTY, OUTQ, PAGERANGE, SAVE, USRDTA } from '../attribute-params.js';
import { PRINT_PARAMS } from '../print-attributes.js';
import { READING_PARAMS } from '../reading-params.js';
import { DAYS, EXPDATE, expiryOf, NOTIFY, SCHEDULE } from '../timing-params.js';
import { UNUSED_PRINT_PARAMS, UNUSED_PRINTER_FILE_PARAMS } from '../unused-params.js';

export const SYSTEM_PRINTER_FILES = {
  QSYSPRT: 'Lists and all other output',
  QPJOBLOG: 'Job logs',
};

/** @compat IBM i comes with these too, and existing CL names them. */
export const GENERAL_PRINTER_FILES = {
  QPRINT: 'Ordinary output',
  QPRINT2: 'Output on two-part paper',
  QPRINTS: 'Output on special forms',
};

/** What a printer file has, and an override can replace. */
export const PRINTER_FILE_PARAMS = {
  DEV: param(type.orSpecial(type.name({ of: '*DEVD' }), '*JOB', '*SYSVAL'), {
    prompt: 'Printer',
    help: "The printer whose queue is used when OUTQ comes to *DEV. *JOB is the job's, and *SYSVAL the system value QPRTDEV.",
    default: '*JOB',
  }),
  OUTQ: param(type.orSpecial(OUTQ.type, '*JOB', '*DEV'), {
    prompt: 'Output queue',
    help: "Where its files go. *JOB is the job's queue, and *DEV the printer's. If the queue does not exist they go to QPRINT.",
    default: '*JOB',
  }),
  FORMTYPE,
  COPIES,
  HOLD: param(type.yesOrNo, { prompt: 'Hold spooled file', help: 'With *YES its files arrive held.', default: '*NO' }),
  SAVE,
  OUTPTY: param(type.orSpecial(OUTPTY.type, '*JOB'), {
    prompt: OUTPTY.prompt,
    help: `${OUTPTY.help} *JOB is the job's output priority.`,
    default: '*JOB',
  }),
  USRDTA: param(type.orSpecial(USRDTA.type, '*SOURCE'), {
    prompt: USRDTA.prompt,
    help: `${USRDTA.help} *SOURCE is the name of the command, for a list that is printed, and otherwise blank.`,
    default: '*SOURCE',
  }),
  SCHEDULE,
  PAGERANGE: { ...PAGERANGE, additional: true },
  EXPDATE,
  DAYS,
  NOTIFY,
  SPLFOWN: param(type.choice('*CURUSRPRF', '*JOB', '*CURGRPPRF', '*JOBGRPPRF'), {
    prompt: 'Spooled file owner',
    help: "The user, or with *CURGRPPRF and *JOBGRPPRF the user's group, whose members then all own it. For submit --user, the two with JOB mean whoever runs submit.",
    default: '*CURUSRPRF',
    additional: true,
  }),
  SPOOL: param(type.yesOrNo, {
    prompt: 'Spool the data',
    help: 'With *NO the file is spooled all the same, to the queue of the printer that DEV names, whatever OUTQ says.',
    default: '*YES',
    additional: true,
  }),
  PAGESIZE: param(
    type.orSpecial(
      type.elements({
        length: { type: type.integer(1, 255), prompt: 'Length, in lines', default: '66' },
        width: { type: type.integer(20, 378), prompt: 'Width, in positions', default: '132' },
        method: { type: type.choice('*ROWCOL'), prompt: 'Measurement method', default: '*ROWCOL' },
      }),
      '*AUTO',
    ),
    {
      prompt: 'Page size',
      help: 'A page of text ends after that many lines. The width applies to printed lists only. *AUTO goes by the data, and is 66 by 132 for lists.',
      default: '*AUTO',
      additional: true,
    },
  ),
  CTLCHAR: param(type.choice('*NONE', '*FCFC'), {
    prompt: 'Control character',
    help: 'With *FCFC the first character of each line is a carriage control. With *NONE the format is detected.',
    default: '*NONE',
    additional: true,
  }),
  ...PRINT_PARAMS,
  UOM: param(type.choice('*INCH', '*CM'), {
    prompt: 'Unit of measure',
    help: 'With *CM, the offsets of margins and overlays are in centimetres.',
    default: '*INCH',
    additional: true,
  }),
  CHLVAL: READING_PARAMS.CHLVAL,
  CCSID: READING_PARAMS.CCSID,
  DEVTYPE: noEffect('Printer device type', 'the format of the data is detected'),
  ...UNUSED_PRINT_PARAMS,
  ...UNUSED_PRINTER_FILE_PARAMS,
};

export type PrinterFileValues = Args<typeof PRINTER_FILE_PARAMS>;

const attributes = { ...PRINTER_FILE_PARAMS, TEXT: description, AUT };

export function checkPrinterFile({
  PAGERANGE: range,
  EXPDATE: date = '*NONE',
  DAYS: days,
}: Partial<PrinterFileValues>): void {
  expiryOf(date, days, 0);
  if (!range || range.last === '*END' || range.last >= range.first) return;
  throw new Failure('GBR2310', `Page ${range.last} comes before page ${range.first}.`, {
    cause: 'The starting page must not be after the ending page.',
    remedy: 'Correct the page range.',
    keyword: 'PAGERANGE',
  });
}

export const printerFiles = definition<typeof attributes>({
  type: '*FILE',
  noun: 'printer file',
  help: 'A printer file says where one kind of report goes and how it prints. CPYF and greenbar submit --prtf spool through one.',
  keyword: 'FILE',
  suffix: 'PRTF',
  inLibrary: true,
  messageIds: { missing: 'CPF4101', exists: 'CPF5813' },
  attributes,
  listed: { OUTQ: 16, TEXT: 28 },
  authorize: ownedObject('*FILE'),

  check: (file) => checkPrinterFile(file.attributes),

  deleting({ library, name }) {
    if (library !== 'QSYS' || !(name in SYSTEM_PRINTER_FILES)) return;
    throw new Failure('GBR2311', `Printer file ${name} cannot be deleted.`, {
      cause: 'Greenbar prints its own lists through it.',
      remedy: 'Change it with CHGPRTF instead.',
    });
  },
});
