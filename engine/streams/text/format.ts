import { isUtf8 } from 'node:buffer';
import { UTF_8, WINDOWS_1252 } from '../../core/ccsid/ccsid.js';
import type { Format } from '../format.js';
import { pump } from '../line-printer/pump.js';
import { TextStepper } from './stepper.js';

const PRINTER_DATA = /^(%PDF-|%!|\x1b|\^XA)/;
const BINARY = /[\x00-\x06\x0e-\x19\x1b-\x1f]/g;

function looksLikeUtf8(sample: Buffer): boolean {
  // The sample may end inside a character.
  const lastLineEnd = sample.lastIndexOf(0x0a);
  return isUtf8(sample) || (lastLineEnd > 0 && sample.length >= 65_536 && isUtf8(sample.subarray(0, lastLineEnd)));
}

/** Plain text, with or without form feeds. */
export const text: Format = {
  name: 'text',

  recognises(sample) {
    const start = sample.toString('latin1');
    return !PRINTER_DATA.test(start) && (start.match(BINARY)?.length ?? 0) <= sample.length / 100;
  },

  optionsFor(sample, hints) {
    const lines = sample.toString('latin1').split(/[\r\n\f]/);
    return {
      ccsid: hints.ccsid ?? (looksLikeUtf8(sample) ? UTF_8 : WINDOWS_1252),
      columns: lines.some((line) => line.trimEnd().length > 85) ? 132 : 80,
      linesPerPage: sample.includes(0x0c) ? undefined : 66,
    };
  },

  read: (request) => pump(request, new TextStepper(request)),
};
