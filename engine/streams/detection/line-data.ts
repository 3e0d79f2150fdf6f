// Works out how to read plain text, or records with carriage controls.
import { UTF_8 } from '../../core/ccsid/ccsid.js';
import { widthOf } from '../../core/text.js';
import { type Hints, type ReadOptions, SAMPLE_SIZE } from '../format.js';
import { CONTROL_WIDTHS, type LineFormat } from '../line-data/controls.js';
import type { Alphabet } from './alphabet.js';
import { ControlJudge, type Judgement } from './carriage-control.js';
import { codePageOf } from './code-page.js';
import { type Records, recordsOf } from './records.js';
import { byteOf, isBinary, viewOf, withoutEscapes } from './view.js';

const USUAL_PAGE = 66;
/** Eleven inches at eight lines to the inch. */
const LONGEST_SINGLE_PAGE = 88;
const FORM_WIDTHS = [80, 132, 198];
/** Lines that are only this much too long widen their own page, and not the form. */
const SLACK = 5;
const LEADING_RENDITIONS = /^(\x1b\[[\d;]*m)+/;

function formWidth(records: string[], controlWidth: number, isUtf8: boolean): number {
  let widest = 0;
  for (const record of records) {
    if (record.length - controlWidth <= widest) continue;
    const text = isUtf8 ? Buffer.from(record, 'latin1').toString() : record;
    for (const pass of withoutEscapes(text).replace(/.\x08/g, '').split('\r')) {
      widest = Math.max(widest, widthOf(pass.trimEnd()) - controlWidth);
    }
  }
  return FORM_WIDTHS.find((width) => widest <= width + SLACK) ?? 132;
}

/** A form feed before all the text, or after it, parts no pages. */
function hasInnerFormFeed(view: string): boolean {
  return view.includes('\f') && view.replaceAll('\0', '').replaceAll('\x1a', '').trim().includes('\f');
}

/** The records that hold anything, without the colours that a terminal was to give them. */
function recordsToJudge({ records }: Records, view: string): string[] {
  const bare = view.includes('\x1b') ? records.map((record) => record.replace(LEADING_RENDITIONS, '')) : records;
  const hasFillers = view.includes('\0') || view.includes('\x1a');
  return bare.filter((record) => (hasFillers ? /[^\0\x1a]/.test(record) : record !== ''));
}

function lacksPageBreaks(format: LineFormat, view: string, records: string[]): boolean {
  if (format === 'fcfc') return !view.includes('\f') && !records.some((record) => record[0] === '1');
  if (format !== 'text' || hasInnerFormFeed(view)) return false;
  const isOnePage = view.includes('\f') && view.trim().split('\n').length <= LONGEST_SINGLE_PAGE;
  return !isOnePage;
}

function rivalNote({ format, rival }: Judgement): string | undefined {
  if (!rival) return undefined;
  const taken = format === 'text' ? 'text' : 'FCFC carriage control';
  return `Column 1 was taken as ${taken}. Use --from ${rival} or CHGSPLFA FROMFMT(*${rival.toUpperCase()}) to change that.`;
}

/** `described` is the sample's records, if descriptors part them. Nothing is returned for binary data. */
export function surveyLineData(
  sample: Buffer,
  described: Buffer[] | undefined,
  alphabet: Alphabet,
  hints: Hints,
): ReadOptions | undefined {
  const judge = new ControlJudge(alphabet);
  const views = described?.map((record) => viewOf(record, alphabet));
  const view = views?.join('\n') ?? viewOf(sample, alphabet);
  const seemsBinary = !hints.format && isBinary(view, alphabet);
  // No carriage control makes data this far from text, and searching it for a record length takes time.
  if (seemsBinary && isBinary(view.replace(/[\x01\x11\x13\x19\x1b\x8b\x8d\x8f]/g, ''), alphabet)) return undefined;
  const cut: Records = views
    ? { records: views, options: { hasDescriptors: true } }
    : recordsOf(view, sample.length < SAMPLE_SIZE, hints, judge);
  const records = recordsToJudge(cut, view);
  const judgement = hints.format
    ? { format: hints.format as LineFormat }
    : judge.judge(records, hasInnerFormFeed(view));
  const { format } = judgement;
  const printed = format === 'machine' ? records.map((record) => record.slice(1)).join('\n') : view;
  if (format === 'machine' ? !hints.format && isBinary(printed, alphabet) : seemsBinary) return undefined;

  const text =
    format === 'machine'
      ? Buffer.from(Array.from(printed, (character) => byteOf(character, alphabet)))
      : ((described && Buffer.concat(described)) ?? sample);
  const { assumed, ...codePage } = codePageOf(text, alphabet, hints);
  return {
    format,
    ...codePage,
    ...cut.options,
    columns: formWidth(records, CONTROL_WIDTHS[format], codePage.ccsid === UTF_8),
    linesPerPage: hints.linesPerPage ?? (lacksPageBreaks(format, view, records) ? USUAL_PAGE : undefined),
    channels: format === 'fcfc' || format === 'machine' ? hints.channels : undefined,
    assumed: [assumed, cut.assumed, rivalNote(judgement)].filter((note) => note !== undefined),
  };
}
