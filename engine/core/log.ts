import { fstatSync } from 'node:fs';
import { printable } from './text.js';

let sink = (line: string): void => void process.stderr.write(line);

/** For an engine that shares its process with a screen. */
export function logTo(other: (line: string) => void): void {
  sink = other;
}

const SYSLOG_LEVELS = { error: 3, warning: 4, info: 6 };

/** systemd names the stream that it reads, since a child with another standard error inherits the variable. */
function isJournal(): boolean {
  const { JOURNAL_STREAM } = process.env;
  if (!JOURNAL_STREAM) return false;
  const { dev, ino } = fstatSync(2, { bigint: true });
  return JOURNAL_STREAM === `${dev}:${ino}`;
}

function write(level: keyof typeof SYSLOG_LEVELS, text: string): void {
  const lines = text.split('\n').map(printable);
  if (isJournal()) sink(lines.map((line) => `<${SYSLOG_LEVELS[level]}>${line}\n`).join(''));
  else sink(`${level}: ${lines.join('\n  ')}\n`);
}

/** The server's log, on standard error. What an operator must see goes to a message queue as well. */
export const log = {
  info: (text: string): void => write('info', text),
  warn: (text: string): void => write('warning', text),
  error: (text: string): void => write('error', text),
};
