import { doubleByteCharacters, isMixed } from '../../core/ccsid/double-byte.js';
import type { Page } from '../../core/page/model.js';
import type { ReadRequest } from '../format.js';
import { Carriage, type CarriageSettings, LONGEST_LINE, type Position } from './carriage.js';
import { Characters } from './characters.js';
import { Oddities, type Oddity } from './oddities.js';
import { differences, type Stepper } from './pump.js';

/** What every line printer remembers, beside where its carriage is. Each format adds its own. */
export interface PrinterSettings extends CarriageSettings {
  /** Between a shift-out and a shift-in. */
  isShifted: boolean;
  hasEjected: boolean;
}

interface State<Settings> {
  settings?: Partial<Settings>;
  position?: Partial<Position>;
}

const FOLDED: Oddity = { noun: 'fold', outcome: `made in lines of over ${LONGEST_LINE} columns` };
const BROKEN: Oddity = { noun: 'page break', outcome: 'added where a page would not end' };
const STRAY_SHIFT: Oddity = {
  noun: 'shift',
  outcome: 'to double-byte text ignored',
  remedy: 'Use --ccsid or CHGSPLFA CCSID to name a double-byte code page, such as 939.',
};

/** What the readers of fixed-pitch formats share: printing text, ending pages and resuming. */
export abstract class LinePrinter<Settings extends PrinterSettings> implements Stepper {
  protected readonly settings: Settings;
  protected readonly carriage: Carriage;
  protected readonly oddities = new Oddities();
  protected readonly characters: Characters;
  private page: Page | undefined;

  constructor(
    protected readonly request: ReadRequest,
    protected readonly usual: Settings,
  ) {
    const resumed = request.from?.state as State<Settings> | undefined;
    // Filling an empty object with this many would make V8 keep them in a dictionary, and every line reads them.
    this.settings = Object.assign({ ...usual }, resumed?.settings);
    this.carriage = new Carriage(this.settings, resumed?.position);
    this.characters = new Characters(request.options, this.oddities);
  }

  abstract step(bytes: Buffer, at: number, offset: number): number;

  /**
   * Prints the text from `at` up to `end`, which holds no controls and is at `offset` in the stream.
   * Returns false if a page had to end first, and the step must be retaken.
   */
  protected print(bytes: Buffer, at: number, end: number, offset: number): boolean {
    const { carriage, characters, settings } = this;
    if ((carriage.column > LONGEST_LINE || carriage.isOffPage) && this.leavesInk(bytes.subarray(at, end))) {
      if (carriage.column > LONGEST_LINE) {
        this.oddities.note(FOLDED, offset);
        carriage.down(1);
        carriage.toColumn(1);
      }
      if (carriage.isOffPage) {
        if (!carriage.isPastForm) this.oddities.note(BROKEN, offset);
        this.deliver(carriage.overflow());
        return false;
      }
    }
    const plain = settings.isShifted || settings.underline ? undefined : characters.plainText(bytes, at, end);
    if (plain !== undefined) carriage.printPlain(plain, end - at);
    else if (settings.isShifted) this.printDoubleByte(bytes.subarray(at, end), offset);
    else carriage.print(characters.text(bytes.subarray(at, end), offset));
    return true;
  }

  /** Blanks that run off the page need no new one. */
  protected leavesInk(bytes: Buffer): boolean {
    return this.settings.underline || this.settings.isShifted || !this.characters.isBlank(bytes);
  }

  private printDoubleByte(bytes: Buffer, offset: number): void {
    const characters = doubleByteCharacters(bytes, this.request.options.ccsid);
    if (characters.includes('\ufffd')) this.characters.noteUndecodable(offset);
    this.carriage.printDoubleWidth(characters);
  }

  protected shiftOut(offset: number): void {
    if (isMixed(this.request.options.ccsid)) this.settings.isShifted = true;
    else this.oddities.note(STRAY_SHIFT, offset);
  }

  /** A form feed before anything has printed only brings the paper to the top of a page. */
  protected formFeed(): void {
    const isLeading = this.carriage.isBlank && !this.settings.hasEjected;
    const page = this.carriage.eject();
    if (!isLeading) this.deliver(page);
    this.settings.hasEjected = true;
  }

  protected deliver(page: Page): void {
    this.page = page;
    this.settings.hasEjected = true;
  }

  takePage(): Page | undefined {
    const { page } = this;
    this.page = undefined;
    return page;
  }

  finish(_size: number): Page | undefined {
    this.oddities.report(this.request.warn);
    return this.carriage.isBlank ? undefined : this.carriage.eject();
  }

  state(): State<Settings> {
    return { settings: differences(this.settings, this.usual), position: this.carriage.position() };
  }
}
