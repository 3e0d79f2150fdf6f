import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { ByteReader } from '../../engine/core/byte-reader.js';
import type { Submission } from '../../engine/intake/submit.js';
import type { ProgramMail } from '../../engine/mail/program-mail.js';
import type { Size } from '../../screens/terminal/terminal.js';

/** What a script can ask of a site. `user` is the profile to act as. */
export type Request = { user?: string; json?: boolean } & (
  | { kind: 'command'; source: string }
  | { kind: 'script'; source: string }
  | { kind: 'submit'; submission: Submission }
  | { kind: 'mail'; mail: ProgramMail }
  | { kind: 'events' }
);

export interface TerminalRequest {
  kind: 'terminal';
  size: Size;
  hasColour: boolean;
  /** The public keys of whoever is at the terminal, for the first start to offer. */
  ownKeys: string[];
}

/** A connection carries one request. `end` marks the end of the input, which tells it from a client that died. */
const KINDS = ['request', 'input', 'end', 'resize', 'out', 'err', 'exit', 'progress'] as const;
export type FrameKind = (typeof KINDS)[number];

const HEADER_SIZE = 5;
const SOCKET_NAME = 'greenbar.sock';
const LONGEST_SOCKET_PATH = 100;

export function frame(kind: FrameKind, payload: string | Uint8Array): Buffer {
  const body = typeof payload === 'string' ? Buffer.from(payload) : payload;
  const header = Buffer.alloc(HEADER_SIZE);
  header.writeUInt8(KINDS.indexOf(kind));
  header.writeUInt32BE(body.length, 1);
  return Buffer.concat([header, body]);
}

/** The frames of a connection, until it ends or breaks. */
export async function* framesOf(stream: AsyncIterable<Buffer>): AsyncGenerator<{ kind: FrameKind; payload: Buffer }> {
  const reader = new ByteReader(stream);
  const read = (count: number): Promise<Buffer | undefined> => reader.exactly(count).catch(() => undefined);
  for (let header = await read(HEADER_SIZE); header; header = await read(HEADER_SIZE)) {
    const kind = KINDS[header.readUInt8()];
    const payload = kind && (await read(header.readUInt32BE(1)));
    if (!kind || !payload) return;
    yield { kind, payload };
  }
}

/** The socket of a data directory. Its path must be short, so a long one is reached through an open descriptor. */
export function socketAddress(directory: string): { path: string; release(): void } {
  const path = join(directory, SOCKET_NAME);
  if (Buffer.byteLength(path) <= LONGEST_SOCKET_PATH) return { path, release: () => {} };
  const descriptor = openSync(directory, 'r');
  return { path: `/proc/self/fd/${descriptor}/${SOCKET_NAME}`, release: () => closeSync(descriptor) };
}
