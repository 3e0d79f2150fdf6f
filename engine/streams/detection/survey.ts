// Works out how to read a stream for a line printer: SCS, plain text, or records with carriage controls.
import { decode, decoderFor, EBCDIC_US, isEbcdic, UTF_8, unitOf } from '../../core/ccsid/ccsid.js';
import { EBCDIC_TABLES } from '../../core/ccsid/ebcdic-tables.js';
import { widthOf } from '../../core/text.js';
import { type Format, type Hints, type ReadOptions, SAMPLE_SIZE } from '../format.js';
import { CONTROL_WIDTHS, type LineFormat } from '../line-data/controls.js';
import { describedRecords } from '../line-data/descriptors.js';
import { ESCAPE } from '../line-data/escapes.js';
import { type ScsProfile, scsProfile } from '../scs/profile.js';
import { looksLikeEbcdic, markedCcsid, unmarkedWideCcsid } from './alphabet.js';
import { ControlJudge, type Judgement } from './carriage-control.js';
import { asciiCodePage, type CodePage, ebcdicCodePage } from './code-page.js';
import { type Records, recordsOf } from './records.js';

const EBCDIC_CHARACTERS = EBCDIC_TABLES[EBCDIC_US] ?? '';
const LATIN_1 = 819;
const USUAL_PAGE = 66;
/** Eleven inches at eight lines to the inch. */
const LONGEST_SINGLE_PAGE = 88;
const FORM_WIDTHS = [80, 132, 198];
const STRAY_CONTROLS = /[\x01-\x06\x10-\x19\x1b-\x1f\x7f]/g;
const STRAY_EBCDIC_CONTROLS = /[\x01-\x06\x10-\x19\x1b-\x1f\x7f-\x84\x86-\x9f]/g;
const LEADING_RENDITIONS = /^(\x1b\[[\d;]*m)+/;
const ESCAPES = new RegExp(ESCAPE.source, 'g');

/** What the bytes of a sample are, as far as that can be told before it is cut into records. */
interface Alphabet {
  isEbcdic: boolean;
  /** When it was given, or the data leaves no doubt. */
  ccsid?: number;
  assumed?: string;
}

function alphabetOf(sample: Buffer, hints: Hints, scs: ScsProfile): Alphabet {
  const marked = markedCcsid(sample);
  const seemsEbcdic = (): boolean =>
    (scs.opensWithControl && scs.controls > 1) ||
    looksLikeEbcdic(sample) ||
    (scs.controls > 0 && looksLikeEbcdic(scs.text));
  if (hints.ccsid === undefined) {
    if (hints.format === 'scs') return { isEbcdic: true };
    const ccsid = marked ?? (scs.opensWithControl ? undefined : unmarkedWideCcsid(sample));
    return { ccsid, isEbcdic: ccsid === undefined && seemsEbcdic() };
  }
  // People say 1200 for UTF-16 of either byte order.
  const isWide = unitOf(hints.ccsid) > 1;
  const wide = isWide ? (marked ?? unmarkedWideCcsid(sample)) : undefined;
  const ccsid = wide !== undefined && unitOf(wide) === unitOf(hints.ccsid) ? wide : hints.ccsid;
  const isDoubtful =
    marked === undefined ? !isWide && sample.length >= 8 && seemsEbcdic() !== isEbcdic(ccsid) : marked !== ccsid;
  const assumed = `The data does not look like CCSID ${ccsid}. Leave out --ccsid, or use CHGSPLFA CCSID(*AUTO), to have it detected.`;
  return { ccsid, isEbcdic: isEbcdic(ccsid), assumed: isDoubtful ? assumed : undefined };
}

/** One character for each unit of the sample, so that records can be cut from it. */
function viewOf(sample: Buffer, { isEbcdic, ccsid = UTF_8 }: Alphabet): string {
  if (isEbcdic) return decoderFor(EBCDIC_US)(sample).replaceAll('\x85', '\n');
  if (unitOf(ccsid) > 1)
    return decode(sample, ccsid)
      .replaceAll('\ufeff', '')
      .replace(/[\x85\u2028\u2029]/g, '\n');
  const text = sample.toString('latin1');
  if (ccsid === LATIN_1) return text.replaceAll('\x85', '\n');
  return text
    .replace(/(?<=^|\n)\xc2\xa0(?=[\s\S])/g, '  ')
    .replace(/\xc2\x85|\xe2\x80[\xa8\xa9]/g, '\n')
    .replace(/(^|\n)\xef\xbb\xbf/g, '$1');
}

function isBinary(records: string[], width: number, { isEbcdic }: Alphabet): boolean {
  const text = records
    .map((record) => record.slice(width))
    .join('\n')
    .replace(ESCAPES, '');
  const content = text.replaceAll('\0', '');
  const strays = content.match(isEbcdic ? STRAY_EBCDIC_CONTROLS : STRAY_CONTROLS)?.length ?? 0;
  if (content === '') return text !== '';
  return strays > content.length * (strays >= 3 ? 0.03 : 0.25);
}

function formWidth(records: string[], controlWidth: number, isUtf8: boolean): number {
  let widest = 0;
  for (const record of records) {
    if (record.length - controlWidth <= widest) continue;
    const text = isUtf8 ? Buffer.from(record, 'latin1').toString() : record;
    for (const part of text.replace(ESCAPES, '').replace(/.\x08/g, '').split('\r')) {
      widest = Math.max(widest, widthOf(part.trimEnd()) - controlWidth);
    }
  }
  // A few lines that are a little too long widen their own page only.
  return FORM_WIDTHS.find((width) => widest <= width + 5) ?? 132;
}

/** A stream that never ends a page is cut into pages of the usual length. */
function lacksPageBreaks(format: LineFormat, text: string, records: string[]): boolean {
  if (format === 'fcfc') return !text.includes('\f') && !records.some((record) => record[0] === '1');
  if (format !== 'text') return false;
  return (
    !text
      .replace(/[\0\x1a]/g, '')
      .trim()
      .includes('\f') &&
    (records.length > LONGEST_SINGLE_PAGE + 2 || !text.includes('\f'))
  );
}

function rivalNote({ format, rival }: Judgement): string | undefined {
  if (!rival) return undefined;
  const taken = format === 'text' ? 'text' : 'FCFC carriage control';
  return `Column 1 was taken as ${taken}. Use --from ${rival} or CHGSPLFA FROMFMT(*${rival.toUpperCase()}) to change that.`;
}

function withNotes(options: ReadOptions, ...notes: (string | undefined)[]): ReadOptions {
  const assumed = notes.filter((note) => note !== undefined);
  return assumed.length > 0 ? { ...options, assumed } : options;
}

function surveyScs(scs: ScsProfile, alphabet: Alphabet, hints: Hints): ReadOptions {
  const { ccsid, assumed }: CodePage = alphabet.ccsid
    ? { ccsid: alphabet.ccsid }
    : ebcdicCodePage(scs.text, hints, scs.codePage);
  return withNotes({ format: 'scs', ccsid, linesPerPage: hints.linesPerPage }, alphabet.assumed, assumed);
}

function surveyLineData(
  sample: Buffer,
  described: Buffer[] | undefined,
  alphabet: Alphabet,
  hints: Hints,
): ReadOptions {
  const byteOf = (character: string): number =>
    alphabet.isEbcdic ? EBCDIC_CHARACTERS.indexOf(character) : character.charCodeAt(0);
  const judge = new ControlJudge(byteOf, alphabet.isEbcdic);
  const views = described?.map((record) => viewOf(record, alphabet));
  const text = views?.join('\n') ?? viewOf(sample, alphabet);
  const { records, options, assumed }: Records = views
    ? { records: views, options: { hasDescriptors: true } }
    : recordsOf(text, sample.length < SAMPLE_SIZE, hints, judge);
  const filled = records
    .map((record) => record.replace(LEADING_RENDITIONS, ''))
    .filter((record) => /[^\0\x1a]/.test(record));
  const judgement: Judgement = hints.format
    ? { format: hints.format as LineFormat }
    : judge.judge(filled, text.trim().includes('\f'));
  const { format } = judgement;
  const width = CONTROL_WIDTHS[format];
  if (!hints.format && isBinary(records, width, alphabet)) return { format: 'raw', ccsid: UTF_8 };

  const printed = (): Buffer => {
    const bodies = records.map((record) => record.slice(format === 'machine' ? 1 : 0)).join('\n');
    return alphabet.isEbcdic ? Buffer.from(Array.from(bodies, byteOf)) : Buffer.from(bodies, 'latin1');
  };
  const bytes = format === 'machine' ? printed() : Buffer.concat(described ?? [sample]);
  const detectCodePage = alphabet.isEbcdic ? ebcdicCodePage : asciiCodePage;
  const { assumed: guess, ...codePage }: CodePage = alphabet.ccsid
    ? { ccsid: alphabet.ccsid }
    : detectCodePage(bytes, hints);
  const found = {
    format,
    ...codePage,
    ...options,
    columns: formWidth(records, width, codePage.ccsid === UTF_8),
    linesPerPage: hints.linesPerPage ?? (lacksPageBreaks(format, text, records) ? USUAL_PAGE : undefined),
    channels: format === 'fcfc' || format === 'machine' ? hints.channels : undefined,
  };
  return withNotes(found, alphabet.assumed, guess, assumed, rivalNote(judgement));
}

/** Without its longer controls, SCS is EBCDIC text with new lines and form feeds. */
const isPlainScs = (sample: Buffer): boolean =>
  sample.includes(0x15) && sample.includes(0x0c) && !sample.includes(0x25);

function survey(sample: Buffer, given: Hints): ReadOptions {
  const hints = { ...given, format: given.format === 'auto' ? undefined : given.format };
  const described = hints.recordLength === undefined && hints.format !== 'scs' ? describedRecords(sample) : undefined;
  const data = described ? Buffer.concat(described) : sample;
  const scs = scsProfile(data);
  const alphabet = alphabetOf(data, hints, scs);
  if (hints.format === 'scs') return surveyScs(scs, alphabet, hints);
  const mayBeScs = !hints.format && alphabet.isEbcdic && !described;
  if (mayBeScs && scs.opensWithControl) return surveyScs(scs, alphabet, hints);
  if (mayBeScs && scs.controls > 0 && hints.recordLength === undefined) {
    const isReadable = !isBinary([viewOf(scs.text, alphabet)], 0, alphabet);
    if (isReadable) return surveyScs(scs, alphabet, hints);
  }
  // Data that opens with an escape, other than a terminal's, is for some printer of its own.
  if (!hints.format && /^\x1b[^[]/.test(sample.toString('latin1', 0, 2))) {
    const options = surveyLineData(sample, described, alphabet, hints);
    return options.format === 'machine' ? options : { format: 'raw', ccsid: UTF_8 };
  }
  const options = surveyLineData(sample, described, alphabet, hints);
  const isText = options.format === 'text' && options.recordLength === undefined && options.linesPerPage === undefined;
  return mayBeScs && isText && isPlainScs(sample) ? surveyScs(scs, alphabet, hints) : options;
}

const surveys = new WeakMap<Buffer, { hints: Hints; options: ReadOptions }>();

/** Each format asks in turn about the same sample, and one survey answers for them all. */
function surveyOnce(sample: Buffer, hints: Hints): ReadOptions {
  const known = surveys.get(sample);
  if (known?.hints === hints) return known.options;
  const options = survey(sample, hints);
  surveys.set(sample, { hints, options });
  return options;
}

export function surveyedFormat(name: string, read: Format['read']): Format {
  return {
    name,
    recognises: (sample, hints) => surveyOnce(sample, hints).format === name,
    optionsFor: surveyOnce,
    read,
  };
}
