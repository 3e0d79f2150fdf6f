import type { Socket } from 'node:net';
import type { ByteReader } from '../../core/byte-reader.js';
import { Failure } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { acceptingQueue } from '../../spool/accepting.js';
import { checkSize } from '../../spool/content/limits.js';
import type { Upload } from '../../spool/content/upload.js';
import { type Arrival, Receiving } from '../../spool/receiving.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { cutOff, requireOrderlyEnd } from '../door.js';
import { Senders } from '../senders.js';
import { fileNameFor, ownerFor } from '../submit.js';
import { type ControlFile, lpdText, parseControlFile } from './control-file.js';

const LONGEST_LINE = 1024;
const LARGEST_CONTROL_FILE = 1024 * 1024;
const MOST_WAITING_FILES = 256;
/** @compat All mean "until I close the connection". Windows sends the second, and CUPS with mode=stream the rest. */
const UNCOUNTED = [0, 125_899_906_843_000, 999_999_999_999, 2_147_483_647];
/** How long a zero byte after a count of 0 must stand alone, to be the end of an empty file. */
const EMPTY_FILE_WAIT = 5000;
const ABORT = 1;
/** @compat 4 and 5 are IBM's: a control file that comes first, and a data file of unknown length. */
const CONTROL_FILE = [2, 4];
const DATA_FILE = 3;
const UNCOUNTED_DATA_FILE = 5;
const ACCEPTED = Buffer.of(0);

export interface LpdConnection {
  socket: Socket;
  reader: ByteReader;
  address: string;
}

export function protocolError(text: string): Failure {
  return new Failure('GBR0801', text, {
    cause: 'The sender does not follow RFC 1179.',
    remedy: 'Check that it is set up for LPD.',
  });
}

/** Nothing if the sender has ended. */
export async function nextLine(reader: ByteReader): Promise<Buffer | undefined> {
  const line = await reader.line(LONGEST_LINE);
  if (!line && reader.buffered.length > LONGEST_LINE)
    throw protocolError(`A line is longer than ${LONGEST_LINE} bytes.`);
  return line;
}

/** What follows "receive a job" on one connection: control files and data files, in any order. */
export class JobReceiver {
  private readonly uploads = new Map<string, Upload>();
  private controlFiles: ControlFile[] = [];
  private isInJob = false;

  constructor(
    private readonly site: Site,
    private readonly connection: LpdConnection,
    private readonly queue: QualifiedName,
  ) {}

  async run(): Promise<void> {
    const { reader } = this.connection;
    try {
      this.acknowledge();
      for (let line = await nextLine(reader); line; line = await nextLine(reader)) {
        // @compat Some senders add a zero byte after a file.
        await this.subcommand(line[0] === 0 ? line.subarray(1) : line);
      }
      if (this.uploads.size > 0 && this.controlFiles.length === 0) throw cutOff('before its control file');
      if (this.controlFiles.length > 0) throw cutOff('before all its data');
    } catch (error) {
      // A sender that hangs up rudely between jobs has lost nothing.
      if (error instanceof Failure || this.isInJob || this.uploads.size + this.controlFiles.length > 0) throw error;
    } finally {
      this.forget();
    }
  }

  private acknowledge(): void {
    this.connection.socket.write(ACCEPTED);
    // A job takes four replies, and its sender goes on as soon as it has each.
    this.site.db.expectCommit();
  }

  private forget(): void {
    for (const upload of this.uploads.values()) upload.discard();
    this.uploads.clear();
    this.controlFiles = [];
  }

  private async subcommand(line: Buffer): Promise<void> {
    const [code = 0] = line;
    const operands = lpdText(line.subarray(1)).trim();
    const [, digits, label] = /^(\d{1,16}) +(.+)$/.exec(operands) ?? [];
    this.isInJob = true;
    if (this.uploads.size + this.controlFiles.length >= MOST_WAITING_FILES)
      throw protocolError('The job has too many files.');
    if (code === ABORT) this.forget();
    else if (CONTROL_FILE.includes(code) && label) await this.receiveControlFile(Number(digits));
    else if (code === DATA_FILE && label) await this.receiveDataFile(Number(digits), label);
    else if (code === UNCOUNTED_DATA_FILE && operands) await this.receiveDataFile(0, label ?? operands);
    else throw protocolError('A subcommand was not understood.');
    // The sender may drop its copy when it hears the reply, so every whole job is stored first.
    if (this.uploads.size > 0) await this.acceptWholeJobs();
    this.isInJob = false;
    this.acknowledge();
  }

  private async receiveControlFile(count: number): Promise<void> {
    if (count > LARGEST_CONTROL_FILE) throw protocolError('The control file is too large.');
    this.acknowledge();
    const bytes = await this.connection.reader.exactly(count + 1);
    if (!bytes) throw cutOff('in its control file');
    const control = parseControlFile(bytes.subarray(0, count));
    if (control.files.length === 0) throw protocolError('The control file names nothing to print.');
    this.controlFiles.push(control);
  }

  private async *counted(count: number): AsyncGenerator<Buffer> {
    const { reader } = this.connection;
    let size = 0;
    for await (const piece of reader.upTo(count)) {
      size += piece.length;
      yield piece;
    }
    if (size < count) throw cutOff(`after ${size} of ${count} bytes`);
    // @compat A sender that streams closes the connection in place of the zero byte.
    if ((await reader.exactly(1))?.[0]) throw protocolError('The data file is longer than its count.');
  }

  private async *uncounted(mayBeEmpty: boolean): AsyncGenerator<Buffer> {
    const { reader, socket } = this.connection;
    let size = 0;
    for await (const piece of reader.upTo(Number.POSITIVE_INFINITY)) {
      // An empty file has the count 0 too, and its sender waits for a reply to the zero byte.
      if (mayBeEmpty && size === 0 && piece.equals(ACCEPTED)) {
        await this.site.clock.sleep(EMPTY_FILE_WAIT, this.site.stopping);
        if (socket.readableLength === 0 && !socket.destroyed) return;
      }
      size += piece.length;
      yield piece;
    }
    if (size === 0) throw cutOff('before its data');
    await requireOrderlyEnd(socket);
  }

  private async receiveDataFile(count: number, label: string): Promise<void> {
    if (this.uploads.has(label)) throw protocolError('Two data files have the same name.');
    acceptingQueue(this.site, this.queue);
    if (!UNCOUNTED.includes(count)) checkSize(this.site, count);
    this.acknowledge();
    const bytes = UNCOUNTED.includes(count) ? this.uncounted(count === 0) : this.counted(count);
    this.uploads.set(label, await this.site.use(Receiving).upload(bytes));
  }

  private async acceptWholeJobs(): Promise<void> {
    for (const control of [...this.controlFiles]) {
      const arrivals = this.arrivalsOf(control);
      if (arrivals.length < control.files.length) continue;
      await this.site.use(Receiving).accept(arrivals);
      for (const { label } of control.files) this.uploads.delete(label);
      this.controlFiles = this.controlFiles.filter((other) => other !== control);
    }
  }

  private arrivalsOf({ files, jobName, user, host, options }: ControlFile): Arrival[] {
    const { address } = this.connection;
    const owner = ownerFor(user);
    const origin = `LPD from ${options.has('AS/400') ? 'IBM i at ' : ''}${address}${host ? ` (${host})` : ''}`;
    const tag = (name: string): string | undefined => options.get(name)?.slice(0, 10) || undefined;
    const ccsid = options.has('CCSID') ? Number(options.get('CCSID')) : undefined;
    const stored = (file: SpooledFile): void => this.site.use(Senders).record(file, { address, user: owner });
    return files.flatMap(({ label, kind, copies, title: fileTitle }) => {
      const content = this.uploads.get(label);
      const title = files.length === 1 ? (jobName ?? fileTitle) : (fileTitle ?? jobName);
      const file = {
        name: fileNameFor(title),
        owner,
        queue: this.queue,
        copies,
        formType: tag('FORMTYPE')?.toUpperCase(),
        userData: tag('USRDTA'),
        extras: { title, origin },
      };
      // Senders use the other letters for any data at all, so only "r" says something that can be trusted.
      return content ? [{ content, file, hints: { format: kind === 'r' ? 'fcfc' : 'auto', ccsid }, stored }] : [];
    });
  }
}
