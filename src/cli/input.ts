import { open } from 'node:fs/promises';
import { reasonOf } from '../../engine/core/explain.js';
import { Failure } from '../../engine/core/messages.js';
import type { Hints } from '../../engine/streams/format.js';

export interface InputFlags {
  from?: string;
  ccsid?: number;
  recordLength?: number;
}

export function hintsOf({ from, ccsid, recordLength }: InputFlags): Hints {
  return { format: from, ccsid, recordLength };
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
