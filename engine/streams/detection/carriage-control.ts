// Whether the first columns of some records are carriage controls or part of the text.
import { fcfcControl, type LineFormat, machineControl, prtctlControl } from '../line-data/controls.js';
import type { Alphabet } from './alphabet.js';
import { byteOf } from './view.js';

/** `unlikely` is read as text, and like `likely` it is worth telling the user. */
type Verdict = 'sure' | 'likely' | 'unlikely' | 'no';

export interface Judgement {
  format: LineFormat;
  /** The other format that it could be. */
  rival?: LineFormat;
}

/** A few bad records among many are damage. */
const areFew = (bad: number, all: number): boolean => bad === 0 || (all >= 5 && bad <= 1 + all / 50);

/** Text often starts a line with a number, a quantity, a rule or a bullet. */
const EVERYDAY = /^(\d[\d.,:/)-]|[-+][\d.]|--|\+[-+=]|[\d-] \S|\d(st|nd|rd|th|x|k?g|[cm]m|[ap]m)\b)/;
const NUMBERED = /^\d+[.)] /;

function isFcfcRecord(record: string): boolean {
  const code = record.charAt(0);
  if (code >= 'A' && code <= 'C') return !/^.[a-z]/.test(record);
  return code === '\t' || fcfcControl(code) !== undefined;
}

/** Pages that start with the same heading, but for its page number. */
function headingsRepeat(records: string[], tops: string[]): boolean {
  const shapes = tops
    .filter((top) => /\p{L}{2}/u.test(top))
    .map((top) => top.slice(0, 7) + top.slice(7, 40).replace(/[\d ]+/g, ' '));
  const repeats = shapes.length - new Set(shapes).size;
  return records[0] === tops[0] && repeats > 0 && repeats >= tops.length / 3 && records.length >= 2 * tops.length;
}

/** Whether the record starts with the widest of a column of numbers that are set flush right. */
function startsNumberColumn(first: string, records: string[]): boolean {
  const width = /^\d[\d,.]*(?= |$)/.exec(first)?.[0].length ?? 0;
  const inColumn = records.filter(
    (record) => /^ *[\d,.]+ ?$/.test(record.slice(0, width + 1)) && record[width - 1] !== ' ',
  );
  return width > 1 && inColumn.length > Math.max(1, records.length / 2);
}

function weighFcfc(records: string[]): Verdict {
  const marked = records.filter((record) => record.charAt(0).trim() !== '');
  const hasBlanks = marked.length < records.length;
  const tops = marked.filter((record) => record[0] === '1');
  const telling = marked.filter(
    (record) =>
      /^([-01]|\+.*[\p{L}_])/u.test(record) && !EVERYDAY.test(record) && (hasBlanks || record.trimEnd().length > 1),
  );
  const kinds = new Set(telling.map((record) => record[0]));
  const [first = ''] = records;
  if (tops.length === 0) {
    const isSpaced = kinds.has('0') || telling.some((record) => /^\+ *_[ _]*$/.test(record));
    return hasBlanks && isSpaced ? 'likely' : 'no';
  }
  // Pages of one line are rare, and codes that start with 1 are not.
  const crowded = records.filter((record, index) => /^1.*\S/.test(record) && /^1.*\S/.test(records[index - 1] ?? ''));
  if (crowded.length > 0 && crowded.length >= tops.length / 2 && !kinds.has('+')) {
    const areWords = first[0] === '1' && crowded.every((record) => /^1 *\p{L}+( |$)/u.test(record));
    if (kinds.has('1')) return areWords ? 'likely' : 'unlikely';
  }
  const tellingTops = telling.filter((record) => record[0] === '1').length;
  if (kinds.size >= 2 || headingsRepeat(records, tops) || (first[0] === '1' && tellingTops >= 2)) return 'sure';
  if (kinds.has('0') || kinds.has('+') || (kinds.has('1') && (hasBlanks || first[0] === '1'))) return 'likely';
  if (!hasBlanks) return 'no';
  const isList = NUMBERED.test(first) || marked.some((record) => /^[2-9]/.test(record));
  return first[0] === '1' && !isList && !startsNumberColumn(first, records) ? 'likely' : 'unlikely';
}

function judgeFcfc(records: string[], hasFormFeeds: boolean): Verdict {
  const good = records.filter(isFcfcRecord);
  const bad = records.length - good.length;
  if (bad > 1 + records.length / 5) return 'no';
  const verdict = weighFcfc(good);
  if (bad === 0 && !hasFormFeeds) return verdict;
  if (verdict !== 'sure') return verdict === 'likely' && !hasFormFeeds && records.length >= 5 ? 'unlikely' : 'no';
  return areFew(bad, records.length) ? 'sure' : 'unlikely';
}

const SKIP = /^\d{3}( |$)/;
const SPACE = /^ {3}[0-3]/;

function isPrtctl(records: string[]): boolean {
  const skips: string[] = [];
  const spaces: string[] = [];
  let possible = records.length;
  for (const record of records) {
    if (SKIP.test(record)) skips.push(record);
    else if (SPACE.test(record)) spaces.push(record);
    else if (--possible < 0.9 * records.length) return false;
  }
  const bad = records.filter((record) => !prtctlControl(record.slice(0, 4))).length;
  if (!areFew(bad, records.length)) return false;
  // Skips alone could be numbered lines, unless they go back to the top of a page.
  if (spaces.length === 0) return skips.filter((record) => record.startsWith('001')).length > 1;
  return (
    skips.length > 0 || (spaces.length >= 5 && spaces.filter((record) => record[3] === '1').length > spaces.length / 2)
  );
}

/** Machine codes that are no character in text of either kind. A tab in ASCII is machine code 09. */
function isTellingMachineCode(byte: number, isEbcdic: boolean): boolean {
  if (isEbcdic) return byte < 0x40 || byte === 0x8b;
  return [0x01, 0x0b, 0x11, 0x13, 0x19, 0x89, 0x8b].includes(byte);
}

export class ControlJudge {
  constructor(private readonly alphabet: Alphabet) {}

  private machineCodes(records: string[]): number | undefined {
    let bad = 0;
    let isTelling = false;
    for (const record of records) {
      const byte = byteOf(record.charAt(0), this.alphabet);
      if (!machineControl(byte) && !areFew(++bad, records.length)) return undefined;
      isTelling ||= isTellingMachineCode(byte, this.alphabet.isEbcdic);
    }
    return isTelling && records.length > 1 ? records.length : undefined;
  }

  /** How many records start with a control other than a blank. Nothing if some start with what is no control. */
  count(records: string[], format?: string): number | undefined {
    const allows = (name: LineFormat): boolean => format === undefined || format === name;
    const machine = allows('machine') ? this.machineCodes(records) : undefined;
    if (machine) return machine;
    if (allows('prtctl') && isPrtctl(records)) return records.length;
    if (!allows('fcfc')) return undefined;
    const bad = records.filter((record) => !/^[-+ 01\0]/.test(record) && !/^[2-9A-C]/.test(record)).length;
    const marks = records.filter((record) => /^[-+01]/.test(record)).length;
    const channels = records.filter((record) => /^[2-9A-C]/.test(record)).length;
    const startsWell = format === 'fcfc' || records.some((record) => /^(1|0[^\d.,])/.test(record));
    return startsWell && bad <= marks / 10 && channels <= 2 * marks ? marks : undefined;
  }

  /** `records` leaves out empty ones. */
  judge(records: string[], hasFormFeeds: boolean): Judgement {
    if (records.length === 0) return { format: 'text' };
    if (this.machineCodes(records)) return { format: 'machine' };
    if (isPrtctl(records)) return { format: 'prtctl' };
    const verdict = judgeFcfc(records, hasFormFeeds);
    if (verdict === 'sure') return { format: 'fcfc' };
    if (verdict === 'likely') return { format: 'fcfc', rival: 'text' };
    return verdict === 'unlikely' ? { format: 'text', rival: 'fcfc' } : { format: 'text' };
  }
}
