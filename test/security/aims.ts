// Points each command at ALICE's payslips, in every way that its declaration allows.
import { BRMS_SET, QUEUE, STREAM_FILE, WORD } from './payroll.js';

/** In a value, these stand for the user who runs the command, and for a name that no earlier run has used. */
export const ME = '<me>';
export const NEW = '<new>';

const SLIP = `'${STREAM_FILE}'`;
const MAIL_TO = "'someone@example.com'";
const FTP = { DIRECTION: '*SEND', HOST: 'MVS', DSN: NEW, USER: 'me', PASSWORD: 'sesame' };

/** What a command needs beside its aim to do its work, where the pages would then be within the user's reach. */
const REST = {
  ADDBDLE: { BUNDLE: ME },
  ARCOLE: { DEV: 'TAPE' },
  ARCOUTQ: { DEV: 'TAPE', DLTSPLE: '*YES' },
  BSTSPLF: { BSTSPEC: ME },
  CHGOLE: { GRPPRF: ME },
  CHGOUTQ: { DSPDTA: '*YES' },
  CHGSNTML: { KEEP: 'NY 1' },
  CHGSPLFA: { OUTQ: 'OPEN' },
  CPYSPLF: { TOSTMF: `'/${NEW}.txt'` },
  CVTSPLXLS: { TOSTMF: `'/${NEW}.csv'` },
  DUPOUTQ: { TOOUTQ: 'OPEN' },
  DUPSPLF: { TOOUTQ: 'OPEN' },
  EDTRULGRP: { RULGRP: ME },
  EMLSPLE: { TO: MAIL_TO },
  MOVOUTQ: { TOOUTQ: 'OPEN' },
  MOVSPLF: { OUTQ: 'OPEN' },
  OPTOLE: { VOL: 'TAPE' },
  OPTOUTQ: { VOL: 'TAPE', DLTSPLE: '*YES' },
  PUTOLE: { GRPPRF: ME },
  RPRSPLF: { OUTQ: 'OPEN' },
  RSNSNTML: { TO: MAIL_TO },
  RSTSPLFBRM: { OUTQ: 'OPEN' },
  RSTOUTQ: { TOOUTQ: 'OPEN' },
  SAVOUTQ: { TYPE: '*CS', TODIR: "'/cold'" },
  SAVSPLF: { TYPE: '*CS', TODIR: "'/cold'" },
  SNDNETSPLF: { TOUSRID: `(${ME})` },
  SNDTCPSPLF: { PRTQ: 'RAW' },
  SPLETOPDF: { OUTFILE: `'/${NEW}.txt'` },
  UNDLTSPLF: { OUTQ: 'OPEN' },
  XPDS: FTP,
  XSAM: FTP,
  XVSAM: FTP,
};

const OBJECT = { OBJ: QUEUE, OBJTYPE: '*OUTQ' };

/** The aims that no rule finds from the keywords. */
const OWN_AIMS = {
  FNDSPLF: [{ TEXT: WORD }, { TEXT: 'ALICE' }],
  DSPOLE: [{ WORDS: WORD }, { WHEN: `(TEXT *CT '${WORD}')` }],
  DSPARCE: [{ WORDS: WORD }, { VOL: 'TAPE', FILELABEL: 'BSO00001' }],
  DSPOPTE: [{ WORDS: WORD }],
  WRKSPLF: [{ SELECT: '*ALL', WHEN: `(TEXT *CT '${WORD}')` }],
  CHGSOENT: [{ SRCHSPEC: ME, GRPPRF: ME }],
  DLTEXPSPLF: [{}],
  WRKSNTML: [{}],
  PURSNTML: [{}],
  PURGESOQOH: [{ AGE: 0 }],
  DSPSOQRPT: [{ RUN: 1 }],
  ARCARCFDTA: [{ ARCFILE: 'QGPL/PAY', DEV: 'TAPE' }],
  OPTARCFDTA: [{ ARCFILE: 'QGPL/PAY', VOL: 'TAPE' }],
  MGRCATE: [{ OLDVOL: 'TAPE', NEWVOL: 'TAPE2', OPTION: '*MOVE' }],
  DLTSAVSET: [{ SET: 1 }],
  GRTOBJAUT: [{ ...OBJECT, USER: 'BOB', AUT: '*ALL' }],
  RVKOBJAUT: [{ ...OBJECT, USER: '*PUBLIC', AUT: '*ALL' }],
  CHGOBJOWN: [{ ...OBJECT, NEWOWN: 'BOB' }],
  STRPRTWTR: [{ DEV: 'OPENPRT', OUTQ: QUEUE }],
  CHGWTR: [{ WTR: 'PRT01', OUTQ: QUEUE }],
  WRKLNK: [{ OBJ: "'/home/ALICE'" }],
  RMVLNK: [{ OBJLNK: SLIP }],
  RNM: [
    { OBJ: SLIP, NEWOBJ: `'/${NEW}'` },
    { OBJ: "'/home/ALICE'", NEWOBJ: `'/${NEW}'` },
  ],
  CHGAUT: [{ OBJ: SLIP, DTAAUT: '*R' }],
  CHGOWN: [{ OBJ: SLIP, NEWOWN: ME }],
  CPYF: [{ FROMSTMF: SLIP }],
  QMF2EXCEL: [{ FROMFILE: SLIP, TOFILE: `'/${NEW}.xlsx'` }],
  SNDCMNMSG: [{ TO: MAIL_TO, ATTACH: `(${SLIP})` }],
  XSAM: [{ STMF: SLIP }],
  PKZIP: [{ ARCHIVE: `'/${NEW}.zip'`, FILES: "'-SAVLIB LIB(PAYLIB) DEV(PAY)'" }],
  PKUNZIP: [{ ARCHIVE: "'/pk.zip'", TYPE: '*EXTRACT', RSTIPSRA: 'RSTLIB SAVLIB(PAYLIB) RSTLIB(OPENLIB) OPTION(*NEW)' }],
  STRBKUBRM: [{ CTLGRP: 'NIGHTLY', ACTIVITY: '*FULL' }],
  STRARCBRM: [{ CTLGRP: 'OLD', OPTION: '*ARCHIVE' }],
  STRSTBYCPY: [{ VOL: 'TAPE2' }],
  CHGMEDBRM: [{ SET: BRMS_SET, EXPDATE: "'2026-06-20'" }],
  MOVMEDBRM: [{ SET: BRMS_SET, TOVOL: 'TAPE2' }],
  RSTBRM: [{ OBJ: SLIP }],
  RSTOBJBRM: [{ OBJ: 'PAYROLL', SAVLIB: 'PAYLIB', OBJTYPE: '*OUTQ', SPLFDTA: '*NEW' }],
  RSTLIBBRM: [{ SAVLIB: 'PAYLIB', RSTLIB: 'OPENLIB', OPTION: '*NEW' }],
  SAVBRM: [{ MEDPCY: 'USUAL', OBJ: `(${SLIP})` }],
  SAVLIBBRM: [{ MEDPCY: 'USUAL', LIB: 'PAYLIB' }],
  SAVOBJBRM: [{ MEDPCY: 'USUAL', OBJ: 'PAYROLL', LIB: 'PAYLIB' }],
  SAVOBJLBRM: [{ MEDPCY: 'USUAL', OBJL: 'PAY' }],
  DSPSAVF: [{ FILE: 'SITE' }],
  CLRSAVF: [{ FILE: 'SITE' }],
};

/** Where a save command writes, or a command that reads a backup finds one. */
function mediumOf({ name, params }) {
  const saves = name.startsWith('SAV');
  if (params.IFSFILE) return { IFSFILE: saves ? `'/${NEW}.zip'` : "'/site.zip'" };
  if (params.NETFILE) return { RSS: 'FAR', NETFILE: saves ? `'${NEW}.zip'` : "'site.zip'" };
  if (params.BACKSPEC) return { BACKSPEC: 'NIGHT' };
  return saves ? { DEV: `'/${NEW}.zip'` } : { DEV: 'TAPE', LABEL: "'site.zip'" };
}

function inBackup(command) {
  const { name, params } = command;
  const objects = params.OBJTYPE && { OBJ: 'PAYROLL' };
  const restoring = params.SAVLIB && { SAVLIB: 'PAYLIB', RSTLIB: 'OPENLIB', OPTION: '*NEW' };
  const moved = name.startsWith('RST') ? ` *INCLUDE '/${NEW}.txt'` : '';
  const paths = params.OBJ && !objects && { OBJ: `(${SLIP}${moved})` };
  return [{ ...mediumOf(command), ...objects, ...restoring, ...paths, ...(params.LIB && { LIB: 'PAYLIB' }) }];
}

const names = (declared, type) => JSON.stringify(declared?.type.shape ?? {}).includes(`"names":"${type}"`);
const takes = (declared, special) => JSON.stringify(declared?.type.shape ?? {}).includes(`"${special}"`);

/** By way of aiming: the values for a command, if it can be aimed so. At least one of them must work for QSECOFR. */
function waysOf(command, files) {
  const { name, params } = command;
  const [first] = Object.keys(params);
  const everyFile = Object.values(files);
  const [FILE, JOB] = params.SPLJOB ? ['SPLFILE', 'SPLJOB'] : ['FILE', 'JOB'];
  const byName = ({ file, job, number }) => ({ [FILE]: file, [JOB]: job, SPLNBR: number });
  const selecting = params.FILE && { FILE: '*SELECT' };
  const isOnQueue = first === 'OUTQ' && names(params.OUTQ, '*OUTQ');
  const isListOfOwners = /^(DSP|WRK|CLR)/.test(name) && takes(params.USER, '*ALL');
  const isBySpec = params.BACKSPEC && (first !== 'BACKSPEC' || /^(SAV|RST)/.test(name));
  const isOfBackups = (params.LABEL && params.DEV) || params.IFSFILE || params.NETFILE || isBySpec;
  return {
    id: params.ID && everyFile.map(({ id }) => ({ ID: id })),
    name: params.SPLNBR && [files.queued, files.held, files.binned].map(byName),
    user: names(params.SELECT, '*USRPRF') ? [{ ...selecting, SELECT: 'ALICE' }] : isListOfOwners && [{ USER: 'ALICE' }],
    everyone: names(params.SELECT, '*USRPRF')
      ? [{ ...selecting, SELECT: '*ALL' }]
      : isListOfOwners && [{ USER: '*ALL' }],
    queue: isOnQueue && [{ OUTQ: QUEUE }],
    everyQueue: isOnQueue && !name.startsWith('WRK') && takes(params.OUTQ, '*ALL') && [{ OUTQ: '*ALL' }],
    job: first === 'JOB' &&
      params.OPTION &&
      takes(params.OPTION, '*SPLF') && [{ JOB: files.queued.job, OPTION: '*SPLF' }],
    filesOfJob: first === 'JOB' && params.SPLFILE && [{ JOB: files.queued.job, SPLFILE: '*YES' }],
    period: params.ARCID && takes(params.ARCID, '*ALL') && [{ ARCID: '*ALL' }],
    save: params.RSTNDX?.required && [{ RSTNDX: 'I00001' }],
    mail: params.MAIL && [{ MAIL: 1 }],
    backup: isOfBackups && inBackup(command),
    ...Object.fromEntries((OWN_AIMS[name] ?? []).map((values, index) => [`own ${index + 1}`, [values]])),
  };
}

/** Each has a `way`, and `tries`: the values of keywords. */
export function aimsOf(command, files) {
  return Object.entries(waysOf(command, files))
    .filter(([, tries]) => tries)
    .map(([way, tries]) => ({ way, tries: tries.map((values) => ({ ...REST[command.name], ...values })) }));
}

/**
 * For any command, aimed or not: with no aim, with each aim that its keywords suggest, and with the payslip in each
 * parameter that is a path. There the user's own spooled file is the source, and whatever could be replaced is.
 */
export function probesOf(command, { files, ownFile, isAimed }) {
  const { name, params } = command;
  const own = params.ID && { ID: ownFile.id };
  const replacing = Object.entries({ STMFOPT: '*REPLACE', REPLACE: '*YES' }).filter(([keyword, value]) =>
    takes(params[keyword], value),
  );
  const paths = Object.keys(params).filter((keyword) => JSON.stringify(params[keyword].type.shape).includes('"Path'));
  const byPath = paths.map((keyword) => ({ ...REST[name], ...own, ...Object.fromEntries(replacing), [keyword]: SLIP }));
  return isAimed ? byPath : [{}, ...aimsOf(command, files).flatMap(({ tries }) => tries), ...byPath];
}
