import type { Page } from '../../core/page/model.js';
import type { ReadRequest } from '../format.js';
import { type Oddity, UNKNOWN_CONTROL } from '../line-printer/oddities.js';
import { LinePrinter } from '../line-printer/printer.js';
import { CODE, controlLength, FIRST_TEXT_BYTE, POSITION } from './controls.js';
import { applySetting, hasBoldFont, isKnownSetting, type ScsSettings, USUAL_SETTINGS } from './settings.js';

const BLANK = 0x40;
const ASCII_ESCAPE = 0x1b;
const NO_EFFECT: readonly number[] = [
  CODE.null,
  CODE.repeat,
  CODE.switch,
  CODE.bell,
  CODE.enablePresentation,
  CODE.inhibitPresentation,
];
/** The operand of a channel select, for the channels 1 to 12. */
const CHANNELS = [0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0x88, 0x89, 0x7a, 0x7b, 0x7c];
const ATTRIBUTE = { all: 0x00, highlighting: 0x41, underline: 0xf4, intense: 0xf8 };

const FOR_ASCII_PRINTER: Oddity = {
  noun: 'block',
  outcome: 'of data for an ASCII printer not shown',
};

export class ScsStepper extends LinePrinter<ScsSettings> {
  constructor(request: ReadRequest) {
    const lines = request.options.linesPerPage;
    super(request, lines ? { ...USUAL_SETTINGS, lines, endsPages: true } : USUAL_SETTINGS);
  }

  step(bytes: Buffer, at: number, offset: number): number {
    let end = this.characters.textEnd(bytes, at, bytes.length);
    if (end > at) return this.printStyled(bytes, at, end, offset + at) ? end : at;
    end = at + controlLength(bytes, at);
    if (end > bytes.length) {
      this.request.warn(`The data ends inside a control, at offset ${offset + at}.`);
      return bytes.length;
    }
    if (end === at + 1) {
      if (!this.obeyShort(bytes[at] ?? 0, offset + at)) {
        this.oddities.note(UNKNOWN_CONTROL, offset + at, bytes.subarray(at, end));
      }
      return end;
    }
    const control = bytes.subarray(at, end);
    if (control[0] === CODE.transparent && control[2] !== ASCII_ESCAPE) {
      // Its bytes are all characters, and those that have no glyph still take their column.
      const text = Buffer.from(control.subarray(2).map((byte) => Math.max(byte, BLANK)));
      return this.printStyled(text, 0, text.length, offset + at) ? end : at;
    }
    if (!this.obeyLong(control, offset + at)) this.oddities.note(UNKNOWN_CONTROL, offset + at, control.subarray(0, 4));
    return end;
  }

  private printStyled(bytes: Buffer, at: number, end: number, offset: number): boolean {
    const { settings, carriage } = this;
    const { bold, topMargin, lineHeight, script, overstrike } = settings;
    // A top margin is the distance to the first baseline, so one of a single line leaves the text where it is.
    settings.drop = Math.max(0, topMargin - lineHeight) + (script * lineHeight) / 3;
    settings.bold ||= hasBoldFont(settings);
    const isPrinted = this.print(bytes, at, end, offset);
    if (isPrinted && overstrike >= FIRST_TEXT_BYTE) {
      carriage.across(at - end);
      carriage.print(this.characters.text(Buffer.alloc(end - at, overstrike), offset));
    }
    settings.bold = bold;
    return isPrinted;
  }

  protected override leavesInk(bytes: Buffer): boolean {
    return this.settings.overstrike >= FIRST_TEXT_BYTE || super.leavesInk(bytes);
  }

  /** Returns false for a control that it does not know. */
  private obeyShort(code: number, offset: number): boolean {
    const { carriage, settings } = this;
    switch (code) {
      case CODE.requiredNewLine:
      case CODE.indexReturn:
        settings.indent = 0;
        this.newLine();
        break;
      case CODE.newLine:
      case CODE.recordSeparator:
        this.newLine();
        break;
      case CODE.lineFeed:
        this.lineFeed();
        break;
      case CODE.carriageReturn:
        this.toMargin();
        break;
      case CODE.requiredFormFeed:
      case CODE.formFeed:
        if (code === CODE.requiredFormFeed) settings.indent = 0;
        this.formFeed();
        carriage.toLine(settings.firstLine);
        this.toMargin();
        Object.assign(settings, { script: 0, isShifted: false });
        break;
      case CODE.tab:
      case CODE.indentTab:
        this.tab();
        if (code === CODE.indentTab) settings.indent = carriage.x;
        break;
      case CODE.verticalTab:
        this.verticalTab();
        break;
      case CODE.backspace:
      case CODE.numericBackspace:
      case CODE.unitBackspace:
        // A unit is a sixtieth of an inch, which is no whole column.
        if (code !== CODE.unitBackspace) carriage.across(-1);
        break;
      case CODE.superscript:
      case CODE.subscript:
        settings.script = Math.max(-1, Math.min(1, settings.script + (code === CODE.subscript ? 1 : -1)));
        break;
      case CODE.shiftOut:
        this.shiftOut(offset);
        carriage.across(settings.shiftOutWidth);
        break;
      case CODE.shiftIn:
        settings.isShifted = false;
        carriage.across(settings.shiftInWidth);
        break;
      case CODE.wordUnderscore:
        carriage.underlineWord();
        break;
      case CODE.substitute:
        this.characters.noteUndecodable(offset);
        carriage.across(1);
        break;
      default:
        return NO_EFFECT.includes(code);
    }
    return true;
  }

  private obeyLong(control: Buffer, offset: number): boolean {
    const [code, first = 0, second = 0] = [control[0], control[1], control[2]];
    if (code === CODE.position) return this.position(first, second);
    if (code === CODE.setting) return this.set(control);
    if (code === CODE.selectChannel) return this.selectChannel(CHANNELS.indexOf(first) + 1);
    if (code === CODE.setAttribute) this.setAttribute(first, second);
    else if (code === CODE.graphicEscape) this.obeyShort(CODE.substitute, offset);
    else this.oddities.note(FOR_ASCII_PRINTER, offset);
    return true;
  }

  private set(control: Buffer): boolean {
    const { carriage, settings } = this;
    const { leftMargin, firstLine } = settings;
    const wasAtMargin = carriage.x === leftMargin;
    applySetting(settings, control);
    if (wasAtMargin && settings.leftMargin !== leftMargin) this.toMargin();
    if (carriage.isBlank && settings.firstLine !== firstLine) carriage.toLine(settings.firstLine);
    return isKnownSetting(control);
  }

  private setAttribute(type: number, value: number): void {
    if (type !== ATTRIBUTE.all && type !== ATTRIBUTE.highlighting) return;
    this.settings.underline = value === ATTRIBUTE.underline;
    this.settings.bold = value === ATTRIBUTE.intense;
  }

  private position(kind: number, amount: number): boolean {
    const { carriage } = this;
    if (kind === POSITION.toColumn) carriage.toColumn(amount);
    else if (kind === POSITION.right) carriage.across(amount);
    else if (kind === POSITION.toLine) this.toLine(amount);
    else if (kind === POSITION.down) carriage.down(amount);
    else return false;
    return true;
  }

  /** Paper cannot go back, so an earlier line is on the next page. */
  private toLine(line: number): void {
    const { carriage } = this;
    if (line > 0 && line < carriage.line) {
      const { column, x, isBlank } = carriage;
      const page = carriage.eject();
      if (!isBlank) this.deliver(page);
      Object.assign(carriage, { column, x });
    }
    carriage.toLine(line);
  }

  private selectChannel(channel: number): boolean {
    const { firstLine, lineStops } = this.settings;
    if (channel === 0) return false;
    const line = channel === 1 ? firstLine : lineStops[channel - 2];
    if (line) this.toLine(line);
    else this.lineFeed();
    return true;
  }

  private lineFeed(): void {
    const { spacing } = this.settings;
    this.carriage.down(Math.max(1, Math.floor(spacing)), spacing);
  }

  private newLine(): void {
    this.lineFeed();
    this.toMargin();
  }

  private toMargin(): void {
    this.carriage.toPoint(Math.max(this.settings.leftMargin, this.settings.indent));
  }

  private tab(): void {
    const { carriage, settings } = this;
    const ahead = settings.tabStops.filter((stop) => stop > carriage.x + settings.pitch / 2);
    if (ahead.length > 0) carriage.toPoint(Math.min(...ahead));
    else if (settings.tabStops.length > 0) carriage.across(1);
    else carriage.tab();
  }

  private verticalTab(): void {
    const ahead = this.settings.lineStops.filter((line) => line > this.carriage.line);
    if (ahead.length > 0) this.carriage.toLine(Math.min(...ahead));
    else this.lineFeed();
  }

  override finish(size: number): Page | undefined {
    if (this.settings.isShifted) this.request.warn(`The data ends inside double-byte text, at offset ${size}.`);
    return super.finish(size);
  }
}
