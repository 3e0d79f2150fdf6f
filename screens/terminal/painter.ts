import { createRequire } from 'node:module';
import { PassThrough, Writable } from 'node:stream';
import blessed, { type Screen } from 'neo-blessed';
import { type Canvas, type Colour, type Point, type Style, TEXT } from '../display/canvas.js';
import type { Terminal } from './terminal.js';

/** blessed opens its terminal name as a path, so it is never given the client's. */
const TERMINFO = createRequire(import.meta.url).resolve('neo-blessed/usr/xterm-256color');
const COLOURS: Record<Colour, number> = { green: 2, white: 15, blue: 12, red: 9, yellow: 11, turquoise: 14, pink: 13 };
const DEFAULT_COLOUR = 0x1ff;
const PASTE_MARKS_ON = '\x1b[?2004h';
const PASTE_MARKS_OFF = '\x1b[?2004l';

// All that bind does is to install handlers for signals and exceptions, which would end the whole server.
blessed.Screen.bind = () => {};

/** Keeps a terminal showing a canvas, by sending only what has changed. */
export class Painter {
  private readonly screen: Screen;

  constructor(private readonly terminal: Terminal) {
    const output = new Writable({
      write(chunk: Buffer, _encoding, done) {
        if (terminal.output.writable) terminal.output.write(chunk);
        done();
      },
    });
    Object.assign(output, terminal.size);
    // blessed reads these from the server's environment, and would run tmux and wrap what it sends.
    delete process.env.TMUX;
    this.screen = blessed.screen({ input: new PassThrough(), output, terminal: TERMINFO, forceUnicode: true });
    this.screen.tput.brokenACS = true;
    this.screen.program.flush();
    output.write(PASTE_MARKS_ON);
  }

  /** Forgets what the terminal shows, so that the next paint sends everything. */
  reset({ columns, rows }: Terminal['size']): void {
    Object.assign(this.screen.program, { cols: columns, rows });
    this.screen.program.csr(0, rows - 1);
    this.screen.alloc();
  }

  private attribute({ colour, bold, underline, reverse }: Style): number {
    const { hasColour } = this.terminal;
    const flags = (bold || (colour === 'white' && !hasColour) ? 1 : 0) | (underline ? 2 : 0) | (reverse ? 8 : 0);
    return (flags << 18) | ((hasColour ? COLOURS[colour] : DEFAULT_COLOUR) << 9) | DEFAULT_COLOUR;
  }

  paint(canvas: Canvas, cursor: Point): void {
    const { lines, olines, program } = this.screen;
    for (const [y, line] of lines.entries()) {
      const { characters, styles } = canvas.rowAt(y + 1);
      // The tail of a wide character is an empty cell that moves no cursor, so a line that has one is sent whole.
      let hasWide = false;
      line.forEach((cell, x) => {
        const character = characters[x] ?? ' ';
        const attribute = this.attribute(styles[x] ?? TEXT);
        hasWide ||= character === '' || cell[1] === '';
        if (cell[0] === attribute && cell[1] === character) return;
        line.dirty = true;
        cell[0] = attribute;
        cell[1] = character;
      });
      if (!line.dirty || !hasWide) continue;
      for (const shown of olines[y] ?? []) shown[1] = '\0';
    }
    program.hideCursor();
    this.screen.draw(0, lines.length - 1);
    program.cup(cursor.row - 1, cursor.column - 1);
    program.showCursor();
    program.flush();
  }

  close(): void {
    this.screen.destroy();
    if (this.terminal.output.writable) this.terminal.output.write(PASTE_MARKS_OFF);
  }
}
