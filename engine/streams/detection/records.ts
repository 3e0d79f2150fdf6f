// Cuts a sample into records, by descriptors, by a fixed length or by line ends.
import { occurrences } from '../../core/text.js';
import type { Hints, ReadOptions } from '../format.js';
import type { ControlJudge } from './carriage-control.js';
import { judgeReturns } from './line-ends.js';
import { cutRecords, findRecordLength } from './record-length.js';

export interface Records {
  /** Without line ends or form feeds. */
  records: string[];
  options: Pick<ReadOptions, 'recordLength' | 'returnEndsLine' | 'hasDescriptors'>;
  assumed?: string;
}

/** Fewer line ends than one in this many characters are stray bytes. */
const LONGEST_USUAL_LINE = 1000;
const HIDDEN_TEXT =
  'A carriage return alone was taken to print over its line, which hides some text. Change it to a line feed if it should end the line.';

function lines(text: string, isWhole: boolean): Records {
  const { endLines, hideText } = judgeReturns(text);
  let cut = text.replaceAll('\f', '\n').split(endLines ? /[\r\n]/ : '\n');
  if (text.includes('\r')) cut = cut.map((line) => line.replace(/^\r|\r{1,2}$/g, ''));
  return {
    records: isWhole || cut.length === 1 ? cut : cut.slice(0, -1),
    options: endLines ? { returnEndsLine: true } : {},
    assumed: hideText ? HIDDEN_TEXT : undefined,
  };
}

/** `text` has a character for each unit of the sample, and LF for every kind of new line. */
export function recordsOf(text: string, isWhole: boolean, hints: Hints, judge: ControlJudge): Records {
  const trailer = /[\r\n\x1a]*$/.exec(text.slice(-3))?.[0] ?? '';
  const body = text.slice(0, text.length - trailer.length);
  const lineEnds = occurrences(body, '\n') + occurrences(body, '\r') - occurrences(body, '\r\n');
  if (hints.recordLength !== undefined) {
    // A file transfer in text mode adds a line end to each record, and may trim it.
    const length = hints.recordLength;
    const areRegular = lineEnds >= 3 && lineEnds >= body.length / (2 * length);
    const hasLineEnds = areRegular || (lineEnds > 0 && body.split(/[\r\n]/).every((line) => line.length <= length));
    if (hasLineEnds) return lines(text, isWhole);
    return { records: cutRecords(body, hints.recordLength), options: { recordLength: hints.recordLength } };
  }
  const isOneLine = isWhole && body.length < text.length && body.length <= 255;
  if (isOneLine || lineEnds > body.length / LONGEST_USUAL_LINE) return lines(text, isWhole);
  const found = findRecordLength(body, isWhole, (records) => judge.count(records, hints.format));
  if (!found) return lines(text, isWhole);
  const assumed = `Records of ${found.length} characters were assumed. Use --record-length or CHGSPLFA RCDLEN to change that.`;
  return {
    records: cutRecords(body, found.length),
    options: { recordLength: found.length },
    assumed: found.isSure ? undefined : assumed,
  };
}
