import { dotted, printable } from '../../core/text.js';
import type { Fact, View } from './view.js';

export interface Details {
  facts: Fact[];
  /** The same as one row of JSON. */
  row: object;
}

export const LABEL_WIDTH = 32;

/** The attributes of one thing. */
export class DetailsView implements View {
  constructor(
    readonly title: string,
    readonly read: () => Details,
    /** The command that changes it, which a screen offers on F13. */
    readonly changeCommand?: string,
  ) {}

  rows(): object[] {
    return [this.read().row];
  }

  text(): string[] {
    return this.read().facts.map(
      ({ label, value }) => `${`${dotted(label, LABEL_WIDTH)} :   ${printable(value)}`.trimEnd()}\n`,
    );
  }
}
