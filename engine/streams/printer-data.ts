// Data that its sender made ready for a printer. It is kept, and sent on, byte for byte.
import { UTF_8 } from '../core/ccsid/ccsid.js';
import type { Format, ReadOptions } from './format.js';
import { readPdf } from './pdf/read.js';

/** Each is a format's name. `raw` is data in a language that Greenbar does not know. */
const LANGUAGES = ['pdf', 'ps', 'pcl', 'zpl', 'raw'] as const;
export type PrinterLanguage = (typeof LANGUAGES)[number];

/**
 * The language of a reading that is ready-made printer data, or nothing for one that Greenbar lays out itself.
 * Only a PDF has pages, and they hold no more than its text: to print or mail it, send the original bytes.
 */
export function printerLanguageOf({ format }: Pick<ReadOptions, 'format'>): PrinterLanguage | undefined {
  return LANGUAGES.find((language) => language === format);
}

const JOB_HEADER = /^(?:\x1bE)?(?:\x1b%-12345X|@PJL[^\n]*\n|[\0\r\n])+/;
const ENTERED: Record<string, PrinterLanguage> = { PDF: 'pdf', POSTSCRIPT: 'ps', PCL: 'pcl' };
/** Tried in order, on what follows a PJL header and any byte-order mark or blank space. */
const SIGNATURES: [PrinterLanguage, RegExp][] = [
  ['pdf', /^%PDF-\d/],
  ['ps', /^(\x04*%!|\xc5\xd0\xd3\xc6)/],
  ['pcl', /^\x1b(E|[&(*)%][a-z]?[-+]?[\d.]*[a-zA-Z])/],
  ['zpl', /^(CT~~CD,~CC\^~CT~|\$\{)?\s*(\^XA\s*[\^~]|~D[GY][A-Z]:|~[A-Z]{2}[^^]{0,200}\^XA)/i],
];
/** PDF readers allow some bytes before the header. An object must follow, or this is text about PDF. */
const LATE_PDF = /^[\s\S]{1,1024}%PDF-\d\.\d\s[\s\S]{0,100}?\d+ \d+ obj/;

function languageIn(sample: Buffer): PrinterLanguage | undefined {
  const start = sample.toString('latin1');
  const header = JOB_HEADER.exec(start)?.[0] ?? '';
  const entered = /@PJL\s+ENTER\s+LANGUAGE\s*=\s*(\w+)/i.exec(header)?.[1];
  if (entered) return ENTERED[entered.toUpperCase()] ?? 'raw';
  const body = start.slice(header.length, header.length + 2048).replace(/^(\xef\xbb\xbf)?\s*/, '');
  const found = SIGNATURES.find(([, signature]) => signature.test(body))?.[0];
  if (found) return found;
  if (body.includes('%PDF-') && LATE_PDF.test(body)) return 'pdf';
  return header.includes('\x1b') ? 'pcl' : undefined;
}

const languages = new WeakMap<Buffer, PrinterLanguage | undefined>();

/** Each format asks in turn about the same sample. */
function languageOnce(sample: Buffer): PrinterLanguage | undefined {
  if (!languages.has(sample)) languages.set(sample, languageIn(sample));
  return languages.get(sample);
}

function readyMade(name: PrinterLanguage, read: Format['read'] = async function* () {}): Format {
  return {
    name,
    recognises: (sample) => languageOnce(sample) === name,
    optionsFor: (_sample, hints) => ({ ccsid: hints.ccsid ?? UTF_8 }),
    read,
  };
}

export const PRINTER_DATA: readonly Format[] = [
  readyMade('pdf', readPdf),
  readyMade('ps'),
  readyMade('pcl'),
  readyMade('zpl'),
  readyMade('raw'),
];
