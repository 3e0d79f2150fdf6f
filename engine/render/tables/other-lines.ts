import { counted } from '../../core/messages.js';
import type { Scratch } from './spill.js';
import { type Extract, TableBuilder } from './table.js';
import { TEXT } from './values/column-type.js';

export interface Place {
  page: number;
  number: number;
  text: string;
}

const COLUMNS = [{ heading: 'Page' }, { heading: 'Line' }, { heading: 'Kind' }, { heading: 'Text', type: TEXT }];
const MOST_REMEMBERED = 5000;

/** Keeps what is in no table, so that no line vanishes. */
export class OtherLines {
  private untaken = 0;
  private first: Place | undefined;
  private readonly table: TableBuilder;
  private readonly headings = new Set<string>();

  constructor(scratch: Scratch) {
    this.table = new TableBuilder('Other lines', COLUMNS, scratch);
  }

  addUntaken(line: Place): void {
    this.untaken++;
    this.first ??= line;
    this.add(line, 'Not taken');
  }

  /** Only the first of the headings that share a `key` is kept. */
  addHeading(line: Place, key: string): void {
    if (this.headings.has(key)) return;
    if (this.headings.size < MOST_REMEMBERED) this.headings.add(key);
    this.add(line, 'Heading');
  }

  private add({ page, number, text }: Place, kind: string): void {
    this.table.add([String(page), String(number), kind, text]);
  }

  finish(warn: (text: string) => void): Pick<Extract, 'other' | 'untaken'> {
    if (this.first) {
      const { page, number } = this.first;
      const where = `${this.untaken > 1 ? 'the first at ' : ''}page ${page} line ${number}`;
      warn(`${counted(this.untaken, 'line')} not taken (${where}). The part "other" lists such lines.`);
    }
    return { other: this.table.count > 0 ? this.table.finish({}, warn) : undefined, untaken: this.untaken };
  }
}
