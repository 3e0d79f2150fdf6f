import { counted } from '../../core/messages.js';

/** Something that a reader passes over or mends: what to call it, and what became of it. */
export interface Oddity {
  noun: string;
  outcome: string;
  remedy?: string;
}

export const UNKNOWN_CONTROL: Oddity = { noun: 'unknown control', outcome: 'skipped' };

export function hexOf(bytes: Buffer): string {
  return bytes
    .toString('hex')
    .toUpperCase()
    .replace(/..(?!$)/g, '$& ');
}

/** Counts oddities, so that a million of one kind make one warning. */
export class Oddities {
  private readonly met = new Map<Oddity, { count: number; place: string }>();

  note(oddity: Oddity, offset: number, bytes?: Buffer): void {
    const known = this.met.get(oddity);
    if (known) known.count++;
    else this.met.set(oddity, { count: 1, place: `at offset ${offset}${bytes ? ` (${hexOf(bytes)})` : ''}` });
  }

  report(warn: (text: string) => void): void {
    for (const [{ noun, outcome, remedy }, { count, place }] of this.met) {
      const text = `${counted(count, noun)} ${outcome}, ${count > 1 ? 'the first ' : ''}${place}.`;
      warn(remedy ? `${text} ${remedy}` : text);
    }
  }
}
