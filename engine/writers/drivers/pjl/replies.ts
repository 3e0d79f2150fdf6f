import type { Socket } from 'node:net';
import { printable } from '../../../core/text.js';

/** Leaves whatever language the printer is in. */
export const UEL = '\x1b%-12345X';
/** A reply is a few short lines. More than this without an end is not PJL. */
const LONGEST_REPLY = 16_384;

export function pjl(...commands: string[]): string {
  return commands.map((command) => `@PJL ${command}\r\n`).join('');
}

export interface Reply {
  /** What follows @PJL on its first line: "USTATUS JOB". */
  topic: string;
  /** The lines that have no equals sign. */
  words: string[];
  values: Record<string, string>;
}

const unquoted = (text: string): string => printable(text.trim().replace(/^"(.*)"$/, '$1'));

function parse(text: string): Reply | undefined {
  const start = text.indexOf('@PJL');
  if (start < 0) return undefined;
  const [heading = '', ...lines] = text.slice(start + '@PJL'.length).split(/\r?\n/);
  const reply: Reply = { topic: heading.trim().replace(/\s+/g, ' ').toUpperCase(), words: [], values: {} };
  for (const line of lines.filter((each) => each.trim())) {
    const [, name, value = ''] = /^\s*(\w+)\s*=(.*)$/.exec(line) ?? [];
    if (name) reply.values[name.toUpperCase()] = unquoted(value);
    else reply.words.push(unquoted(line));
  }
  return reply;
}

/** Each reply ends with a form feed, and may be split across reads. */
export function onReplies(socket: Socket, listener: (reply: Reply) => void): void {
  let partial = '';
  socket.on('data', (bytes: Buffer) => {
    const texts = (partial + bytes.toString('latin1')).split('\f');
    partial = (texts.pop() ?? '').slice(-LONGEST_REPLY);
    for (const reply of texts.map(parse)) {
      if (reply) listener(reply);
    }
  });
}

const FAULTS: Record<number, string> = {
  10002: 'offline',
  40021: 'door open',
  40022: 'paper jam',
  40079: 'offline',
  40600: 'out of toner',
};
const FAULT_GROUPS: Record<number, string> = {
  40: 'operator needed',
  41: 'out of paper',
  42: 'paper jam',
  43: 'paper handling fault',
  44: 'paper jam',
  50: 'hardware fault',
};

/** What a status reply means. */
export function conditionOf({ values }: Reply): { fault?: string; warning?: string; isPrinting: boolean } {
  const code = Number(values.CODE);
  const group = Math.floor(code / 1000);
  const shown = group === 40 && !FAULTS[code] && values.DISPLAY ? ` (${values.DISPLAY.slice(0, 40)})` : '';
  const named = FAULTS[code] ?? FAULT_GROUPS[group];
  const fault = named ? named + shown : values.ONLINE?.toUpperCase() === 'FALSE' ? 'offline' : undefined;
  const warning = code === 10006 ? 'toner low' : group === 11 ? 'a tray is empty' : undefined;
  return { fault, warning, isPrinting: code === 10023 };
}
