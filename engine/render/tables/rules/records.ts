import { keyOf } from '../detect/lines.js';
import type { Place } from '../other-lines.js';
import { fieldOf, matches } from './matching.js';
import type { RecordRule, RulesGroup } from './rules.js';

/** One record as it was found. `values` are in the order of its data rules. */
export interface Found {
  record: string;
  level: number;
  values: string[];
}

export type Outcome =
  | { kind: 'record'; found: Found; rule: RecordRule; lines: (Place | undefined)[] }
  | { kind: 'heading' | 'untaken'; line: Place };

const MOST_HEADING_LINES = 12;
const UNDERLINE = /^[\s\-=_*+|]+$/;

interface Queued extends Place {
  isTaken?: boolean;
}

/** How many lines at the top of a page are the same as on the page before, or are records of their own. */
function headingLength(
  texts: readonly string[],
  before: readonly string[],
  isRecord: (text: string) => boolean,
): number {
  let length = 0;
  for (const [index, text] of texts.slice(0, MOST_HEADING_LINES).entries()) {
    if (text === '' || isRecord(text)) continue;
    if (keyOf({ text }) !== keyOf({ text: before[index] ?? '' })) break;
    length = index + 1;
  }
  while (length > 0 && texts[length] === '') length++;
  return length;
}

/** Applies a rules group to lines in their order, and says of each what became of it. */
export class RecordFinder {
  /** The records that are open, outermost first. */
  private open: Found[] = [];
  private readonly queue: Queued[] = [];
  private readonly reach: number;

  constructor(private readonly rules: RulesGroup) {
    this.reach = Math.max(0, ...rules.data.map(({ line = 0 }) => line));
  }

  *outcomes(pages: Iterable<readonly string[]>, firstPage = 1): Generator<Outcome> {
    let before: readonly string[] = [];
    let page = firstPage;
    for (const texts of pages) {
      const skipped = headingLength(texts, before, (text) => this.startsRecord(text));
      for (const [index, text] of texts.entries()) {
        const line = { page, number: index + 1, text };
        // Page headings stay out of the queue, so that a record can run on over the end of a page.
        if (index >= skipped || this.startsRecord(text)) this.queue.push(line);
        else if (text) yield { kind: 'heading', line };
        if (this.queue.length > this.reach) yield* this.next();
      }
      before = texts;
      page++;
    }
    while (this.queue.length > 0) yield* this.next();
  }

  private startsRecord(text: string): boolean {
    return this.rules.records.some((rule) => !rule.isSameLine && matches(rule, text));
  }

  private *next(): Generator<Outcome> {
    const [line] = this.queue;
    if (line?.text) {
      const isOpen = (name?: string): boolean => !name || this.open.some(({ record }) => record === name);
      const rule = this.rules.records.find((one) => !one.isSameLine && isOpen(one.parent) && matches(one, line.text));
      if (rule) yield* this.take(rule, line);
      else if (!line.isTaken) yield { kind: UNDERLINE.test(line.text) ? 'heading' : 'untaken', line };
    }
    this.queue.shift();
  }

  /** A record's further line, unless another record starts there or before it. */
  private lineAt(offset: number): Queued | undefined {
    const isCutOff = this.queue.slice(1, offset + 1).some(({ text }) => text && this.startsRecord(text));
    return isCutOff ? undefined : this.queue[offset];
  }

  private *take(rule: RecordRule, first: Place): Generator<Outcome> {
    const data = this.rules.data.filter(({ record }) => record === rule.name);
    const lines = data.map(({ line = 0 }) => this.lineAt(line));
    const values = data.map((field, index) => fieldOf(field, lines[index]?.text ?? ''));
    for (const [index, line] of lines.entries()) if (line && values[index]) line.isTaken = true;
    const depth = this.open.findIndex(({ record }) => record === rule.parent) + 1;
    const children = this.rules.records.filter(({ parent }) => parent === rule.name);
    // A group's heading that is printed again on the next page opens no second group.
    const same = this.open[depth];
    const isAgain = same?.record === rule.name && same.values.join('\n') === values.join('\n');
    if (isAgain && first.number <= MOST_HEADING_LINES && children.some(({ isSameLine }) => !isSameLine)) {
      yield { kind: 'heading', line: first };
      return;
    }
    const found = { record: rule.name, level: depth + 1, values };
    this.open = [...this.open.slice(0, depth), found];
    yield { kind: 'record', found, rule, lines: [first, ...lines] };
    for (const child of children) if (child.isSameLine && matches(child, first.text)) yield* this.take(child, first);
  }
}
