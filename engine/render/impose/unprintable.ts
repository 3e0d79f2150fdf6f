import { decode, encode } from '../../core/ccsid/ccsid.js';
import { Failure } from '../../core/messages.js';
import type { PrintSettings } from './settings.js';

export const PLAIN_ASCII = /^[\x20-\x7e]*$/;

/** A cell's bytes in a code page, if that has the character. */
export function bytesIn(cell: string, ccsid: number): Buffer | undefined {
  const composed = cell.normalize('NFC');
  if (/[\ufffd\p{Cc}]/u.test(composed)) return undefined;
  const bytes = encode(composed, ccsid);
  return decode(bytes, ccsid) === composed ? bytes : undefined;
}

/** Deals with the characters that a printer lacks, as RPLUNPRT says. */
export class Unprintable {
  private count = 0;
  private readonly seen = new Set<string>();
  private readonly replacement: string | false;

  /** @compat IBM i's default is a blank. That hides the loss, so Greenbar's is a question mark. */
  constructor({ replacement = '?' }: PrintSettings = {}) {
    this.replacement = replacement;
  }

  /** Returns one ASCII character to print instead. */
  replace(cell: string): string {
    if (this.replacement === false) {
      throw new Failure('GBR2701', 'It has a character that cannot be printed, and RPLUNPRT(*NO).', {
        cause: "The printer's fonts lack the character, or the file's CCSID is wrong.",
        remedy: 'Correct the CCSID, choose a PDF printer, or run CHGSPLFA RPLUNPRT(*YES).',
      });
    }
    this.count++;
    if (this.seen.size < 20) this.seen.add(cell);
    return this.replacement;
  }

  report(warn: (text: string) => void): void {
    if (this.count === 0) return;
    const characters = [...this.seen].join(' ');
    warn(`'${this.replacement}' stands for characters that cannot be printed (${this.count}): ${characters}`);
  }
}
