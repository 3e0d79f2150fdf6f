import { SHIFT_IN, SHIFT_OUT } from '../../core/ccsid/double-byte.js';
import type { Page } from '../../core/page/model.js';
import type { ReadOptions, ReadRequest } from '../format.js';
import { standardSettings } from '../line-printer/carriage.js';
import { FIRST_TEXT_CODE, LINE_FEED } from '../line-printer/characters.js';
import { type Oddity, UNKNOWN_CONTROL } from '../line-printer/oddities.js';
import { LinePrinter, type PrinterSettings } from '../line-printer/printer.js';
import { LONGEST_PIECE } from '../line-printer/pump.js';
import {
  CONTROL_WIDTHS,
  fcfcControl,
  type LineFormat,
  type Move,
  machineControl,
  prtctlControl,
  type RecordControl,
  SINGLE_SPACE,
} from './controls.js';
import { DESCRIPTOR_LENGTH, describedLength } from './descriptors.js';
import { applyRendition, ESCAPE, LONGEST_ESCAPE } from './escapes.js';

const NUL = 0x00;
const BELL = 0x07;
const BACKSPACE = 0x08;
const TAB = 0x09;
const VERTICAL_TAB = 0x0b;
const FORM_FEED = 0x0c;
const CARRIAGE_RETURN = 0x0d;
const END_OF_FILE = 0x1a;
const ESC = 0x1b;
const FILLERS = [NUL, BELL, END_OF_FILE];
const TRAILERS = [LINE_FEED, CARRIAGE_RETURN, END_OF_FILE, NUL];
const ESCAPE_HERE = new RegExp(`^${ESCAPE.source}`);
/** @compat Where CHLVAL(*NORMAL) puts channel 12: IBM i's usual overflow line. */
const OVERFLOW_LINE = 60;
const NEXT_LINE: Move = { space: 1 };
const PRINT_THEN_SPACE: RecordControl = { after: NEXT_LINE };

const UNKNOWN_CARRIAGE_CONTROL: Oddity = {
  noun: 'unknown carriage control',
  outcome: 'taken as single spacing',
  remedy: 'If the data has none, use --from text or CHGSPLFA FROMFMT(*TEXT).',
};
const UNSET_CHANNEL: Oddity = {
  noun: 'skip',
  outcome: 'to a channel that has no line',
  remedy: 'Use --channels or CHGSPLFA CHLVAL to give it one.',
};
const BAD_DESCRIPTOR: Oddity = { noun: 'byte', outcome: 'skipped where a record descriptor was due' };

interface Settings extends PrinterSettings {
  isInRecord: boolean;
  /** The bytes that are left of a record that has a length. */
  left: number;
  /** What the paper does when the record ends. */
  after: Move | null;
  isImmediate: boolean;
  /** Whether a record, even a blank one, was printed on this line and on this page. */
  isLineUsed: boolean;
  isPageUsed: boolean;
}

function usualSettings({ columns = 80, linesPerPage }: ReadOptions): Settings {
  return Object.assign(standardSettings(columns), {
    lines: linesPerPage ?? 0,
    endsPages: linesPerPage !== undefined,
    isShifted: false,
    hasEjected: false,
    isInRecord: false,
    left: 0,
    after: null,
    isImmediate: false,
    isLineUsed: false,
    isPageUsed: false,
  });
}

/** Reads records, each of which is one print line and may start with a carriage control. Plain text has none. */
export class LineDataStepper extends LinePrinter<Settings> {
  private readonly options: ReadOptions;
  /** Whether records have lengths. Otherwise they have line ends. */
  private readonly isCounted: boolean;

  constructor(
    request: ReadRequest,
    private readonly format: LineFormat,
  ) {
    super(request, usualSettings(request.options));
    this.options = request.options;
    this.isCounted = this.options.recordLength !== undefined || this.options.hasDescriptors === true;
  }

  step(bytes: Buffer, at: number, offset: number): number {
    const { settings, isCounted } = this;
    if (!settings.isInRecord) return this.beginRecord(bytes, at, offset);
    if (isCounted && settings.left === 0) {
      this.endRecord(offset + at);
      return at;
    }
    const limit = isCounted ? Math.min(bytes.length, at + settings.left) : bytes.length;
    let end = this.characters.textEnd(bytes, at, limit);
    if (end === at) end = Math.min(limit, this.control(bytes, at, offset));
    else if (!settings.isImmediate && !this.print(bytes, at, end, offset + at)) return at;
    if (isCounted) settings.left -= end - at;
    return end;
  }

  private beginRecord(bytes: Buffer, start: number, offset: number): number {
    const { settings, characters, options } = this;
    const skipped = this.skipBetweenRecords(bytes, start, offset);
    if (skipped > 0) return start + skipped;
    const at = options.hasDescriptors ? start + DESCRIPTOR_LENGTH : start;
    const length = options.hasDescriptors ? describedLength(bytes, start) : options.recordLength;
    const recordEnd = at + (length ?? LONGEST_PIECE) * characters.unit;
    const end = this.controlEnd(bytes, at, Math.min(bytes.length, recordEnd));
    const { before, after = null, isImmediate = false } = this.controlOf(bytes, at, end, offset + at);
    if (before) this.move(before, offset + at, true);
    settings.isInRecord = true;
    settings.left = this.isCounted ? recordEnd - end : 0;
    settings.after = after;
    settings.isImmediate = isImmediate;
    settings.isLineUsed ||= !isImmediate;
    // An empty line alone makes no page: editors leave them at either end of a file.
    settings.isPageUsed ||= !isImmediate && end > at;
    return end;
  }

  /** Passes over what may stand before a record without being part of it, and returns its length. */
  private skipBetweenRecords(bytes: Buffer, at: number, offset: number): number {
    const { characters } = this;
    if (this.options.hasDescriptors) {
      if (describedLength(bytes, at) !== undefined) return 0;
      this.oddities.note(BAD_DESCRIPTOR, offset + at);
      return 1;
    }
    const mark = characters.markAt(bytes, at);
    if (mark > 0) return mark;
    const code = characters.codeAt(bytes, at);
    if (code >= FIRST_TEXT_CODE) return 0;
    if (this.isCounted) {
      const rest = bytes.length - at;
      return rest <= 3 * characters.unit && TRAILERS.includes(code) ? characters.unit : 0;
    }
    if (code === ESC && this.format !== 'machine') return this.escape(bytes, at, offset) - at;
    if (code === FORM_FEED) this.feedForm();
    const isSkipped = code === CARRIAGE_RETURN ? !this.returnEndsLine(bytes, at) : code === FORM_FEED;
    return isSkipped || FILLERS.includes(code) ? characters.unit : 0;
  }

  private controlEnd(bytes: Buffer, at: number, limit: number): number {
    const { characters, format } = this;
    if (format === 'text') return at;
    if (format === 'machine') {
      const isEmpty = at === limit || [LINE_FEED, CARRIAGE_RETURN].includes(characters.codeAt(bytes, at));
      return isEmpty ? at : at + 1;
    }
    const end = characters.textEnd(bytes, at, Math.min(limit, at + CONTROL_WIDTHS[format] * characters.unit));
    return end > at ? characters.characterEnd(bytes, end, limit) : at;
  }

  private controlOf(bytes: Buffer, at: number, end: number, offset: number): RecordControl {
    const { format, characters } = this;
    const printsFirst = format === 'text' || format === 'machine';
    const usual = printsFirst ? PRINT_THEN_SPACE : SINGLE_SPACE;
    if (end === at) return usual;
    const lookUp = format === 'fcfc' ? fcfcControl : prtctlControl;
    const control =
      format === 'machine'
        ? machineControl(bytes[at] ?? 0)
        : lookUp(characters.plainText(bytes, at, end) ?? characters.text(bytes.subarray(at, end), offset));
    if (!control) this.oddities.note(UNKNOWN_CARRIAGE_CONTROL, offset, bytes.subarray(at, end));
    return control ?? usual;
  }

  private endRecord(offset: number): void {
    const { settings } = this;
    if (settings.after) this.move(settings.after, offset, false);
    this.carriage.carriageReturn();
    settings.isInRecord = false;
    settings.isShifted = false;
    settings.after = null;
  }

  private move(move: Move, offset: number, isBefore: boolean): void {
    const { settings, carriage } = this;
    if ('channel' in move) return this.move(this.moveToChannel(move.channel, offset), offset, isBefore);
    if ('space' in move) {
      // Paper that has just come to a line needs no first move to print there.
      carriage.down(isBefore && !settings.isLineUsed ? move.space - 1 : move.space);
      if (move.space > 0) settings.isLineUsed = false;
      return;
    }
    if (move.line < carriage.line || (move.line === carriage.line && settings.isLineUsed)) this.newPage();
    carriage.toLine(move.line);
    settings.isLineUsed = false;
  }

  /** A channel may have several lines, of which the next is meant. */
  private moveToChannel(channel: number, offset: number): Move {
    const lines = this.options.channels?.[channel] ?? [];
    const from = this.carriage.line + (this.settings.isLineUsed ? 1 : 0);
    const line = lines.find((stop) => stop >= from) ?? lines[0];
    if (line !== undefined) return { line };
    if (channel === 1) return { line: 1 };
    this.oddities.note(UNSET_CHANNEL, offset);
    return channel === 12 ? { line: OVERFLOW_LINE } : NEXT_LINE;
  }

  private newPage(): void {
    const isUsed = this.settings.isPageUsed || !this.carriage.isBlank;
    const page = this.carriage.eject();
    if (isUsed) this.deliver(page);
    this.settings.isPageUsed = false;
    this.settings.isLineUsed = false;
  }

  private feedForm(): void {
    if (this.format === 'text') this.formFeed();
    else this.newPage();
  }

  private returnEndsLine(bytes: Buffer, at: number): boolean {
    const { characters, options } = this;
    return options.returnEndsLine === true && characters.codeAt(bytes, at + characters.unit) !== LINE_FEED;
  }

  /** Obeys a control inside a record, and returns its end. */
  private control(bytes: Buffer, at: number, offset: number): number {
    const { carriage, characters, isCounted, settings } = this;
    const code = characters.codeAt(bytes, at);
    const end = at + characters.lengthAt(bytes, at);
    const isInEbcdic = characters.isEbcdic;
    if (code === TAB) carriage.tab(CONTROL_WIDTHS[this.format]);
    else if (code === BACKSPACE) carriage.across(-1);
    else if (code === SHIFT_OUT && isInEbcdic) this.shiftOut(offset + at);
    else if (code === SHIFT_IN && isInEbcdic) settings.isShifted = false;
    else if (code === FORM_FEED) this.formFeedInRecord();
    else if (isCounted || (code === END_OF_FILE && isInEbcdic)) this.leaveBlank(bytes.subarray(at, end), offset + at);
    else if (code === LINE_FEED) this.endRecord(offset + at);
    else if (code === CARRIAGE_RETURN && this.returnEndsLine(bytes, at)) this.endRecord(offset + at);
    else if (code === CARRIAGE_RETURN) carriage.carriageReturn();
    else if (code === VERTICAL_TAB) carriage.newLine();
    else if (code === ESC) return this.escape(bytes, at, offset);
    else if (!FILLERS.includes(code)) this.oddities.note(UNKNOWN_CONTROL, offset + at, bytes.subarray(at, end));
    return end;
  }

  private formFeedInRecord(): void {
    this.feedForm();
    if (!this.isCounted) this.settings.isInRecord = false;
  }

  /** In a record every byte has its column, so one that cannot print must not pull the rest to the left. */
  private leaveBlank(control: Buffer, offset: number): void {
    this.carriage.across(1);
    if (control.some((byte) => byte !== NUL)) this.oddities.note(UNKNOWN_CONTROL, offset, control);
  }

  private escape(bytes: Buffer, at: number, offset: number): number {
    const { characters } = this;
    let ahead = '';
    for (let next = at; next < bytes.length && ahead.length < LONGEST_ESCAPE; next += characters.unit) {
      ahead += String.fromCharCode(Math.min(0xff, characters.codeAt(bytes, next)));
    }
    const sequence = ESCAPE_HERE.exec(ahead)?.[0] ?? '\x1b';
    const end = at + sequence.length * characters.unit;
    if (!applyRendition(this.settings, sequence)) {
      this.oddities.note(UNKNOWN_CONTROL, offset + at, bytes.subarray(at, Math.min(end, at + 8)));
    }
    return end;
  }

  override finish(size: number): Page | undefined {
    const { settings, request } = this;
    if (this.isCounted && settings.left > 0) request.warn(`The data ends inside a record, at offset ${size}.`);
    const page = super.finish(size);
    return page ?? (settings.isPageUsed ? this.carriage.eject() : undefined);
  }
}
