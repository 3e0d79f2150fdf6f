import { EBCDIC_US, isEbcdic } from '../../core/ccsid/ccsid.js';
import type { Format } from '../format.js';
import { pump } from '../line-printer/pump.js';
import { ScsStepper } from './stepper.js';

const EBCDIC_SIGNS = /[\x15\x40\xf0-\xf9]|\x2b[\xc1\xc2\xc6\xc8\xd1-\xd4]|\x34[\xc0\xc4\xc8]/g;
const ASCII_SIGNS = /[\x0a\x20\x30-\x33\x61-\x69]/g;

/** SNA character string: what IBM i and mainframes send to line printers. */
export const scs: Format = {
  name: 'scs',

  recognises(sample, { ccsid }) {
    if (ccsid !== undefined) return isEbcdic(ccsid);
    const start = sample.toString('latin1');
    const count = (signs: RegExp): number => start.match(signs)?.length ?? 0;
    return /[\x0c\x0d\x15]/.test(start) && count(EBCDIC_SIGNS) > 2 * count(ASCII_SIGNS);
  },

  optionsFor: (_sample, hints) => ({ ccsid: hints.ccsid ?? EBCDIC_US }),

  read: (request) => pump(request, new ScsStepper(request)),
};
