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
import { formatMessage, written } from '../output.js';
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

export async function convertFile(
  input: string,
  output: string,
  flags: InputFlags & TableFlags & { to: string; cjkFont?: string; resources?: string },
): Promise<number> {
  if (flags.resources && !statSync(flags.resources, { throwIfNoEntry: false })?.isDirectory()) {
    throw unreadable(flags.resources, 'it is not a folder');
  }
  const file = await openSeekable(input);
  const warn = (text: string): void => void process.stderr.write(formatMessage(warning('GBR0605', text)));
  try {
    const title = input === '-' ? undefined : basename(input);
    const cjkFont = flags.cjkFont === 'none' ? null : flags.cjkFont;
    await writeOutput(
      output,
      await convertStream(fileSource(file), hintsOf(flags), flags.to, {
        title,
        cjkFont,
        resourceFolder: flags.resources,
        table: tableSettingsOf(flags, warn),
        warn,
      }),
    );
    return 0;
  } finally {
    await file.close();
  }
}
