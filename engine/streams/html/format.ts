import { isUtf8 } from 'node:buffer';
import { decode, EBCDIC_US, isEbcdic, UTF_8, WINDOWS_1252 } from '../../core/ccsid/ccsid.js';
import type { Format, Hints } from '../format.js';

const OPENING =
  /^(\ufeff|\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--((?!-->)[\s\S])*-->\s*)*<(!doctype\s+html|html|head|body|pre|table)[\s>]/i;
const EBCDIC_LESS_THAN = 0x4c;
const EBCDIC_BLANK = 0x40;

/** A mainframe's export is in EBCDIC unless it was translated on its way. */
function isFromMainframe(sample: Buffer): boolean {
  const first = sample.find((byte) => byte !== EBCDIC_BLANK);
  return first === EBCDIC_LESS_THAN && OPENING.test(decode(sample.subarray(0, 1024), EBCDIC_US));
}

function ccsidOf(sample: Buffer, { ccsid, defaultCcsid }: Hints): number {
  if (ccsid !== undefined) return ccsid;
  if (isFromMainframe(sample)) return defaultCcsid !== undefined && isEbcdic(defaultCcsid) ? defaultCcsid : EBCDIC_US;
  // The sample may end inside a character.
  return isUtf8(sample.subarray(0, sample.lastIndexOf('<') + 1)) ? UTF_8 : WINDOWS_1252;
}

/** The text of an HTML report: preformatted text as it stands, which is what QMF exports, and tables in columns. */
export const html: Format = {
  name: 'html',
  recognises: (sample) => OPENING.test(sample.toString('latin1', 0, 4096)) || isFromMainframe(sample),
  optionsFor: (sample, hints) => ({ ccsid: ccsidOf(sample, hints) }),
  async *read(request) {
    yield* (await import('./read.js')).readHtml(request);
  },
};
