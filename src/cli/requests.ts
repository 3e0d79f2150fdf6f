import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Submission } from '../../engine/intake/submit.js';
import { perform } from '../attach/client.js';
import { standardOutput } from '../output.js';
import { showProgress } from '../progress.js';
import { hintsOf, type InputFlags, openInput } from './input.js';

export function runCommand(
  directory: string,
  source: string,
  { json, user }: { json?: boolean; user?: string },
): Promise<number> {
  return perform(directory, { kind: 'command', source, json, user }, standardOutput);
}

/** Editors save scripts in UTF-8 or UTF-16, with or without a byte-order mark, or in Windows-1252. */
async function scriptText(bytes: Buffer): Promise<string> {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  if (bytes.length % 2 === 0 && bytes.includes(0))
    return new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const { decode, WINDOWS_1252 } = await import('../../engine/core/ccsid/ccsid.js');
    return decode(bytes, WINDOWS_1252);
  }
}

export async function runScriptFile(directory: string, path: string, { user }: { user?: string }): Promise<number> {
  // DOS editors and transfers from IBM i end a file with Ctrl+Z.
  const source = (await scriptText(await buffer(await openInput(path)))).replace(/\x1a\s*$/, '');
  return perform(directory, { kind: 'script', source, user }, standardOutput);
}

async function* withProgress(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of input) {
    size += chunk.length;
    showProgress(`${(size / 1e6).toFixed(1)} MB sent`);
    yield chunk;
  }
}

export async function submitFile(
  directory: string,
  path: string,
  flags: InputFlags & Submission & { json?: boolean },
): Promise<number> {
  const { json, from, ccsid, recordLength, ...attributes } = flags;
  const submission = { ...attributes, title: path === '-' ? undefined : basename(path), hints: hintsOf(flags) };
  return perform(directory, { kind: 'submit', submission, json }, standardOutput, withProgress(await openInput(path)));
}
