// What IBM i's CHGSPLFA and printer files both have and Greenbar has no use for.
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
  OUTBIN: noEffect('Output bin', OWN_SETTING),
  USRDFNOPT: noEffect('User defined option', NO_PROGRAMS),
  USRDFNDTA: noEffect('User defined data', NO_PROGRAMS),
};
