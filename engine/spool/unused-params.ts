// What IBM i's CHGSPLFA and printer files have and Greenbar has no use for.
import { noEffect } from '../cl/no-effect.js';

const FITS_PAPER = 'the data has its own pitch, and each page is fitted to the paper';
const OWN_SETTING = "the printer's own setting applies";
const NO_PROGRAMS = 'writers run no driver programs';

export const UNUSED_PRINT_PARAMS = {
  CPI: noEffect('Characters per inch', FITS_PAPER),
  LPI: noEffect('Lines per inch', FITS_PAPER),
  FONT: noEffect('Font', FITS_PAPER),
  PRTQLTY: noEffect('Print quality', OWN_SETTING),
  FORMFEED: noEffect('Form feed', OWN_SETTING),
  USRDFNOPT: noEffect('User defined option', NO_PROGRAMS),
  USRDFNDTA: noEffect('User defined data', NO_PROGRAMS),
};

const OWN_FONTS = 'the data names its own fonts';
const DOUBLE_BYTE = 'the CCSID says whether the data has double-byte characters';

/** Only printer files have these. */
export const UNUSED_PRINTER_FILE_PARAMS = {
  OVRFLW: noEffect('Overflow line number', 'no program writes lines to a printer file'),
  FOLD: noEffect('Fold records', 'a long line widens its page'),
  MAXRCDS: noEffect('Maximum records', 'a file may be of any size'),
  SHARE: noEffect('Share open data path', 'each use makes a file of its own'),
  LVLCHK: noEffect('Record format level check', 'printer files have no record formats'),
  WAITFILE: noEffect('Maximum file wait time', 'output is always spooled, and never waits for a printer'),
  FIDELITY: noEffect('Fidelity', 'what cannot be drawn is left out and reported'),
  REDUCE: noEffect('Reduce output', 'pages that share a side are always reduced'),
  CHRID: noEffect('Character identifier', 'CCSID gives the code page'),
  FNTCHRSET: noEffect('Font character set', OWN_FONTS),
  CDEFNT: noEffect('Coded font', OWN_FONTS),
  IGCDTA: noEffect('User specified DBCS data', DOUBLE_BYTE),
  IGCCDEFNT: noEffect('DBCS coded font', 'the system value QCJKFONT names the font'),
};
