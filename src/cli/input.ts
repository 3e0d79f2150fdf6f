import { open } from 'node:fs/promises';
import { InvalidArgumentError } from 'commander';
import { reasonOf } from '../../engine/core/explain.js';
import { Failure } from '../../engine/core/messages.js';
import type { Channels, Hints } from '../../engine/streams/format.js';
import { channelsOf } from '../../engine/streams/line-data/controls.js';

export interface InputFlags {
  from?: string;
  ccsid?: number;
  recordLength?: number;
  pageLength?: number;
  channels?: Channels;
}

export function hintsOf({ from, ccsid, recordLength, pageLength, channels }: InputFlags): Hints {
  return { format: from, ccsid, recordLength, linesPerPage: pageLength, channels };
}

/** From "2=20,12=60". A channel may be named more than once. */
export function parseChannels(text: string): Channels {
  const stops = text.split(',').map((entry) => {
    const [, channel, line] = (/^(\d+)=(\d+)$/.exec(entry.trim()) ?? []).map(Number);
    if (channel && line && channel <= 12 && line <= 255) return { channel, line };
    throw new InvalidArgumentError('Give channels 1 to 12 and lines 1 to 255, as in 2=20,12=60.');
  });
  return channelsOf(stops);
}

export function unreadable(path: string, reason: string): Failure {
  return new Failure('GBR1101', `Cannot read ${path}: ${reason}.`, {
    cause: 'The input could not be opened.',
    remedy: 'Check its name and its permissions.',
  });
}

/** A file, or standard input for "-". */
export async function openInput(path: string): Promise<AsyncIterable<Buffer>> {
  if (path === '-') return process.stdin;
  const file = await open(path, 'r').catch((error: unknown) => Promise.reject(unreadable(path, reasonOf(error))));
  if (!(await file.stat()).isDirectory()) return file.createReadStream();
  await file.close();
  throw unreadable(path, 'it is a folder');
}
