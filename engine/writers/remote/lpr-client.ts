import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import type { FileHandle } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import { hostname } from 'node:os';
import type { Bytes } from '../../core/atomic-file.js';
import { ByteReader } from '../../core/byte-reader.js';
import { utf8Within } from '../../core/bytes.js';
import type { Cancel } from '../../core/clock.js';
import { Mask } from '../../core/encryption/mask.js';
import { diskFull, isDiskFull, reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';

export const LPD_PORT = 515;
const CONNECT_TIMEOUT = 30_000;
/** A print server answers only when it has room, which may be after a long job. */
const REPLY_TIMEOUT = 10 * 60_000;
const PIECE = 64 * 1024;

export interface LprJob {
  host: string;
  port: number;
  queue: string;
  user: string;
  title: string;
  copies: number;
  /** @compat LPD has no field for copies. Some servers obey a repeated print line, and others need whole jobs. */
  copiesAs: 'lines' | 'jobs';
  /** The letter of the print line: `l` for data as it is, which is the default, `f` for text, `r` for ASA. */
  kind?: string;
  banner?: boolean;
  /** Further lines for the control file. */
  options?: readonly string[];
  /** Called once, when the server has accepted the queue. */
  bytes(): Bytes;
  signal: AbortSignal;
  /** Called for each job, before its first byte of data. */
  beforeData?(): void;
  /** Called for each job, before the byte that completes it. Until then a spooler keeps nothing of it. */
  beforeEnd?(): void;
  /** Called for each job that the server has acknowledged, with its number of copies. */
  onAccepted?(copies: number): void;
}

/**
 * What became of the last job that was tried.
 * - `unreachable`: none of its data was sent. A server that refuses the queue counts as this.
 * - `rejected`: the data cannot be made, or the server refused the job itself.
 * - `interrupted`: it broke off in the data. A spooler drops such a job, but a printer may have printed part.
 * - `uncertain`: all of it was sent, and no answer came.
 */
export type LprResult =
  { kind: 'accepted' } | { kind: 'unreachable' | 'rejected' | 'interrupted' | 'uncertain'; reason: string };

interface Staged {
  file: FileHandle;
  mask: Mask;
  size: number;
}

/** LPD wants the size first, so the data goes to a file. */
async function staged(site: Site, bytes: Bytes): Promise<Staged> {
  const file = await site.use(StreamFiles).scratchFile();
  const mask = new Mask();
  let size = 0;
  try {
    for await (const piece of bytes) {
      site.db.reserve.requireRoom(piece.length);
      await file.writeFile(mask.apply(piece, size));
      size += piece.length;
    }
    return { file, mask, size };
  } catch (error) {
    await file.close();
    throw error;
  }
}

/** A value cannot start another line, whatever it holds. RFC 1179 allows a job name 99 bytes, after its letter. */
const oneLine = (text: string): string => utf8Within(text.replace(/\p{Cc}/gu, ' '), 100).toString();

function controlFile(job: LprJob, sender: string, label: string, copies: number): Buffer {
  const lines = [
    `H${sender}`,
    `P${job.user}`,
    `J${job.title}`,
    ...(job.banner ? [`C${sender}`, `L${job.user}`] : []),
    ...(job.options ?? []),
    ...Array<string>(copies).fill(`${job.kind ?? 'l'}${label}`),
    `U${label}`,
    `N${job.title}`,
  ];
  return Buffer.from(lines.map((line) => `${oneLine(line)}\n`).join(''));
}

class Refusal extends Error {}

/** One connection, which carries one job. */
class Conversation {
  /** What a failure would mean, at this point. */
  stake: 'unreachable' | 'interrupted' | 'uncertain' = 'unreachable';
  private readonly socket: Socket;
  private readonly reader: ByteReader;
  private readonly abort = (): void => void this.socket.destroy(new Error('it was stopped'));

  constructor(
    private readonly site: Site,
    private readonly job: LprJob,
  ) {
    this.socket = connect({
      host: job.host,
      port: job.port,
      noDelay: true,
      keepAlive: true,
      keepAliveInitialDelay: 30_000,
    });
    this.socket.on('error', () => {}); // Each step meets the same error.
    this.reader = new ByteReader(this.socket);
    job.signal.addEventListener('abort', this.abort);
    if (job.signal.aborted) this.abort();
  }

  private giveUpAfter(delay: number): Cancel {
    return this.site.clock.after(delay, () => this.socket.destroy(new Error('there was no answer')));
  }

  private write(data: string | Buffer): Promise<void> {
    return new Promise((resolve, reject) => {
      this.socket.write(data, (error) => (error ? reject(this.socket.errored ?? error) : resolve()));
    });
  }

  /** Says something, and returns whether the server accepted it. */
  private async ask(data: string | Buffer): Promise<boolean> {
    await this.write(data);
    const reply = await this.reader.exactly(1).finally(this.giveUpAfter(REPLY_TIMEOUT));
    if (!reply) throw new Error('the connection was closed');
    return reply[0] === 0;
  }

  async openQueue(): Promise<void> {
    await once(this.socket, 'connect').finally(this.giveUpAfter(CONNECT_TIMEOUT));
    if (!(await this.ask(`\x02${this.job.queue.replace(/\p{Cc}/gu, '')}\n`)))
      throw new Error(`it does not accept jobs for queue ${this.job.queue}`);
  }

  async send({ file, mask, size }: Staged, copies: number): Promise<void> {
    // A count of 0 would mean "until I close".
    if (size === 0) throw new Refusal('There is nothing to send: the data is empty.');
    const sender =
      hostname()
        .replace(/[^\w-].*/, '')
        .slice(0, 31) || 'greenbar';
    const id = `A${String(randomInt(1000)).padStart(3, '0')}${sender}`;
    const control = controlFile(this.job, sender, `df${id}`, copies);
    const isWelcome =
      (await this.ask(`\x02${control.length} cf${id}\n`)) &&
      (await this.ask(Buffer.concat([control, Buffer.of(0)]))) &&
      (await this.ask(`\x03${size} df${id}\n`));
    if (!isWelcome) throw new Error('it has no room for the job, or does not allow it');
    this.job.beforeData?.();
    this.stake = 'interrupted';
    for (let position = 0; position < size; position += PIECE) {
      const piece = Buffer.allocUnsafe(Math.min(PIECE, size - position));
      await file.read(piece, 0, piece.length, position);
      // Some servers take a closed connection for the final zero, so the last piece already completes the job.
      if (position + PIECE >= size) {
        this.job.beforeEnd?.();
        this.stake = 'uncertain';
      }
      await this.write(mask.apply(piece, position));
    }
    if (!(await this.ask(Buffer.of(0)))) throw new Refusal(`${this.job.host} took the data and then refused the job.`);
  }

  close(): void {
    this.job.signal.removeEventListener('abort', this.abort);
    this.socket.destroy();
  }
}

function resultOf(error: unknown, { stake }: Conversation, { host, port }: LprJob): LprResult {
  // A full disk here says nothing against the file, so it is tried again.
  if (isDiskFull(error) || (error instanceof Failure && error.escape.id === diskFull().escape.id))
    return { kind: 'unreachable', reason: 'There is no room on the disk to prepare the job.' };
  if (error instanceof Refusal || error instanceof Failure) return { kind: 'rejected', reason: error.message };
  const what = stake === 'unreachable' ? `Cannot send to ${host}:${port}` : `The transfer to ${host}:${port} broke off`;
  return { kind: stake, reason: `${what}: ${reasonOf(error)}.` };
}

/** Sends all copies of one document by RFC 1179. It stops at the first job that fails, and never tries again. */
export async function sendByLpr(site: Site, job: LprJob): Promise<LprResult> {
  const copiesInJob = job.copiesAs === 'lines' ? job.copies : 1;
  let data: Staged | undefined;
  try {
    for (let sent = 0; sent < job.copies; sent += copiesInJob) {
      const conversation = new Conversation(site, job);
      try {
        await conversation.openQueue();
        data ??= await staged(site, job.bytes());
        await conversation.send(data, copiesInJob);
      } catch (error) {
        return resultOf(error, conversation, job);
      } finally {
        conversation.close();
      }
      job.onAccepted?.(copiesInJob);
    }
    return { kind: 'accepted' };
  } finally {
    await data?.file.close();
  }
}
