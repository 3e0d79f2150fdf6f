// Pages that have been read already, one line of JSON each. A part of a report travels between sites in this form,
// because its original bytes hold other people's pages too.
import { ByteReader } from '../core/byte-reader.js';
import type { Page, TextRun } from '../core/page/model.js';
import { printable } from '../core/text.js';
import type { Format } from './format.js';

const LONGEST_PAGE = 16 * 1024 * 1024;
const LARGEST_MEASURE = 100_000;
const FAMILIES = ['mono', 'sans', 'serif'] as const;

/** Graphics are left out. */
export function encodeLaidOut({ width, height, runs }: Page): Buffer {
  return Buffer.from(`${JSON.stringify({ width, height, runs })}\n`);
}

function measure(value: unknown): number {
  if (typeof value === 'number' && Math.abs(value) <= LARGEST_MEASURE) return value;
  throw new Error('not a measure');
}

/** Renderers trust a page, so nothing but known fields of the right types gets through. */
function checkedRun({ text, x, y, line, column, font, bold, underline, italic, overprint, colour }: TextRun): TextRun {
  const place = (value: unknown): number => Math.max(1, Math.round(measure(value)));
  return {
    text: printable(String(text)),
    ...{ x: measure(x), y: measure(y), line: place(line), column: place(column) },
    font: {
      family: FAMILIES.find((family) => family === font.family) ?? 'mono',
      size: measure(font.size),
      ...(font.pitch !== undefined && { pitch: measure(font.pitch) }),
    },
    bold: bold === true,
    underline: underline === true,
    ...(italic === true && { italic }),
    ...(overprint === true && { overprint }),
    ...(typeof colour === 'string' && /^#[\da-f]{6}$/i.test(colour) && { colour }),
  };
}

function decode(line: Buffer): Page | undefined {
  try {
    const { width, height, runs } = JSON.parse(line.toString()) as Page;
    return { width: measure(width), height: measure(height), runs: runs.map(checkedRun) };
  } catch {
    return undefined;
  }
}

export const laidOut: Format = {
  name: 'pages',
  optionsFor: () => ({ ccsid: 1208 }),
  recognises: () => false,
  async *read({ source, from, warn }) {
    let offset = from?.offset ?? 0;
    async function* bytes(): AsyncGenerator<Buffer> {
      yield* source.from(offset);
    }
    const reader = new ByteReader(bytes());
    for (let line = await reader.line(LONGEST_PAGE); line; line = await reader.line(LONGEST_PAGE)) {
      const page = decode(line);
      if (!page) return warn(`The data at offset ${offset} is not a laid-out page, so the rest is not shown.`);
      yield { page, start: { offset, state: null } };
      offset += line.length + 1;
    }
  },
};
