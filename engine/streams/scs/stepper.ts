import { decode } from '../../core/ccsid/ccsid.js';
import type { Page } from '../../core/page/model.js';
import { printable } from '../../core/text.js';
import type { ReadRequest } from '../format.js';
import { Carriage, type CarriageSettings, standardSettings } from '../line-printer/carriage.js';
import type { Stepper } from '../line-printer/pump.js';
import { applySetting } from './settings.js';

const FIRST_TEXT_BYTE = 0x40;
const ASCII_TRANSPARENT = 0x03;
const SET_ATTRIBUTE = 0x28;
const SETTING = 0x2b;
const POSITION = 0x34;
const TRANSPARENT = 0x35;
const NEW_LINES = [0x15, 0x06, 0x1e, 0x33];
const LINE_FEEDS = [0x25, 0x0b];
const FORM_FEEDS = [0x0c, 0x3a];
const TABS = [0x05, 0x39];
const CARRIAGE_RETURN = 0x0d;
const BACKSPACE = 0x16;
const TO_COLUMN = 0xc0;
const TO_LINE = 0xc4;
const COLUMNS_RIGHT = 0xc8;
const LINES_DOWN = 0x4c;
/** SCS cannot address a later line. */
const LAST_LINE = 255;

/** How many bytes the control at `at` fills. Operands can look like controls, so only this can find the next. */
function controlLength(bytes: Buffer, at: number): number {
  const code = bytes[at];
  if (code === SETTING) return 2 + Math.max(1, bytes[at + 2] ?? 1);
  if (code === TRANSPARENT || code === ASCII_TRANSPARENT) return 2 + (bytes[at + 1] ?? 0);
  return code === POSITION || code === SET_ATTRIBUTE ? 3 : 1;
}

export class ScsStepper implements Stepper {
  private readonly carriage: Carriage;
  private page: Page | undefined;

  constructor(private readonly request: ReadRequest) {
    const resumed = request.from?.state as CarriageSettings | undefined;
    this.carriage = new Carriage({ ...(resumed ?? standardSettings(132)) });
  }

  step(bytes: Buffer, at: number, isLast: boolean, offset: number): number {
    let end = at;
    while ((bytes[end] ?? 0) >= FIRST_TEXT_BYTE) end++;
    if (end > at) {
      if (end === bytes.length && !isLast) return at;
      this.carriage.print(printable(decode(bytes.subarray(at, end), this.request.options.ccsid)));
      return end;
    }
    end = at + controlLength(bytes, at);
    if (end > bytes.length) {
      if (isLast) this.request.warn(`The data ends inside a control, at offset ${offset + at}.`);
      return isLast ? bytes.length : at;
    }
    const [code = 0, kind, amount = 0] = [bytes[at], bytes[at + 1], bytes[at + 2]];
    if (code === POSITION && kind === TO_LINE && amount > 0 && amount < this.carriage.line) {
      // Paper cannot go back, so an earlier line is on the next page. The control is read again there.
      this.page = this.carriage.eject();
      return at;
    }
    if (code === SETTING) applySetting(this.carriage.settings, bytes.subarray(at, end));
    else if (code === POSITION) this.position(kind, amount);
    else this.move(code);
    return end;
  }

  private position(kind: number | undefined, amount: number): void {
    const { carriage } = this;
    if (kind === TO_COLUMN) carriage.toColumn(amount);
    else if (kind === COLUMNS_RIGHT) carriage.across(amount);
    else if (kind === TO_LINE) carriage.down(amount - carriage.line);
    else if (kind === LINES_DOWN) carriage.down(amount);
  }

  private move(code: number): void {
    const { carriage } = this;
    if (NEW_LINES.includes(code) && carriage.line >= LAST_LINE) this.page = carriage.eject();
    else if (NEW_LINES.includes(code)) carriage.newLine();
    else if (FORM_FEEDS.includes(code)) this.page = carriage.eject();
    else if (LINE_FEEDS.includes(code)) carriage.down(1);
    else if (TABS.includes(code)) carriage.tab();
    else if (code === CARRIAGE_RETURN) carriage.carriageReturn();
    else if (code === BACKSPACE) carriage.across(-1);
  }

  takePage(): Page | undefined {
    const { page } = this;
    this.page = undefined;
    return page;
  }

  finish(): Page | undefined {
    return this.carriage.isBlank ? undefined : this.carriage.eject();
  }

  state(): CarriageSettings {
    return { ...this.carriage.settings };
  }
}
