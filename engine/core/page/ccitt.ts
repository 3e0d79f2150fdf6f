import { BLACK_RUNS, type Codes, MODES, WHITE_RUNS } from './ccitt-codes.js';

/** `mmr` is IBM's: T.6, except that a line may follow an end-of-line code that says how it is coded. */
export type CcittKind = 'g3' | 'g3-2d' | 'g4' | 'mmr';

const LONGEST_CODE = 13;
const END_OF_LINE_ZEROS = 11;

class BadCode extends Error {}

class Bits {
  private at = 0;

  constructor(private readonly data: Uint8Array) {}

  next(): number {
    const byte = this.data[this.at >> 3];
    if (byte === undefined) throw new BadCode();
    return (byte >> (7 - (this.at++ & 7))) & 1;
  }

  read<Meaning>(codes: Codes<Meaning>): Meaning {
    for (let code = 1, length = 0; length < LONGEST_CODE; length++) {
      code = code * 2 + this.next();
      const meaning = codes.get(code);
      if (meaning !== undefined) return meaning;
    }
    throw new BadCode();
  }

  run(isBlack: boolean): number {
    for (let length = 0; ; ) {
      const part = this.read(isBlack ? BLACK_RUNS : WHITE_RUNS);
      length += part;
      if (part < 64) return length;
    }
  }

  /** Takes an end-of-line code, with any fill before it, if that is what comes next. */
  takeEndOfLine(): boolean {
    const start = this.at;
    while (this.next() === 0);
    if (this.at - start > END_OF_LINE_ZEROS) return true;
    this.at = start;
    return false;
  }
}

/** A line is the columns at which its colour changes. It starts white. */
function lineOfRuns(bits: Bits, columns: number): number[] {
  const changes: number[] = [];
  for (let column = 0; column < columns; changes.push(column)) column += bits.run(changes.length % 2 === 1);
  return changes;
}

function lineUnder(above: readonly number[], bits: Bits, columns: number): number[] {
  const changes: number[] = [];
  let index = 0;
  for (let column = -1; column < columns; ) {
    // The next change on the line above to the colour that this line does not now have.
    while (index > 0 && (above[index - 1] ?? columns) > column) index--;
    while ((above[index] ?? columns) <= column || index % 2 !== changes.length % 2) index++;
    const mode = bits.read(MODES);
    if (mode === 'pass') {
      column = above[index + 1] ?? columns;
    } else if (mode === 'horizontal') {
      const isBlack = changes.length % 2 === 1;
      const middle = Math.max(0, column) + bits.run(isBlack);
      column = middle + bits.run(!isBlack);
      changes.push(middle, column);
    } else {
      column = (above[index] ?? columns) + mode;
      changes.push(column);
    }
  }
  return changes;
}

function paint(row: Uint8Array, changes: readonly number[], columns: number): void {
  for (let index = 0; index < changes.length; index += 2) {
    const end = Math.min(changes[index + 1] ?? columns, columns);
    for (let column = Math.max(0, changes[index] ?? end); column < end; column++) {
      row[column >> 3] = (row[column >> 3] ?? 0) | (0x80 >> (column & 7));
    }
  }
}

/** Fax data as rows of bits in which 1 is black. Decoding stops at damage, and the rows after it are white. */
export function decodeCcitt(
  data: Uint8Array,
  kind: CcittKind,
  columns: number,
  rows: number,
): { pixels: Uint8Array; goodRows: number } {
  const stride = Math.ceil(columns / 8);
  const pixels = new Uint8Array(stride * rows);
  const bits = new Bits(data);
  let line: number[] = [];
  let row = 0;
  try {
    for (; row < rows; row++) {
      const hasEndOfLine = kind !== 'g4' && bits.takeEndOfLine();
      const isTagged = kind === 'g3-2d' || (kind === 'mmr' && hasEndOfLine);
      const isRuns = isTagged ? bits.next() === 1 : kind === 'g3';
      line = isRuns ? lineOfRuns(bits, columns) : lineUnder(line, bits, columns);
      paint(pixels.subarray(row * stride, (row + 1) * stride), line, columns);
    }
  } catch (error) {
    if (!(error instanceof BadCode)) throw error;
  }
  return { pixels, goodRows: row };
}
