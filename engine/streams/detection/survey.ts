// Decides among the formats for a line printer: SCS, plain text, and records with carriage controls.
import type { Format, Hints, ReadOptions } from '../format.js';
import { describedRecords } from '../line-data/descriptors.js';
import { CODE } from '../scs/controls.js';
import { type ScsProfile, scsProfile } from '../scs/profile.js';
import { type Alphabet, alphabetOf } from './alphabet.js';
import { codePageOf } from './code-page.js';
import { surveyLineData } from './line-data.js';
import { isBinary, viewOf } from './view.js';

function surveyScs(scs: ScsProfile, alphabet: Alphabet, hints: Hints): ReadOptions {
  const { ccsid, assumed } = codePageOf(scs.text, alphabet, hints, scs.codePage);
  return { format: 'scs', ccsid, linesPerPage: hints.linesPerPage, assumed: assumed ? [assumed] : [] };
}

/** Without its longer controls, SCS is EBCDIC text with new lines and form feeds. */
function isPlainScs(sample: Buffer, { format, recordLength, linesPerPage }: ReadOptions): boolean {
  const isPagedText = format === 'text' && recordLength === undefined && linesPerPage === undefined;
  return isPagedText && sample.includes(CODE.newLine) && sample.includes(CODE.formFeed);
}

/** Data that opens with an escape, other than a terminal's, is for some printer of its own. */
const opensWithEscape = (sample: Buffer): boolean => /^\x1b[^[]/.test(sample.toString('latin1', 0, 2));

function survey(sample: Buffer, given: Hints): ReadOptions | undefined {
  const hints = given.format === 'auto' ? { ...given, format: undefined } : given;
  const described = hints.recordLength === undefined && hints.format !== 'scs' ? describedRecords(sample) : undefined;
  const data = described ? Buffer.concat(described) : sample;
  let profile: ScsProfile | undefined;
  const scs = (): ScsProfile => {
    profile ??= scsProfile(data);
    return profile;
  };
  const alphabet = alphabetOf(data, hints, scs);
  const mayBeScs = !hints.format && alphabet.isEbcdic && !described;
  const isScs = (): boolean =>
    scs().opensWithControl ||
    (scs().controls > 0 && hints.recordLength === undefined && !isBinary(viewOf(scs().text, alphabet), alphabet));
  if (hints.format === 'scs' || (mayBeScs && isScs())) return surveyScs(scs(), alphabet, hints);

  const options = surveyLineData(sample, described, alphabet, hints);
  if (!options || hints.format) return options;
  if (options.format === 'text' && opensWithEscape(sample)) return undefined;
  return mayBeScs && isPlainScs(sample, options) ? surveyScs(scs(), alphabet, hints) : options;
}

const surveys = new WeakMap<Buffer, { hints: Hints; options: ReadOptions | undefined }>();

/** Each format asks in turn about the same sample, and one survey answers for them all. */
function surveyOnce(sample: Buffer, hints: Hints): ReadOptions | undefined {
  const known = surveys.get(sample);
  if (known?.hints === hints) return known.options;
  const options = survey(sample, hints);
  surveys.set(sample, { hints, options });
  return options;
}

export function surveyedFormat(name: string, read: Format['read']): Format {
  return {
    name,
    recognises: (sample, hints) => surveyOnce(sample, hints)?.format === name,
    // A survey finds nothing only when it is left to choose, and then no format is asked for its options.
    optionsFor: (sample, hints) => surveyOnce(sample, hints) as ReadOptions,
    read,
  };
}
