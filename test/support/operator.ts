import { PassThrough } from 'node:stream';
import xterm from '@xterm/headless';
import { spawn } from 'node-pty';
import { expect, onTestFinished } from 'vitest';
import { Session } from '#engine/cl/session.js';
import { Topic } from '#engine/core/events.js';
import { runGreenScreen } from '#menus/green-screen.js';

const FUNCTION_CODES = [15, 17, 18, 19, 20, 21, 23, 24];
const KEYS = {
  ...{
    Enter: '\r',
    Tab: '\t',
    BackTab: '\x1b[Z',
    Backspace: '\x7f',
    Insert: '\x1b[2~',
    Delete: '\x1b[3~',
    Home: '\x1b[H',
    End: '\x1b[F',
  },
  ...{ Up: '\x1b[A', Down: '\x1b[B', Right: '\x1b[C', Left: '\x1b[D', PageUp: '\x1b[5~', PageDown: '\x1b[6~' },
  ...{ EraseToEnd: '\x0b', EraseField: '\x15', Interrupt: '\x03', Background: '\x1a', Print: '\x10' },
};

/** What xterm sends for a key. */
function bytesOf(key) {
  if (KEYS[key]) return KEYS[key];
  const number = Number(key.slice(1));
  const [base, shift] = number > 12 ? [number - 12, true] : [number, false];
  if (base <= 4) return (shift ? '\x1b[1;2' : '\x1bO') + 'PQRS'[base - 1];
  return `\x1b[${FUNCTION_CODES[base - 5]}${shift ? ';2' : ''}~`;
}

/** Someone at a terminal. The screen that they read is the real output, as a terminal emulator shows it. */
export class Operator {
  constructor(send, resize, { columns, rows }) {
    this.send = send;
    this.onResize = resize;
    this.terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
    this.output = '';
  }

  receive(data) {
    this.output += data;
    this.terminal.write(data);
  }

  get lines() {
    const { active } = this.terminal.buffer;
    return Array.from({ length: this.terminal.rows }, (_, row) =>
      active
        .getLine(active.baseY + row)
        .translateToString(true)
        .trimEnd(),
    );
  }

  get screen() {
    return this.lines.join('\n');
  }

  /** Counted from 1, like `cell`. */
  get cursor() {
    const { cursorX, cursorY } = this.terminal.buffer.active;
    return { row: cursorY + 1, column: cursorX + 1 };
  }

  cell(row, column) {
    return this.terminal.buffer.active.getLine(row - 1).getCell(column - 1);
  }

  /** Types text, in which {F4} and the like are keys. */
  type(text) {
    this.send(text.replace(/\{(\w+)\}/g, (_, key) => bytesOf(key)));
    return this;
  }

  resize(columns, rows) {
    this.terminal.resize(columns, rows);
    this.onResize({ columns, rows });
  }

  /** Waits until the screen holds all of these, each a string or a pattern. */
  async sees(...wanted) {
    for (const each of wanted) await expect.poll(() => this.screen).toMatch(each);
  }

  async seesNo(unwanted) {
    await expect.poll(() => this.screen).not.toMatch(unwanted);
  }

  /** Types a command where it is: letters go to the command line from any option field. */
  enter(command) {
    return this.type(`${command}{Enter}`);
  }

  /** Puts the cursor in the option field of the first row that holds the text, and types there. */
  async option(option, rowText) {
    const isRow = (line) => line.slice(5).includes(rowText);
    const indexOf = () => this.lines.findIndex((line, index) => isRow(line) && this.cell(index + 1, 3).isUnderline());
    await expect.poll(indexOf, { message: `no row holds ${rowText}` }).toBeGreaterThan(0);
    const first = this.lines.findIndex((_, index) => this.cell(index + 1, 3).isUnderline());
    return this.type(`{Home}{Home}${'{Tab}'.repeat(indexOf() - first)}${option}`);
  }
}

/** Runs a program under a pseudo-terminal. */
export function underPty(command, args, { columns = 80, rows = 24, env = {} } = {}) {
  const pty = spawn(command, args, {
    name: 'xterm-256color',
    cols: columns,
    rows,
    env: { ...process.env, NO_COLOR: '', ...env },
  });
  const operator = new Operator(
    (data) => pty.write(data),
    (size) => pty.resize(size.columns, size.rows),
    { columns, rows },
  );
  pty.onData((data) => operator.receive(data));
  operator.exited = new Promise((resolve) => pty.onExit(({ exitCode }) => resolve(exitCode)));
  onTestFinished(async () => {
    pty.kill();
    await operator.exited;
  });
  return operator;
}

/** Signs on to a site from `openSite`, in the test's own process, and resolves at the main menu. */
export async function signOn(
  { site },
  user = 'QSECOFR',
  { columns = 80, rows = 24, hasColour = true, waits = true } = {},
) {
  const [input, output, resized] = [new PassThrough(), new PassThrough({ encoding: 'utf8' }), new Topic()];
  const operator = new Operator(
    (data) => input.write(data),
    (size) => resized.announce(size),
    { columns, rows },
  );
  output.on('data', (data) => operator.receive(data));
  const session = new Session(site, { user, via: 'ssh', isInteractive: true });
  const terminal = { input, output, resized, hasColour, size: { columns, rows } };
  operator.exited = runGreenScreen(terminal, session, { signal: site.stopping }).finally(() => session.end());
  site.background('Green screen', () => operator.exited);
  if (waits) await operator.sees('===>');
  return operator;
}
