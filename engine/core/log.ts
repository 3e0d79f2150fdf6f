import { printable } from './text.js';

let sink = (line: string): void => void process.stderr.write(line);

/** For an engine that shares its process with a screen. */
export function logTo(other: (line: string) => void): void {
  sink = other;
}

function write(level: string, text: string): void {
  const lines = text.split('\n').map(printable);
  sink(`${level}: ${lines.join('\n  ')}\n`);
}

/** The server's log, on standard error. What an operator must see goes to a message queue as well. */
export const log = {
  info: (text: string): void => write('info', text),
  warn: (text: string): void => write('warning', text),
  error: (text: string): void => write('error', text),
};
