import { isUtf8 } from 'node:buffer';
import { printable } from '../../core/text.js';

export interface PrintedFile {
  /** The sender's label for the data file. It is never used as a path. */
  label: string;
  /** The letter of its print line, which says what kind of data it is. */
  kind: string;
  copies: number;
  title?: string;
}

export interface ControlFile {
  host?: string;
  user?: string;
  jobName?: string;
  files: PrintedFile[];
}

const MOST_COPIES = 255;
const LONGEST_VALUE = 255;

/** Senders write names in UTF-8 or in Latin-1, and do not say which. */
export function lpdText(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

export function parseControlFile(bytes: Buffer): ControlFile {
  const files = new Map<string, PrintedFile>();
  const fields = new Map<string, string>();
  let latest: PrintedFile | undefined;
  let waitingTitle: string | undefined;
  let titlesComeFirst: boolean | undefined;
  for (const line of lpdText(bytes).split(/\r?\n/)) {
    const [letter, value] = [line.charAt(0), line.slice(1).trim()];
    if (/[cdfglnoprtv]/.test(letter) && value) {
      latest = files.get(value) ?? { label: value, kind: letter, copies: 0, title: waitingTitle };
      // @compat LPD has no field for copies. Senders repeat the print line.
      latest.copies = Math.min(latest.copies + 1, MOST_COPIES);
      files.set(value, latest);
      waitingTitle = undefined;
    } else if (letter === 'N') {
      // A sender puts every N line either before its print line or after it.
      titlesComeFirst ??= latest === undefined;
      const title = printable(value).slice(0, LONGEST_VALUE);
      if (titlesComeFirst) waitingTitle = title;
      else if (latest) latest.title = title;
    } else if (value) {
      fields.set(letter, printable(value).slice(0, LONGEST_VALUE));
    }
  }
  return { host: fields.get('H'), user: fields.get('P'), jobName: fields.get('J'), files: [...files.values()] };
}
