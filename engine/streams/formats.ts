import { type ByteSource, readBytes } from '../core/bytes.js';
import { requireCcsid } from '../core/ccsid/ccsid.js';
import { Failure } from '../core/messages.js';
import type { Format, Hints, ReadOptions, ReadPage, ReadRequest } from './format.js';
import { PRINTER_DATA } from './printer-data.js';
import { scs } from './scs/format.js';
import { text } from './text/format.js';

/** Detection takes the first that recognises a stream. What none recognises is `raw`. */
const FORMATS: readonly Format[] = [...PRINTER_DATA, scs, text];

const SAMPLE_SIZE = 64 * 1024;

function formatNamed(name: string): Format {
  const format = FORMATS.find((candidate) => candidate.name === name);
  if (format) return format;
  throw new Failure('GBR0101', `Greenbar cannot read the format ${name}.`, {
    cause: 'It has no reader of that name.',
    remedy: `Use auto or one of ${FORMATS.map((known) => known.name).join(', ')}.`,
  });
}

/** Refuses hints that cannot be followed, before any byte is accepted. */
export function checkHints({ format = 'auto', ccsid, recordLength }: Hints): void {
  if (format !== 'auto') formatNamed(format);
  if (ccsid !== undefined) requireCcsid(ccsid);
  if (recordLength === undefined) return;
  throw new Failure('GBR0102', 'Greenbar cannot read fixed-length records.', {
    cause: 'None of its readers takes a record length.',
    remedy: 'Send the report with line ends.',
  });
}

/** Works out how to read a stream, following the hints and detecting the rest. */
export async function detect(source: ByteSource, hints: Hints = {}): Promise<ReadOptions> {
  checkHints(hints);
  const sample = await readBytes(source, 0, SAMPLE_SIZE);
  const format =
    hints.format && hints.format !== 'auto'
      ? formatNamed(hints.format)
      : (FORMATS.find((candidate) => candidate.recognises(sample, hints)) ?? formatNamed('raw'));
  return { format: format.name, ...format.optionsFor(sample, hints) };
}

export function readPages(request: ReadRequest): AsyncIterable<ReadPage> {
  return formatNamed(request.options.format).read(request);
}
