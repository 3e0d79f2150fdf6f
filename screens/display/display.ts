import { Bell } from '../../engine/core/events.js';
import { fit, wrap } from '../../engine/core/text.js';
import { type AttentionKey, type EditKey, type Key, KeyDecoder } from '../terminal/keys.js';
import { Painter } from '../terminal/painter.js';
import { SessionEnded, type Size, type Terminal } from '../terminal/terminal.js';
import { Canvas, HEADING, LEGEND, type Point } from './canvas.js';
import type { Cursor } from './cursor.js';

export const SMALLEST: Size = { columns: 80, rows: 24 };
const LARGEST: Size = { columns: 400, rows: 150 };
/** Beyond this many keys typed ahead, the terminal is made to wait. */
const KEYS_HELD = 10_000;
const ESCAPE_HINT = 'Esc, then 1 to 0 - = for F1 to F12, or q w e r t y u i o p a s for F13 to F24.';

/** Whatever is on the display. It is drawn afresh for every change. */
export interface Drawing {
  cursor: Cursor;
  draw(canvas: Canvas): void;
}

/** What the display hands back, like the read of a 5250. */
export interface Attention {
  key: AttentionKey;
  at: Point;
  canvas: Canvas;
}

const isAttention = (key: string): key is AttentionKey => /^(F\d+|Enter|PageUp|PageDown|Print)$/.test(key);

/** A terminal that behaves like a 5250. Keys wait in a queue until a panel reads them, so type-ahead is safe. */
export class Display {
  size: Size = SMALLEST;
  /** Takes the place of the message line while work is under way. */
  status: string | undefined;
  /** While work is under way, these keys go to it and not to the queue. */
  onBreak: ((key: 'Interrupt' | 'Background') => void) | undefined;
  /** Called at each key, and when work has ended. */
  onActivity: (() => void) | undefined;
  private readonly painter: Painter;
  private readonly decoder = new KeyDecoder();
  private readonly keys: Key[] = [];
  private readonly bell = new Bell();
  private readonly closer = new AbortController();
  private drawing: Drawing | undefined;
  private isInserting = false;
  private isPaintDue = false;
  private isWaiting = false;

  constructor(private readonly terminal: Terminal) {
    this.painter = new Painter(terminal);
    this.resize(terminal.size);
    terminal.resized.listen((size) => this.resize(size));
    terminal.input.on('data', (bytes: Buffer) => this.receive(bytes));
    for (const event of ['end', 'close', 'error']) terminal.input.on(event, () => this.hangUp());
    terminal.output.on('drain', () => this.refresh());
  }

  /** Aborted when the terminal has gone. */
  get gone(): AbortSignal {
    return this.closer.signal;
  }

  get isWorking(): boolean {
    return this.onBreak !== undefined;
  }

  /** Whether that drawing is on the display, and nothing is being done for it. */
  isWaitingOn(drawing: Drawing): boolean {
    return this.isWaiting && this.drawing === drawing;
  }

  hangUp(): void {
    this.closer.abort();
    this.bell.ring();
  }

  private resize({ columns, rows }: Size): void {
    if (this.gone.aborted) return;
    // A client that does not know its size says 0.
    this.size = {
      columns: Math.min(columns || SMALLEST.columns, LARGEST.columns),
      rows: Math.min(rows || SMALLEST.rows, LARGEST.rows),
    };
    this.painter.reset(this.size);
    this.bell.ring();
    this.refresh();
  }

  private get isTooSmall(): boolean {
    return this.size.columns < SMALLEST.columns || this.size.rows < SMALLEST.rows;
  }

  private receive(bytes: Buffer): void {
    this.onActivity?.();
    for (const key of this.decoder.feed(bytes)) {
      if (this.isTooSmall && (key === 'F3' || key === 'Interrupt')) this.hangUp();
      else if (key === 'Redraw') this.resize(this.size);
      else if (this.onBreak && (key === 'Interrupt' || key === 'Background')) this.onBreak(key);
      else if (key !== 'Background') this.keys.push(key === 'Interrupt' ? 'F3' : key);
    }
    if (this.keys.length > KEYS_HELD) this.terminal.input.pause();
    this.bell.ring();
  }

  private compose(drawing: Drawing): { canvas: Canvas; at: Point } {
    const canvas = new Canvas(this.size);
    drawing.draw(canvas);
    return { canvas, at: drawing.cursor.locate(canvas) };
  }

  /** Shows a drawing, lets the user edit its fields, and resolves at Enter, a function key or a page key. */
  async exchange(drawing: Drawing): Promise<Attention> {
    this.drawing = drawing;
    for (;;) {
      if (this.gone.aborted) throw new SessionEnded();
      const key = this.isTooSmall ? undefined : this.keys.shift();
      if (key === undefined) {
        this.terminal.input.resume();
        this.paint();
        this.isWaiting = true;
        await this.bell.wait();
        this.isWaiting = false;
        continue;
      }
      const { canvas, at } = this.compose(drawing);
      if (typeof key !== 'string') drawing.cursor.type(key.text, canvas, this.isInserting);
      else if (key === 'Insert') this.isInserting = !this.isInserting;
      else if (!isAttention(key)) drawing.cursor.edit(key as Exclude<EditKey, 'Insert'>, canvas);
      else {
        // @compat As on a 5250, insert mode lasts until the screen is sent.
        this.isInserting = false;
        return { key, at, canvas };
      }
    }
  }

  /** Draws again soon, because something has changed without a key. */
  refresh(): void {
    if (this.isPaintDue) return;
    this.isPaintDue = true;
    setImmediate(() => {
      this.isPaintDue = false;
      try {
        this.paint();
      } catch {
        // The same drawing is made again at the next key, where its panel can report the fault.
      }
    });
  }

  private paint(): void {
    // A terminal that has stopped reading gets the latest picture when it reads again, not every one between.
    if (!this.drawing || this.gone.aborted || this.terminal.output.writableNeedDrain) return;
    if (this.isTooSmall) return this.paintTooSmall();
    const { canvas, at } = this.compose(this.drawing);
    const status = this.decoder.isAfterEscape ? ESCAPE_HINT : this.status;
    if (status) canvas.put(canvas.rows, 2, fit(status, canvas.columns - 2), HEADING);
    if (this.isInserting) canvas.right(canvas.rows, ' Insert', LEGEND);
    this.painter.paint(canvas, at);
  }

  private paintTooSmall(): void {
    const canvas = new Canvas(this.size);
    const text = `This terminal is too small: ${this.size.columns} columns by ${this.size.rows} rows. Greenbar needs 80 by 24. Enlarge it, or press Ctrl+C to leave.`;
    for (const [index, line] of wrap(text, canvas.columns).entries()) canvas.put(index + 1, 1, line, HEADING);
    this.painter.paint(canvas, { row: canvas.rows, column: 1 });
  }

  close(): void {
    this.hangUp();
    this.painter.close();
  }
}
