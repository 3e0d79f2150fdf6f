import { StringDecoder } from 'node:string_decoder';

export type FunctionKey = `F${number}`;
/** Keys that hand the screen to its panel. */
export type AttentionKey = FunctionKey | 'Enter' | 'PageUp' | 'PageDown' | 'Print';
export type EditKey =
  | 'Up'
  | 'Down'
  | 'Left'
  | 'Right'
  | 'Tab'
  | 'BackTab'
  | 'Home'
  | 'End'
  | 'Insert'
  | 'Delete'
  | 'Backspace'
  | 'EraseToEnd'
  | 'EraseField';
export type KeyName = AttentionKey | EditKey | 'Interrupt' | 'Background' | 'Redraw';
export type Key = KeyName | { text: string };

const ESCAPE = '\x1b';
const CONTROLS: Record<string, KeyName> = {
  '\r': 'Enter',
  '\n': 'Enter',
  '\t': 'Tab',
  '\b': 'Backspace',
  '\x7f': 'Backspace',
  '\x01': 'Home',
  '\x02': 'PageUp',
  '\x03': 'Interrupt',
  '\x04': 'Delete',
  '\x05': 'End',
  '\x06': 'PageDown',
  '\x0b': 'EraseToEnd',
  '\x0c': 'Redraw',
  '\x10': 'Print',
  '\x15': 'EraseField',
  '\x1a': 'Background',
};

/** After Esc, these give F1 to F24: the row of digits, then the letters under it. */
const AFTER_ESCAPE = '1234567890-=qwertyuiopas';
/** @compat As in tn5250, the shifted row of digits gives F13 to F24 too. */
const SHIFTED_DIGITS = '!@#$%^&*()_+';
const BY_LETTER: Record<string, KeyName> = {
  A: 'Up',
  B: 'Down',
  C: 'Right',
  D: 'Left',
  H: 'Home',
  F: 'End',
  Z: 'BackTab',
  M: 'Enter',
};
const BY_NUMBER: Record<number, KeyName> = {
  1: 'Home',
  2: 'Insert',
  3: 'Delete',
  4: 'End',
  5: 'PageUp',
  6: 'PageDown',
  7: 'Home',
  8: 'End',
};
/** The numbers in `ESC [ n ~` for F1 to F20. */
const FUNCTION_CODES = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
const SEQUENCE = /^\x1b(?:\[\[([A-E])|[[O]([\d;]*)([$@-Z^-~]))/;
const UNFINISHED = /^\x1b(?:\[\[|[[O][0-?]{0,32})?$/;
const TERMINAL_REPORT = /^\x1b\[[0-?]*[ -/]*[@-~]/;
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
const LONGEST_PASTE = 64 * 1024;

/** The way to a function key that needs neither Shift nor a function key. */
export function secondRoute(key: FunctionKey): string {
  return `Esc ${AFTER_ESCAPE.charAt(Number(key.slice(1)) - 1)}`;
}

function keyOfSequence(parameters: string, final: string): KeyName | undefined {
  const numbers = parameters.split(';').map(Number);
  const [code = 0, modifier = 1] = numbers;
  if ('PQRS'.includes(final)) return `F${'PQRS'.indexOf(final) + (numbers.at(-1) === 2 ? 13 : 1)}`;
  if (final === 'F' && modifier > 1) return 'EraseToEnd';
  if (!'~$^'.includes(final)) return BY_LETTER[final];
  const number = FUNCTION_CODES.indexOf(code) + 1;
  if (number === 0) return BY_NUMBER[code];
  // @compat rxvt marks F21 and F22 with $, and F23 and F24 with ^.
  if (final === '$') return number === 11 || number === 12 ? `F${number + 10}` : undefined;
  if (final === '^') return number <= 2 ? `F${number + 22}` : undefined;
  return `F${modifier === 2 && number <= 12 ? number + 12 : number}`;
}

/** Turns a terminal's bytes into keys. Esc is only ever a prefix, so no timer is needed and no cut matters. */
export class KeyDecoder {
  private readonly decoder = new StringDecoder('utf8');
  private pending = '';
  /** The text so far of a paste that has not ended. */
  private paste: string | undefined;
  private isAfterReturn = false;

  get isAfterEscape(): boolean {
    return this.pending === ESCAPE && this.paste === undefined;
  }

  feed(bytes: Buffer): Key[] {
    // @compat As in tn5250, Ctrl+G serves for Esc.
    this.pending += this.decoder.write(bytes).replaceAll('\x07', ESCAPE);
    const keys: Key[] = [];
    while (this.pending) {
      const [length, key] = this.next();
      if (length === 0) break;
      if (key) keys.push(key);
      this.isAfterReturn = key === 'Enter' && this.pending.startsWith('\r');
      this.pending = this.pending.slice(length);
    }
    return keys;
  }

  private next(): [length: number, key?: Key] {
    if (this.paste !== undefined) return this.pasted(this.paste);
    return this.pending.startsWith(ESCAPE) ? this.escaped() : this.plain();
  }

  private plain(): [length: number, key?: Key] {
    const text = /^[^\x00-\x1f\x7f]+/.exec(this.pending)?.[0];
    if (text) return [text.length, { text }];
    const control = this.pending.charAt(0);
    return control === '\n' && this.isAfterReturn ? [1] : [1, CONTROLS[control]];
  }

  private escaped(): [length: number, key?: Key] {
    const { pending } = this;
    if (pending.startsWith(PASTE_START)) {
      this.paste = '';
      return [PASTE_START.length];
    }
    if (UNFINISHED.test(pending)) return [0];
    const [sequence, consoleLetter, parameters = '', final = ''] = SEQUENCE.exec(pending) ?? [];
    if (sequence && consoleLetter) return [sequence.length, `F${'ABCDE'.indexOf(consoleLetter) + 1}`];
    if (sequence) return [sequence.length, keyOfSequence(parameters, final)];
    const report = TERMINAL_REPORT.exec(pending)?.[0];
    if (report) return [report.length];
    const next = pending.charAt(1);
    if (next === '\t') return [2, 'BackTab'];
    if (AFTER_ESCAPE.includes(next)) return [2, `F${AFTER_ESCAPE.indexOf(next) + 1}`];
    if (SHIFTED_DIGITS.includes(next)) return [2, `F${SHIFTED_DIGITS.indexOf(next) + 13}`];
    return [1];
  }

  /** Pasted text is only text: a line end in it does not press Enter. */
  private pasted(paste: string): [length: number, key?: Key] {
    const end = this.pending.indexOf(PASTE_END);
    // What has come is set aside, so that it is searched only once. Its last characters may start the end mark.
    const length = end < 0 ? Math.max(0, this.pending.length - PASTE_END.length) : end;
    const all = paste + this.pending.slice(0, Math.min(length, LONGEST_PASTE - paste.length));
    this.paste = end < 0 ? all : undefined;
    if (end < 0) return [length];
    const text = all.replace(/(?<![\r\n])[\r\n]+$/, '').replace(/[\x00-\x1f\x7f]+/g, ' ');
    return [end + PASTE_END.length, { text }];
  }
}
