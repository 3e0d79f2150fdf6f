import type { Defined } from '../../cl/definitions/definition.js';
import { description, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { sealSecret } from '../../security/secrets.js';
import { MESSAGE_QUEUE } from '../../spool/network-params.js';
import { IBM_ATTRIBUTES } from './ibm-attributes.js';

const additional = true;
const orNone = (length: number) => type.orSpecial(type.text(length, { keepsCase: true }), '*NONE');
const secretOrNone = type.orSpecial(type.secret(), '*NONE');

export { MESSAGE_QUEUE };

const model = type.scalar({
  hint: '*HP4, *IBM42011...',
  length: 15,
  expected: 'a model such as *HP4, or *NONE',
  read: ({ text }) => (/^\*\w{2,14}$/.test(text) ? text.toUpperCase() : undefined),
});

const fingerprint = type.scalar({
  hint: 'Fingerprint',
  length: 95,
  isText: true,
  expected: 'a SHA-256 fingerprint, as TSTPRT shows it',
  read({ text }) {
    const digits = text.replaceAll(':', '').toUpperCase();
    return /^[0-9A-F]{64}$/.test(digits) ? digits : undefined;
  },
});

const SNMP_ATTRIBUTES = {
  SNMP: param(type.choice('*SYSDRVPGM', '*NONE', '*V1', '*V2C', '*V3'), {
    prompt: 'SNMP version',
    help: 'How paper, toner and the page counter are read. *SYSDRVPGM is *V1 with *IBMSNMPDRV, and otherwise *NONE.',
    default: '*SYSDRVPGM',
    additional,
  }),
  SNMPPORT: param(type.integer(1, 65_535), {
    prompt: 'SNMP port',
    help: "The UDP port of the printer's SNMP agent.",
    default: '161',
    additional,
  }),
  COMMUNITY: param(type.orSpecial(type.secret(), '*PUBLIC'), {
    prompt: 'SNMP community',
    help: 'For SNMP v1 and v2c. *PUBLIC is "public".',
    default: '*PUBLIC',
    seal: (value, site) => (value === '*PUBLIC' ? Promise.resolve(value) : sealSecret(value, site)),
    additional,
  }),
  SNMPUSER: param(orNone(32), { prompt: 'SNMP v3 user', help: 'The security name.', default: '*NONE', additional }),
  SNMPAUTH: param(type.choice('*MD5', '*SHA', '*SHA256', '*SHA512'), {
    prompt: 'SNMP v3 authentication',
    help: 'The protocol that goes with AUTHPWD.',
    default: '*SHA',
    additional,
  }),
  AUTHPWD: param(secretOrNone, {
    prompt: 'Authentication password',
    help: 'For SNMP v3. With *NONE, requests are not authenticated.',
    default: '*NONE',
    seal: sealSecret,
    additional,
  }),
  PRIVPWD: param(secretOrNone, {
    prompt: 'Privacy password',
    help: 'For SNMP v3 with AES-128. With *NONE, requests are not encrypted.',
    default: '*NONE',
    seal: sealSecret,
    additional,
  }),
  SNMPCTX: param(orNone(32), {
    prompt: 'SNMP v3 context',
    help: 'The context name, which some printers need, such as Jetdirect.',
    default: '*NONE',
    additional,
  }),
};

export const PRINTER_ATTRIBUTES = {
  URI: param(type.orSpecial(type.text(255, { hint: 'URI', keepsCase: true }), '*RMTLOCNAME'), {
    prompt: 'Address of printer (URI)',
    help:
      "'socket://host:9100', 'ipp://host/ipp/print', 'ipps://…', 'lpd://host/queue', or 'file:/folder' for a " +
      'folder under ifs/. *RMTLOCNAME makes it from RMTLOCNAME, PORT and SYSDRVPGM.',
    default: '*RMTLOCNAME',
  }),
  PDL: param(
    type.choice('*AUTO', '*PDF', '*PCL', '*PS', '*TEXT', '*ASIS', '*HTML', '*XLSX', '*CSV', '*TSV', '*XML', '*JSON'),
    {
      prompt: 'Printer language',
      help:
        'What the printer is sent. *ASIS is the bytes as they arrived. *AUTO asks an IPP printer, and otherwise ' +
        'follows MFRTYPMDL, or else is PDF. *HTML and the table types are for folders.',
      default: '*AUTO',
    },
  ),
  SYSDRVPGM: param(type.choice('*NONE', '*HPPJLDRV', '*IBMPJLDRV', '*NETSTNDRV', '*IBMSNMPDRV', '*IBMIPPDRV'), {
    prompt: 'System driver program',
    help:
      'How Greenbar learns what a raw port has printed: by PJL, page by page, with *HPPJLDRV or *IBMPJLDRV, or by ' +
      'SNMP with *IBMSNMPDRV. With *NONE or *NETSTNDRV it knows only what was sent. TSTPRT suggests one.',
    default: '*NONE',
  }),
  PAPER: param(type.choice('*LETTER', '*LEGAL', '*A4', '*A3'), {
    prompt: 'Paper size',
    help: 'Pages are turned and reduced to fit this paper.',
    default: '*LETTER',
  }),
  AUTOSTRWTR: param(type.yesOrNo, {
    prompt: 'Start writer automatically',
    help: 'With *YES its writer starts when the printer is created, and whenever Greenbar starts, even after ENDWTR.',
    default: '*NO',
  }),
  TEXT: description,
  FILENAME: param(type.orSpecial(type.text(255, { keepsCase: true }), '*SPLF'), {
    prompt: 'File name in folder',
    help:
      "For a folder: each file's name, with inserts such as &USER, {TODY,YYYY-MM} and {AT,3,12,6}. It may name " +
      'subfolders. The extension is added, and a name that is taken gets -2, -3. *SPLF is file, job and number.',
    default: '*SPLF',
    additional,
  }),
  PDFSPEC: param(type.orSpecial(type.name({ of: '*PDFSPC' }), '*NONE'), {
    prompt: 'PDF option spec',
    help: 'How PDFs look and who can open them: paper, forms, bookmarks, passwords. Its paper goes before PAPER.',
    default: '*NONE',
    additional,
  }),
  CCSID: param(type.integer(1, 65_535), {
    prompt: 'Code page of line printer',
    help: 'For PDL(*TEXT) on a raw port or by LPR: 437, 850 or 1252, for example. 1208 is UTF-8.',
    default: '1208',
    additional,
  }),
  MSGQ: param(type.orSpecial(MESSAGE_QUEUE, '*CTLD', '*SYSOPR'), {
    prompt: 'Message queue',
    help: 'Where its writer reports and asks. *CTLD and *SYSOPR are QSYSOPR.',
    default: '*SYSOPR',
    additional,
  }),
  PRTERRMSG: param(type.choice('*INFO', '*INQ'), {
    prompt: 'Printer error message',
    help: 'With *INQ, paper out or a jam is an inquiry that can hold the file. Either way printing resumes by itself.',
    default: '*INFO',
    additional,
  }),
  RESUMES: param(type.integer(0, 99), {
    prompt: 'Times to resume a file',
    help: 'How often a file that breaks off is resumed at the confirmed page before the operator is asked.',
    default: '3',
    additional,
  }),
  ACTTMR: param(type.integer(1, 2550), {
    prompt: 'Activation timer',
    help: 'How many seconds to wait for a raw port or an IPP printer to accept a connection.',
    default: '30',
    additional,
  }),
  SEPDRAWER: param(type.orSpecial(type.integer(1, 255), '*FILE'), {
    prompt: 'Separator drawer',
    help: "The tray for separator pages. *FILE is the file's own.",
    default: '*FILE',
    additional,
  }),
  LPRCOPIES: param(type.choice('*ONEJOB', '*RESEND'), {
    prompt: 'Copies by LPR',
    help: '*ONEJOB sends the data once, with a print line for each copy. *RESEND is for servers that obey only one.',
    default: '*ONEJOB',
    additional,
  }),
  CERT: param(type.orSpecial(fingerprint, '*VERIFY'), {
    prompt: 'Certificate of IPPS printer',
    help: 'The fingerprint of a self-signed certificate, which TSTPRT shows. *VERIFY needs one from a trusted authority.',
    default: '*VERIFY',
    additional,
  }),
  ...SNMP_ATTRIBUTES,
  RMTLOCNAME: param(orNone(255), {
    prompt: 'Remote location',
    help: "The printer's host name or address, in place of URI. For *IBMIPPDRV it may be a URL.",
    default: '*NONE',
    additional,
  }),
  PORT: param(type.orSpecial(type.integer(1, 65_535), '*SYSDRVPGM'), {
    prompt: 'Port number',
    help: 'Goes with RMTLOCNAME. *SYSDRVPGM is 631 for IPP, and otherwise 9100.',
    default: '*SYSDRVPGM',
    additional,
  }),
  TRANSFORM: param(type.yesOrNo, {
    prompt: 'Host print transform',
    help: 'With *NO, PDL(*AUTO) is *ASIS.',
    default: '*YES',
    additional,
  }),
  MFRTYPMDL: param(model, {
    prompt: 'Manufacturer type and model',
    help: "Chooses the language for PDL(*AUTO): text for IBM i's dot-matrix and line models, and PCL for the others.",
    default: '*NONE',
    additional,
  }),
  PPRSRC1: param(type.choice('*MFRTYPMDL', '*LETTER', '*LEGAL', '*A4', '*A3', '*CONT80', '*CONT132', '*NONE'), {
    prompt: 'Paper source 1',
    help: "IBM i's way to give PAPER, which a cut-sheet size here replaces.",
    default: '*MFRTYPMDL',
    additional,
  }),
  ...IBM_ATTRIBUTES,
};

export type Printer = Defined<typeof PRINTER_ATTRIBUTES>;
