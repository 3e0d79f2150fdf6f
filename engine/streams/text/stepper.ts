import { decode } from '../../core/ccsid/ccsid.js';
import type { Page } from '../../core/page/model.js';
import { printable } from '../../core/text.js';
import type { ReadOptions, ReadRequest } from '../format.js';
import { Carriage, standardSettings } from '../line-printer/carriage.js';
import type { Stepper } from '../line-printer/pump.js';

const BACKSPACE = 0x08;
const TAB = 0x09;
const LINE_FEED = 0x0a;
const FORM_FEED = 0x0c;
const CARRIAGE_RETURN = 0x0d;
/** Keeps memory flat when a stream stops sending form feeds. */
const LONGEST_PAGE = 1000;

export class TextStepper implements Stepper {
  private readonly options: ReadOptions;
  private readonly carriage: Carriage;
  private page: Page | undefined;

  constructor({ options }: ReadRequest) {
    this.options = options;
    this.carriage = new Carriage(standardSettings(options.columns ?? 80));
  }

  step(bytes: Buffer, at: number, isLast: boolean, offset: number): number {
    let end = at;
    while ((bytes[end] ?? 0) >= 0x20) end++;
    if (end === at) {
      this.control(bytes[at], offset + at);
      return at + 1;
    }
    if (end === bytes.length && !isLast) return at;
    this.carriage.print(printable(decode(bytes.subarray(at, end), this.options.ccsid)));
    return end;
  }

  private control(byte: number | undefined, offset: number): void {
    const { carriage } = this;
    if (byte === CARRIAGE_RETURN) carriage.carriageReturn();
    else if (byte === TAB) carriage.tab();
    else if (byte === BACKSPACE) carriage.across(-1);
    else if (byte === FORM_FEED && offset > 0) this.page = carriage.eject();
    else if (byte === LINE_FEED) {
      if (carriage.line < (this.options.linesPerPage ?? LONGEST_PAGE)) carriage.newLine();
      else this.page = carriage.eject();
    }
  }

  takePage(): Page | undefined {
    const { page } = this;
    this.page = undefined;
    return page;
  }

  finish(): Page | undefined {
    return this.carriage.isBlank ? undefined : this.carriage.eject();
  }

  state(): null {
    return null;
  }
}
