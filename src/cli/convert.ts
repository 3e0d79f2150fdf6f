import { createWriteStream, existsSync, statSync } from 'node:fs';
import { type FileHandle, mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { convertStream } from '../../engine/convert/convert-stream.js';
import { writeWhole } from '../../engine/core/atomic-file.js';
import type { ByteSource } from '../../engine/core/bytes.js';
import { codeOf, reasonOf } from '../../engine/core/explain.js';
import { Failure, warning } from '../../engine/core/messages.js';
import { formatMessage, standardOutput, written } from '../output.js';
import { showProgress } from '../progress.js';
import { hintsOf, type InputFlags, openInput, unreadable } from './input.js';
import { type TableFlags, tableSettingsOf } from './table-flags.js';

const READ_SIZE = 256 * 1024;

function fileSource(file: FileHandle): ByteSource {
  return {
    async *from(start) {
      for (let offset = start; ; ) {
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(READ_SIZE), 0, READ_SIZE, offset);
        if (bytesRead === 0) return;
        yield buffer.subarray(0, bytesRead);
        offset += bytesRead;
      }
    },
  };
}

/** Readers go back and forth, so a pipe is first copied to a file that has no name. */
async function openSeekable(path: string): Promise<FileHandle> {
  if (path !== '-' && existsSync(path) && statSync(path).isFile()) {
    return open(path, 'r').catch((error: unknown) => Promise.reject(unreadable(path, reasonOf(error))));
  }
  const input = await openInput(path);
  const folder = await mkdtemp(join(tmpdir(), 'greenbar-'));
  const copy = await open(join(folder, 'input'), 'w+', 0o600);
  await rm(folder, { recursive: true });
  for await (const chunk of input) await copy.writeFile(chunk);
  return copy;
}

async function writeOutput(path: string, document: AsyncIterable<Buffer>): Promise<void> {
  if (path === '-') {
    for await (const chunk of document) await written(process.stdout, chunk);
    return;
  }
  try {
    // A device or a pipe, such as /dev/null, must be written to and not replaced.
    if (existsSync(path) && !statSync(path).isFile()) await pipeline(document, createWriteStream(path));
    else await writeWhole(path, document, { replace: true });
  } catch (error) {
    if (!codeOf(error)) throw error;
    throw new Failure('GBR1102', `Cannot write ${path}: ${reasonOf(error)}.`, {
      cause: 'Nothing was written.',
      remedy: 'Put that right, or name another file.',
    });
  }
}

type ConvertFlags = InputFlags & TableFlags & { cjkFont?: string; resources?: string };

export async function writeConverted(
  input: string,
  output: string,
  flags: ConvertFlags,
  { warn, onPages }: { warn(text: string): void; onPages?(pages: number): void },
): Promise<void> {
  if (flags.resources && !statSync(flags.resources, { throwIfNoEntry: false })?.isDirectory()) {
    throw unreadable(flags.resources, 'it is not a folder');
  }
  const file = await openSeekable(input);
  try {
    const document = await convertStream(fileSource(file), hintsOf(flags), flags.to, {
      title: input === '-' ? undefined : basename(input),
      cjkFont: flags.cjkFont === 'none' ? null : flags.cjkFont,
      resourceFolder: flags.resources,
      table: tableSettingsOf(flags, warn),
      warn,
      onPages,
    });
    await writeOutput(output, document);
  } finally {
    await file.close();
  }
}

/** `greenbar convert`. */
export async function convertFile(input: string, output: string, flags: ConvertFlags): Promise<number> {
  await writeConverted(input, output, flags, {
    warn: (text) => standardOutput.err(formatMessage(warning('GBR0605', text))),
    // The document itself may be going to the terminal.
    onPages: output === '-' ? undefined : (pages) => showProgress(`${pages} pages read`),
  });
  return 0;
}
