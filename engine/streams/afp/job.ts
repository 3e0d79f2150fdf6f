import type { Graphic, Page, TextRun } from '../../core/page/model.js';
import type { ReadRequest } from '../format.js';
import { Resources } from './resources.js';

/** Text that has its place on paper and always its width, but no line or column yet. */
export type Piece = TextRun & {
  width: number;
  /** Whether the stream had a blank there. That parts two words, however close they are. */
  hasBlankBefore?: boolean;
  hasBlankAfter?: boolean;
};

/** What a page, an overlay or an object puts on paper, measured from its own corner. */
export interface Drawing {
  pieces: Piece[];
  graphics: Graphic[];
  included: NonNullable<Page['included']>;
}

export const emptyDrawing = (): Drawing => ({ pieces: [], graphics: [], included: [] });

const MOST_REMEMBERED = 64;
const MOST_MARKS = 200_000;
const MOST_WARNINGS = 100;

/** What is shared by all the pages of one reading. */
export class Job {
  readonly resources: Resources;
  /** For text whose font names no code page that is known. */
  readonly ccsid: number;
  /** Whether anyone hears the warnings. If not, checks that only warn can be left out. */
  readonly isFirstReading: boolean;
  /** Of the page that is being read. */
  offset = 0;
  /** What that page has asked for so far, of the things that take far more work than bytes. */
  spent = { pixels: 0, includes: 0 };
  private readonly told = new Set<string>();
  private readonly unknown = new Map<string, { count: number; codes: Set<string>; offset: number }>();
  private readonly remembered = new Map<string, unknown>();

  constructor(private readonly request: ReadRequest) {
    this.resources = new Resources(request.source, request.resourceFolder);
    this.ccsid = request.options.ccsid;
    this.isFirstReading = request.from === undefined;
  }

  /** Says a thing once, however many pages it is true of. */
  warn(text: string): void {
    if (this.told.has(text) || this.told.size >= MOST_WARNINGS) return;
    this.told.add(text);
    this.request.warn(text);
  }

  cannotDraw(what: string, reason: string): void {
    this.warn(`${what} is not drawn: ${reason}.`);
  }

  missing(what: string): void {
    this.cannotDraw(what, 'it is neither in the file nor in the AFP resource folder');
  }

  /** A few bytes can ask for any number of marks, so a page takes only so many. */
  isFull({ pieces, graphics, included }: Drawing): boolean {
    if (pieces.length + graphics.length + included.length <= MOST_MARKS) return false;
    this.cannotDraw('Part of a page', `the page has more than ${MOST_MARKS} things on it`);
    return true;
  }

  /** Counts something that was passed over by its length. */
  skip(noun: string, code: string): void {
    const tally = this.unknown.get(noun) ?? { count: 0, codes: new Set(), offset: this.offset };
    tally.count++;
    if (tally.codes.size < 5) tally.codes.add(code);
    this.unknown.set(noun, tally);
  }

  reportSkipped(): void {
    for (const [noun, { count, codes, offset }] of this.unknown) {
      const what = `${count} unknown ${noun}${count === 1 ? ' was' : 's were'}`;
      this.warn(`${what} skipped (${[...codes].join(', ')}), from offset ${offset} on.`);
    }
  }

  /** Keeps the fonts, overlays and images that were used last, so that each page need not make them again. */
  async remember<Value>(key: string, make: () => Promise<Value>): Promise<Value> {
    const { remembered } = this;
    const value = remembered.has(key) ? (remembered.get(key) as Value) : await make();
    remembered.delete(key);
    remembered.set(key, value);
    if (remembered.size > MOST_REMEMBERED) remembered.delete(remembered.keys().next().value ?? '');
    return value;
  }

  /** New resources may have the names of old ones. */
  forget(): void {
    this.remembered.clear();
  }
}
