import type { Bytes } from './atomic-file.js';
import { DeflateStream } from './deflate-stream.js';

export interface ZipEntry {
  name: string;
  /** Read only when the entry's turn comes. */
  bytes: Bytes;
  modified?: Date;
}

export interface ZipOptions {
  /** Encrypts every entry with AES-256, as WinZip and 7-Zip do. Names are not encrypted. */
  password?: string;
  /** Allows more than 4 GB. Spreadsheet programs and some mail clients cannot open such an archive. */
  zip64?: boolean;
}

function readableOf(bytes: Bytes): ReadableStream<Uint8Array> {
  const pieces = (async function* () {
    yield* bytes;
  })();
  return new ReadableStream({
    async pull(controller) {
      const next = await pieces.next();
      if (next.done) controller.close();
      // A copy, because the library may take over the memory, and a Buffer shares its own with others.
      else controller.enqueue(new Uint8Array(next.value));
    },
    cancel: async () => void (await pieces.return()),
  });
}

/** A ZIP archive, made only as fast as it is read, so that memory does not grow with its size. */
export async function* zipped(
  entries: Iterable<ZipEntry> | AsyncIterable<ZipEntry>,
  { password, zip64 = false }: ZipOptions = {},
): AsyncGenerator<Uint8Array> {
  const { ZipWriter, configure } = await import('@zip.js/zip.js');
  configure({ CompressionStream: DeflateStream });
  let fail: (error: unknown) => void = () => {};
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start(controller) {
      fail = (error) => controller.error(error);
    },
  });
  const writer = new ZipWriter(writable, { password, encryptionStrength: 3, zip64, useWebWorkers: false });
  async function writeAll(): Promise<void> {
    for await (const { name, bytes, modified } of entries) {
      await writer.add(name, readableOf(bytes), { lastModDate: modified });
    }
    await writer.close();
  }
  writeAll().catch(fail);
  yield* readable;
}

/** The text of those entries of a small archive that `wanted` picks, by name. They may come to `most` bytes in all. */
export async function unzippedTexts(
  archive: Uint8Array,
  wanted: (name: string) => boolean,
  most: number,
): Promise<Map<string, string>> {
  const { ZipReader, Uint8ArrayReader, TextWriter } = await import('@zip.js/zip.js');
  const reader = new ZipReader(new Uint8ArrayReader(new Uint8Array(archive)), { useWebWorkers: false });
  const texts = new Map<string, string>();
  let size = 0;
  for (const entry of await reader.getEntries()) {
    if (entry.directory || !wanted(entry.filename)) continue;
    // The library stops at an entry that unpacks to more than it declares.
    size += entry.uncompressedSize;
    if (size > most) throw new Error(`it unpacks to more than ${most} bytes`);
    texts.set(entry.filename, await entry.getData(new TextWriter()));
  }
  return texts;
}
