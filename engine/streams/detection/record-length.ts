// Finds the length of records that have no line ends, from the way their columns and padding line up.

const SHORTEST = 10;
/** IBM i's widest line, with a PRTCTL control. */
const LONGEST = 382;
const USUAL_WIDTHS = [80, 120, 132, 136, 150, 198, 204, 254, 255];
const ENOUGH = 32 * 1024;
const ENOUGH_EDGES = 2000;
const ENOUGH_RECORDS = 400;
const TELLING_CONTROLS = 3;

export interface RecordLength {
  length: number;
  /** Whether carriage controls bear it out. */
  isSure: boolean;
}

/** How many telling carriage controls records hold, or nothing if they cannot start with controls. */
export type ControlCounter = (records: string[]) => number | undefined;

export function cutRecords(text: string, length: number, width = length): string[] {
  return Array.from({ length: Math.ceil(text.length / length) }, (_, index) =>
    text.slice(index * length, index * length + width),
  );
}

const isBlank = (character: string | undefined): boolean => character === ' ' || character === '\0';

/** 1 where a word starts, 2 just after one ends. */
function edgesOf(text: string): Uint8Array {
  return Uint8Array.from({ length: text.length }, (_, index) => {
    const [wasBlank, blank] = [index === 0 || isBlank(text[index - 1]), isBlank(text[index])];
    if (wasBlank === blank) return 0;
    return blank ? 2 : 1;
  });
}

/** The share of records that end in padding, among those that hold any text. */
function paddedShare(text: string, length: number, textBefore: Uint32Array): number {
  let [filled, padded] = [0, 0];
  for (let end = length; end <= text.length; end += length) {
    if (textBefore[end] === textBefore[end - length]) continue;
    filled++;
    if (isBlank(text[end - 1])) padded += isBlank(text[end - 2]) ? 1 : 0.5;
  }
  return padded / (filled || 1);
}

interface Candidate {
  length: number;
  /** The share of word edges that have another right below them. */
  aligned: number;
  padded: number;
  controls: number;
  fits: boolean;
}

function candidatesFor(whole: string, isWhole: boolean, count: ControlCounter): Candidate[] {
  const text = whole.slice(0, ENOUGH);
  const edges = edgesOf(text);
  const places = [...edges.keys()].filter((index) => edges[index] !== 0).slice(0, ENOUGH_EDGES);
  const textBefore = new Uint32Array(text.length + 1);
  for (let at = 0; at < text.length; at++) textBefore[at + 1] = (textBefore[at] ?? 0) + (isBlank(text[at]) ? 0 : 1);
  const candidates: Candidate[] = [];
  for (let length = SHORTEST; length <= Math.min(LONGEST, text.length - 1); length++) {
    const above = places.filter((index) => index + length < edges.length);
    candidates.push({
      length,
      aligned: above.filter((index) => edges[index] === edges[index + length]).length / (above.length || 1),
      padded: paddedShare(text, length, textBefore),
      controls: count(cutRecords(text.slice(0, length * ENOUGH_RECORDS), length, 4)) ?? 0,
      fits: !isWhole || whole.length % length === 0,
    });
  }
  return candidates;
}

const isUsual = (length: number): boolean => [0, 1, 4].some((control) => USUAL_WIDTHS.includes(length - control));

function isPlausible({ length, aligned, padded, controls, fits }: Candidate, size: number): boolean {
  const records = size / length;
  if (controls >= TELLING_CONTROLS && padded > 0.5) return true;
  if (
    fits &&
    records >= (isUsual(length) || controls > 0 ? 2 : 4) &&
    (padded >= 0.6 || (controls > 0 && isUsual(length)))
  )
    return true;
  if (records >= 3 && isUsual(length) && padded >= 0.9) return true;
  // Records that are filled to the end, or cut short, have to prove themselves by their columns.
  return records >= 4 && aligned >= 0.5 && (padded >= 0.6 || (fits && isUsual(length)));
}

/** `isWhole` says that `text` is the whole stream, whose size then ought to be a multiple of the length. */
export function findRecordLength(text: string, isWhole: boolean, count: ControlCounter): RecordLength | undefined {
  const plausible = candidatesFor(text, isWhole, count).filter((candidate) => isPlausible(candidate, text.length));
  const mostControls = Math.max(TELLING_CONTROLS, ...plausible.map(({ controls }) => controls));
  const scoreOf = ({ length, aligned, padded, controls, fits }: Candidate): number =>
    (2 * controls) / mostControls + 2 * aligned + padded + (fits ? 1 : 0) + (isUsual(length) ? 0.5 : 0);
  const [top] = [...plausible].sort((a, b) => scoreOf(b) - scoreOf(a));
  if (!top) return undefined;
  // Two records side by side line up as well as one does, or better if the report is double-spaced.
  const isPartOfTop = ({ length, aligned, padded, controls }: Candidate): boolean =>
    top.length % length === 0 &&
    controls >= top.controls &&
    padded >= top.padded - 0.2 &&
    (isUsual(length) || (!isUsual(top.length) && aligned > 0 && aligned >= 0.8 * top.aligned));
  const { length, controls, fits } = plausible.find(isPartOfTop) ?? top;
  return { length, isSure: controls >= TELLING_CONTROLS && fits && isUsual(length) };
}
