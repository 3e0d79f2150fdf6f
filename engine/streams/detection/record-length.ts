// Finds the length of records that have no line ends, from the way their columns and padding line up.

const SHORTEST = 10;
/** IBM i's widest line, with a PRTCTL control. */
const LONGEST = 382;
const USUAL_WIDTHS = [80, 120, 132, 136, 150, 198, 204, 254, 255];
const ENOUGH = 32 * 1024;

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
  return Uint8Array.from({ length: Math.min(text.length, ENOUGH) }, (_, index) => {
    const [wasBlank, blank] = [index === 0 || isBlank(text[index - 1]), isBlank(text[index])];
    if (wasBlank === blank) return 0;
    return blank ? 2 : 1;
  });
}

interface Candidate {
  length: number;
  /** The share of word edges that have another right below them. */
  aligned: number;
  /** The share of records that end in padding. */
  padded: number;
  controls: number;
  fits: boolean;
}

function isPlausible({ length, aligned, padded, controls, fits }: Candidate, size: number): boolean {
  const records = size / length;
  if (controls >= 3 && padded > 0.5) return true;
  if (fits && records >= 2 && padded >= 0.6) return true;
  // Records that are filled to the end, or cut short, have to prove themselves by their columns.
  return records >= 4 && aligned >= 0.5 && (padded >= 0.6 || (fits && isUsual(length)));
}

const isUsual = (length: number): boolean => [0, 1, 4].some((control) => USUAL_WIDTHS.includes(length - control));

/** `isWhole` says that `text` is the whole stream, whose size then has to be a multiple of the length. */
export function findRecordLength(text: string, isWhole: boolean, count: ControlCounter): RecordLength | undefined {
  const edges = edgesOf(text);
  const places = [...edges.keys()].filter((index) => edges[index] !== 0);
  const candidates: Candidate[] = [];
  for (let length = SHORTEST; length <= Math.min(LONGEST, text.length - 1); length++) {
    const above = places.filter((index) => index + length < edges.length);
    const aligned = above.filter((index) => edges[index] === edges[index + length]).length / (above.length || 1);
    const whole = Math.floor(text.length / length);
    let padded = 0;
    for (let end = length; end <= text.length; end += length) {
      if (isBlank(text[end - 1])) padded += (isBlank(text[end - 2]) ? 1 : 0.5) / whole;
    }
    const controls = count(cutRecords(text, length, 4)) ?? 0;
    candidates.push({ length, aligned, padded, controls, fits: !isWhole || text.length % length === 0 });
  }
  const plausible = candidates.filter((candidate) => isPlausible(candidate, text.length));
  const mostControls = Math.max(1, ...plausible.map(({ controls }) => controls));
  const scoreOf = ({ length, aligned, padded, controls, fits }: Candidate): number =>
    (2 * controls) / mostControls + aligned + padded + (fits ? 0.5 : 0) + (isUsual(length) ? 0.25 : 0);
  const [top] = [...plausible].sort((a, b) => scoreOf(b) - scoreOf(a));
  if (!top) return undefined;
  // Two records side by side line up as well as one does, or better if the report is double-spaced.
  const isPartOfTop = ({ length, aligned, padded, controls }: Candidate): boolean =>
    top.length % length === 0 &&
    controls >= top.controls &&
    padded >= top.padded - 0.2 &&
    (isUsual(length) || (!isUsual(top.length) && aligned > 0 && aligned >= 0.8 * top.aligned));
  const { length, controls, fits } = plausible.find(isPartOfTop) ?? top;
  return { length, isSure: controls >= 3 && fits };
}
