// The ways in which a stream of bytes is cut into records.
import { Failure } from '../../core/messages.js';

export const RECORD_FORMATS = ['*FB', '*VB', '*FBA', '*VBA', '*F', '*V'] as const;
export const LONGEST_RECORD = 32_760;
const DESCRIPTOR_WORD = 4;

export interface Layout {
  /** As z/OS writes it: FB. */
  format: string;
  /** LRECL, which for variable records counts their descriptor word. */
  length: number;
}

export const isFixed = ({ format }: Pick<Layout, 'format'>): boolean => format.startsWith('F');
export const roomIn = (layout: Layout): number => layout.length - (isFixed(layout) ? 0 : DESCRIPTOR_WORD);

/** Records come in batches, since awaiting each one would cost more than converting it. */
export type Records = AsyncIterable<Buffer[]>;

export interface Framing {
  read(chunks: AsyncIterable<Buffer>, name: string): Records;
  write(records: Records): AsyncIterable<Buffer>;
}

function notRecords(name: string, why: string): Failure {
  return new Failure('GBR4002', `${name} is not made of whole records: ${why}.`, {
    cause: 'It was cut short, or it has another record format or length. Nothing was stored.',
    remedy: 'Check RECFM, LRECL and DATA, and run the command again.',
  });
}

/** Cuts wherever `sizeAt` says. It is asked once `header` bytes of a piece are there. */
async function* pieces(
  chunks: AsyncIterable<Buffer>,
  name: string,
  header: number,
  sizeAt: (bytes: Buffer, at: number) => number,
): Records {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const batch: Buffer[] = [];
    let at = 0;
    while (at + header <= bytes.length) {
      const end = at + sizeAt(bytes, at);
      if (end > bytes.length) break;
      batch.push(bytes.subarray(at, end));
      at = end;
    }
    rest = bytes.subarray(at);
    yield batch;
  }
  if (rest.length > 0) throw notRecords(name, `it ends ${rest.length} bytes into one`);
}

const fixed = (length: number): Framing => ({
  read: (chunks, name) => pieces(chunks, name, 1, () => length),
  async *write(records) {
    for await (const batch of records) yield Buffer.concat(batch);
  },
});

/** Each record follows its descriptor word: two bytes of length, which count the word, and two of zero. */
const described: Framing = {
  async *read(chunks, name) {
    const sizeAt = (bytes: Buffer, at: number): number => {
      const size = bytes.readUInt16BE(at);
      if (size >= DESCRIPTOR_WORD && size <= LONGEST_RECORD && bytes.readUInt16BE(at + 2) === 0) return size;
      throw notRecords(name, 'a record descriptor word is not valid');
    };
    for await (const batch of pieces(chunks, name, DESCRIPTOR_WORD, sizeAt)) {
      yield batch.map((piece) => piece.subarray(DESCRIPTOR_WORD));
    }
  },
  async *write(records) {
    const wordOf = (size: number): Buffer => Buffer.of(size >> 8, size & 0xff, 0, 0);
    for await (const batch of records) {
      yield Buffer.concat(batch.flatMap((record) => [wordOf(record.length + DESCRIPTOR_WORD), record]));
    }
  },
};

/** How records lie in a file on a system that has none. */
export const flatFile = (layout: Layout): Framing => (isFixed(layout) ? fixed(layout.length) : described);

const BLOCK = { header: 3, endsRecord: 0x80, endsFile: 0x40, isSuspect: 0x20, isRestartMarker: 0x10 };

const blockOf = (flags: number, data: Buffer): Buffer[] => [
  Buffer.of(flags, data.length >> 8, data.length & 0xff),
  data,
];

/** FTP's block mode (RFC 959). It marks the end of the file, so neither side can take part of one for the whole. */
export const blockMode: Framing = {
  async *read(chunks, name) {
    const sizeAt = (bytes: Buffer, at: number): number => BLOCK.header + bytes.readUInt16BE(at + 1);
    let record: Buffer = Buffer.alloc(0);
    let hasEnded = false;
    for await (const blocks of pieces(chunks, name, BLOCK.header, sizeAt)) {
      const batch: Buffer[] = [];
      for (const block of blocks) {
        const flags = block.readUInt8(0);
        if (flags & BLOCK.isRestartMarker) continue;
        if (flags & BLOCK.isSuspect || hasEnded) throw notRecords(name, 'the host sent a block that is in doubt');
        const data = block.subarray(BLOCK.header);
        record = record.length > 0 ? Buffer.concat([record, data]) : data;
        if (record.length > LONGEST_RECORD) throw notRecords(name, `one is over ${LONGEST_RECORD} bytes`);
        hasEnded = (flags & BLOCK.endsFile) !== 0;
        // @compat z/OS marks its last record as the end of the file alone.
        if (flags & BLOCK.endsRecord || (hasEnded && record.length > 0)) {
          batch.push(record);
          record = Buffer.alloc(0);
        }
      }
      yield batch;
    }
    if (!hasEnded) throw notRecords(name, 'its end did not arrive');
  },
  async *write(records) {
    let last: Buffer | undefined;
    for await (const batch of records) {
      const whole = last ? [last, ...batch] : [...batch];
      last = whole.pop();
      yield Buffer.concat(whole.flatMap((record) => blockOf(BLOCK.endsRecord, record)));
    }
    yield Buffer.concat(blockOf(BLOCK.endsFile | (last ? BLOCK.endsRecord : 0), last ?? Buffer.alloc(0)));
  },
};
