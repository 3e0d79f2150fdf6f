import { printable } from './text.js';

function write(level: string, text: string): void {
  const lines = text.split('\n').map(printable);
  process.stderr.write(`${level}: ${lines.join('\n  ')}\n`);
}

/** The server's log, on standard error. What an operator must see goes to a message queue as well. */
export const log = {
  info: (text: string): void => write('info', text),
  warn: (text: string): void => write('warning', text),
  error: (text: string): void => write('error', text),
};
