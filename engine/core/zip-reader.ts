import type { FileEntry } from '@zip.js/zip.js';

/** A file that can be read at any place, wherever it is. */
export interface RangedFile {
  size: number;
  /** Exactly `length` bytes, which must lie within the file. */
  read(offset: number, length: number): Promise<Buffer>;
  close(): Promise<void>;
}

export interface ZipMember {
  name: string;
  size: number;
  storedSize: number;
  modified: Date;
  isEncrypted: boolean;
  /** Throws a `ZipFault`, at the latest after the last byte, if they are not what was stored. */
  bytes(password?: string): AsyncGenerator<Uint8Array>;
}

export class ZipFault extends Error {
  constructor(
    readonly kind: 'password' | 'damage',
    reason: string,
  ) {
    super(reason);
  }
}

const SMALLEST_WINDOW = 64 * 1024;
const LARGEST_WINDOW = 4 * 1024 * 1024;

/** Fetches more at a time for as long as reading goes straight on, since each fetch may cross a network. */
function withReadAhead(file: RangedFile): (offset: number, length: number) => Promise<Uint8Array> {
  let held: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };
  let window = SMALLEST_WINDOW;
  return async (offset, wanted) => {
    const length = Math.min(wanted, file.size - offset);
    if (length <= 0 || offset < 0) return new Uint8Array();
    let { start, bytes } = held;
    if (offset < start || offset + length > start + bytes.length) {
      const goesOn = bytes.length > 0 && offset >= start && offset <= start + bytes.length + SMALLEST_WINDOW;
      window = goesOn ? Math.min(2 * window, LARGEST_WINDOW) : SMALLEST_WINDOW;
      start = offset;
      bytes = await file.read(offset, Math.min(Math.max(length, window), file.size - offset));
      held = { start, bytes };
    }
    // A copy, because the library may take over the memory.
    return new Uint8Array(bytes.subarray(offset - start, offset - start + length));
  };
}

/** The files in a ZIP archive. Only its directory is read, and then only the members that are asked for. */
export async function zipMembers(file: RangedFile): Promise<ZipMember[]> {
  const zip = await import('@zip.js/zip.js');
  const readAhead = withReadAhead(file);
  // A fault of the disk or the network is not damage to the archive, and passes through as it is.
  let readFault: unknown;
  const reader = new zip.Reader(undefined);
  reader.size = file.size;
  reader.readUint8Array = (offset, length) =>
    readAhead(offset, length).catch((error: unknown) => {
      readFault = error;
      throw error;
    });

  function faultOf(error: unknown): unknown {
    if (readFault) return readFault;
    const reason = error instanceof Error ? error.message : String(error);
    const isPassword = reason === zip.ERR_INVALID_PASSWORD || reason === zip.ERR_ENCRYPTED;
    return new ZipFault(isPassword ? 'password' : 'damage', reason);
  }

  async function* bytesOf(entry: FileEntry, password?: string): AsyncGenerator<Uint8Array> {
    let fail: (error: unknown) => void = () => {};
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
      start(controller) {
        fail = (error) => controller.error(error);
      },
    });
    const finished = entry.getData(writable, { password, checkSignature: true });
    finished.catch(fail);
    try {
      yield* readable;
      await finished;
    } catch (error) {
      throw faultOf(error);
    }
  }

  try {
    const entries = await new zip.ZipReader(reader, { useWebWorkers: false }).getEntries();
    return entries
      .filter((entry) => !entry.directory)
      .map((entry) => ({
        name: entry.filename,
        size: entry.uncompressedSize,
        storedSize: entry.compressedSize,
        modified: entry.lastModDate,
        isEncrypted: entry.encrypted,
        bytes: (password) => bytesOf(entry, password),
      }));
  } catch (error) {
    throw faultOf(error);
  }
}
