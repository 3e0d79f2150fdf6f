import { type ByteSource, readBytes } from '../core/bytes.js';
import { isEbcdic, requireCcsid } from '../core/ccsid/ccsid.js';
import { Failure } from '../core/messages.js';
import { afp } from './afp/format.js';
import { ASSEMBLED, readAssembled } from './assembled.js';
import { checkOptions } from './check-options.js';
import { type Format, type Hints, type ReadOptions, type ReadPage, type ReadRequest, SAMPLE_SIZE } from './format.js';
import { html } from './html/format.js';
import { laidOut } from './laid-out.js';
import { LINE_DATA } from './line-data/formats.js';
import { PRINTER_DATA } from './printer-data.js';
import { scs } from './scs/format.js';

/** Detection takes the first that recognises a stream. What none recognises is `raw`. */
const FORMATS: readonly Format[] = [afp, ...PRINTER_DATA, html, scs, ...LINE_DATA];

export const FORMAT_NAMES: readonly string[] = FORMATS.map(({ name }) => name);

const UNRECOGNISED =
  'The data is in no format that Greenbar knows, so it is kept for the printer as it came. Use --from or CHGSPLFA FROMFMT to name one.';
const SETTING_NAMES = {
  recordLength: 'record length',
  linesPerPage: 'page length',
  channels: 'channel values',
} as const;

function formatNamed(name: string): Format {
  const format = [...FORMATS, laidOut].find((candidate) => candidate.name === name);
  if (format) return format;
  throw new Failure('GBR0101', `Greenbar cannot read the format ${name}.`, {
    cause: 'It has no reader of that name.',
    remedy: `Use auto or one of ${FORMAT_NAMES.join(', ')}.`,
  });
}

/** Refuses hints that cannot be followed, before any byte is accepted. */
export function checkHints({ format = 'auto', ccsid, recordLength, linesPerPage, channels }: Hints): void {
  checkOptions({ recordLength, linesPerPage, channels });
  if (format !== 'auto') formatNamed(format);
  if (ccsid !== undefined) requireCcsid(ccsid);
  if (format !== 'scs' || ccsid === undefined || isEbcdic(ccsid)) return;
  throw new Failure('GBR2101', `SCS cannot be read in CCSID ${ccsid}.`, {
    cause: 'The text of SCS is always EBCDIC.',
    remedy: 'Name an EBCDIC code page, such as 37, or another format.',
    keyword: 'CCSID',
  });
}

function unusedHints(hints: Hints, options: ReadOptions): string[] {
  const keys = Object.keys(SETTING_NAMES) as (keyof typeof SETTING_NAMES)[];
  return keys
    .filter((key) => hints[key] !== undefined && options[key] === undefined)
    .map((key) => `Giving the ${SETTING_NAMES[key]} has no effect on this data, which is read as ${options.format}.`);
}

/** Works out how to read a stream, following the hints and detecting the rest. */
export async function detect(source: ByteSource, hints: Hints = {}): Promise<ReadOptions> {
  checkHints(hints.exactly ?? hints);
  if (hints.exactly) return hints.exactly;
  const sample = await readBytes(source, 0, SAMPLE_SIZE);
  const format =
    hints.format && hints.format !== 'auto'
      ? formatNamed(hints.format)
      : FORMATS.find((candidate) => candidate.recognises(sample, hints));
  const options = { format: format?.name ?? 'raw', ...(format ?? formatNamed('raw')).optionsFor(sample, hints) };
  const assumed = [...(format ? (options.assumed ?? []) : [UNRECOGNISED]), ...unusedHints(hints, options)];
  return Object.assign(options, { given: hints, assumed: assumed.length > 0 ? assumed : undefined });
}

export function readPages(request: ReadRequest): AsyncIterable<ReadPage> {
  if (request.options.format === ASSEMBLED.format) return readAssembled(request);
  return formatNamed(request.options.format).read(request);
}
