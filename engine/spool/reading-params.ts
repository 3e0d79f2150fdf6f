// How a file's bytes are read, as parameters, for every command that sets or corrects that.
import { type Args, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import type { Fact } from '../cl/views/view.js';
import { CCSIDS } from '../core/ccsid/ccsid.js';
import type { Hints, ReadOptions } from '../streams/format.js';
import { FORMAT_NAMES } from '../streams/formats.js';
import { channelsOf } from '../streams/line-data/controls.js';

export const ccsidType = type.scalar({
  hint: 'Number',
  length: 5,
  expected: `one of the CCSIDs ${CCSIDS.join(', ')}`,
  read: ({ text }) => (/^\d+$/.test(text) && CCSIDS.includes(Number(text)) ? Number(text) : undefined),
});

/** The attribute of an output queue. */
export const DEFAULT_CCSID = param(type.orSpecial(ccsidType, '*AUTO'), {
  prompt: 'Default coded character set',
  help:
    'The code page of files that arrive without one. An EBCDIC CCSID applies to EBCDIC data, and any other to ' +
    'text that is neither EBCDIC nor Unicode. *AUTO takes 37 for the one and 1252 for the other.',
  default: '*AUTO',
});

const channelStop = type.elements({
  channel: { type: type.integer(1, 12), prompt: 'Channel' },
  line: { type: type.integer(1, 255), prompt: 'Line' },
});

export const READING_PARAMS = {
  FROMFMT: param(type.choice('*AUTO', ...FORMAT_NAMES.map((name) => `*${name.toUpperCase()}`)), {
    prompt: 'Data stream',
    help: 'The format in which the bytes are read. *AUTO detects it, and *RAW keeps them for the printer unread.',
    default: '*AUTO',
    additional: true,
  }),
  CCSID: param(type.orSpecial(ccsidType, '*AUTO'), {
    prompt: 'Coded character set',
    help: "The code page in which the text is read. *AUTO goes by the data and by the queue's default.",
    default: '*AUTO',
    additional: true,
  }),
  RCDLEN: param(type.orSpecial(type.integer(1, 32_767), '*AUTO'), {
    prompt: 'Record length',
    help: 'For fixed-length records that have no line ends. It includes the carriage control.',
    default: '*AUTO',
    additional: true,
  }),
  PAGELEN: param(type.orSpecial(type.integer(1, 255), '*AUTO'), {
    prompt: 'Lines per page',
    help: 'A page ends after this many lines. *AUTO takes 66 for data that has no page breaks of its own.',
    default: '*AUTO',
    additional: true,
  }),
  CHLVAL: param(type.listOf(channelStop, 24, '*NORMAL'), {
    prompt: 'Channel values',
    help:
      'The line that each carriage-control channel skips to, as in CHLVAL((2 20) (12 60)). With *NORMAL channel 1 ' +
      'is line 1, channel 12 is line 60, and the others space one line.',
    default: '*NORMAL',
    additional: true,
  }),
};

export type ReadingArgs = Partial<Args<typeof READING_PARAMS>>;

const unlessAuto = (value: number | '*AUTO'): number | undefined => (value === '*AUTO' ? undefined : value);

/** Has a key for each parameter that was given, so that *AUTO can undo an earlier hint. */
export function hintsOf({ FROMFMT, CCSID, RCDLEN, PAGELEN, CHLVAL }: ReadingArgs): Hints {
  const hints: Hints = {};
  if (FROMFMT) hints.format = FROMFMT.slice(1).toLowerCase();
  if (CCSID) hints.ccsid = unlessAuto(CCSID);
  if (RCDLEN) hints.recordLength = unlessAuto(RCDLEN);
  if (PAGELEN) hints.linesPerPage = unlessAuto(PAGELEN);
  if (CHLVAL) hints.channels = CHLVAL.length > 0 ? channelsOf(CHLVAL) : undefined;
  return hints;
}

/** Adds a queue's default code page to what is known of a file on it. */
export function withQueueDefault(hints: Hints, queue: { attributes: { CCSID: number | '*AUTO' } }): Hints {
  return { ...hints, defaultCcsid: unlessAuto(queue.attributes.CCSID) };
}

/** The details of a reading, beyond its format and its code page. */
export function readingFacts({ recordLength, linesPerPage, channels = {}, assumed = [] }: ReadOptions): Fact[] {
  const { RCDLEN, PAGELEN, CHLVAL } = READING_PARAMS;
  const stops = Object.entries(channels).flatMap(([channel, lines]) => lines.map((line) => `(${channel} ${line})`));
  const facts = [
    { label: RCDLEN.prompt, value: String(recordLength ?? ''), help: RCDLEN.help },
    { label: PAGELEN.prompt, value: String(linesPerPage ?? ''), help: PAGELEN.help },
    { label: CHLVAL.prompt, value: stops.join(' '), help: CHLVAL.help },
    ...assumed.map((value) => ({ label: 'Assumed', value, help: 'The data could be read in more than one way.' })),
  ];
  return facts.filter(({ value }) => value !== '');
}
