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
  /** From lines such as XCCSID=273, which is how words in IBM i's DESTOPT arrive. */
  options: Map<string, string>;
  files: PrintedFile[];
}

const MOST_COPIES = 255;
const LONGEST_VALUE = 255;
const PRINT_LINE = /^[cdfglnoprtv] *\S/;
const USUAL_PRINT_LINE = /^[cdfglnoprtv] *df/;

/** Senders write names in UTF-8 or in Latin-1, and do not say which. */
export function lpdText(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

export function parseControlFile(bytes: Buffer): ControlFile {
  const lines = lpdText(bytes).split(/\r?\n/);
  // @compat A word from DESTOPT, such as "landscape", looks like the print line of a file that will never come.
  const printLine = lines.some((line) => USUAL_PRINT_LINE.test(line)) ? USUAL_PRINT_LINE : PRINT_LINE;
  const files = new Map<string, PrintedFile>();
  const fields = new Map<string, string>();
  const options = new Map<string, string>();
  let latest: PrintedFile | undefined;
  let waitingTitle: string | undefined;
  let titlesComeFirst: boolean | undefined;
  for (const line of lines) {
    const [letter, value] = [line.charAt(0), line.slice(1).trim()];
    const text = printable(value).slice(0, LONGEST_VALUE);
    if (printLine.test(line)) {
      latest = files.get(value) ?? { label: value, kind: letter, copies: 0, title: waitingTitle };
      // @compat LPD has no field for copies. Senders repeat the print line.
      latest.copies = Math.min(latest.copies + 1, MOST_COPIES);
      files.set(value, latest);
      waitingTitle = undefined;
    } else if (letter === 'N') {
      // A sender puts every N line either before its print line or after it.
      titlesComeFirst ??= latest === undefined;
      if (titlesComeFirst) waitingTitle = text || undefined;
      else if (latest) latest.title ??= text || undefined;
    } else if (letter === 'X') {
      const [name = '', setting = ''] = text.split('=');
      options.set(name.toUpperCase(), setting);
    } else if (value && !fields.has(letter)) {
      fields.set(letter, text);
    }
  }
  const jobName = fields.get('J') ?? fields.get('T');
  return { host: fields.get('H'), user: fields.get('P'), jobName, options, files: [...files.values()] };
}
