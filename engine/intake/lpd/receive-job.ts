import type { ByteReader } from '../../core/byte-reader.js';
import { Failure } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import type { Upload } from '../../spool/content/upload.js';
import { type Arrival, Receiving } from '../../spool/receiving.js';
import { fileNameFor, ownerFor } from '../submit.js';
import { type ControlFile, lpdText, parseControlFile } from './control-file.js';

export const LONGEST_LINE = 1024;
const LARGEST_CONTROL_FILE = 1024 * 1024;
const MOST_WAITING_FILES = 256;
/** @compat Both counts mean "until I close the connection". Windows sends the second. */
const UNCOUNTED = [0, 125_899_906_843_000];
const ABORT = 1;
const CONTROL_FILE = 2;
const DATA_FILE = 3;

export interface LpdConnection {
  reader: ByteReader;
  address: string;
  acknowledge(): void;
}

export function protocolError(text: string): Failure {
  return new Failure('GBR0801', text, {
    cause: 'The sender does not follow RFC 1179.',
    remedy: 'Check that it is set up for LPD.',
  });
}

function cutOff(detail: string): Failure {
  return new Failure('GBR0802', `The transfer was cut off ${detail}, so nothing of it was kept.`, {
    cause: 'The sender stopped, or the network failed. The job was never acknowledged.',
    remedy: 'Send it again.',
  });
}

/** What follows "receive a job" on one connection: control files and data files, in any order. */
export class JobReceiver {
  private readonly uploads = new Map<string, Upload>();
  private controlFiles: ControlFile[] = [];

  constructor(
    private readonly site: Site,
    private readonly connection: LpdConnection,
    private readonly queue: QualifiedName,
  ) {}

  async run(): Promise<void> {
    const { reader } = this.connection;
    try {
      for (let line = await reader.line(LONGEST_LINE); line; line = await reader.line(LONGEST_LINE)) {
        // @compat Some senders add a zero byte after a file.
        await this.subcommand(line[0] === 0 ? line.subarray(1) : line);
      }
      if (this.uploads.size > 0) throw cutOff('before its control file');
      if (this.controlFiles.length > 0) throw cutOff('before its data');
    } finally {
      this.forget();
    }
  }

  private forget(): void {
    for (const upload of this.uploads.values()) upload.discard();
    this.uploads.clear();
    this.controlFiles = [];
  }

  private async subcommand(line: Buffer): Promise<void> {
    const [, digits, label] = /^(\d{1,16}) +(.+?)\s*$/.exec(lpdText(line.subarray(1))) ?? [];
    if (this.uploads.size + this.controlFiles.length >= MOST_WAITING_FILES)
      throw protocolError('The job has too many files.');
    if (line[0] === ABORT) this.forget();
    else if (line[0] === CONTROL_FILE && label) await this.receiveControlFile(Number(digits));
    else if (line[0] === DATA_FILE && label) await this.receiveDataFile(Number(digits), label);
    else throw protocolError('A subcommand was not understood.');
    // The sender may drop its copy when it hears the reply, so every whole job is stored first.
    await this.acceptWholeJobs();
    this.connection.acknowledge();
  }

  private async receiveControlFile(count: number): Promise<void> {
    if (count > LARGEST_CONTROL_FILE) throw protocolError('The control file is too large.');
    this.connection.acknowledge();
    const bytes = await this.connection.reader.exactly(count + 1);
    if (!bytes) throw cutOff('in its control file');
    const control = parseControlFile(bytes.subarray(0, count));
    if (control.files.length === 0) throw protocolError('The control file names nothing to print.');
    this.controlFiles.push(control);
  }

  private async receiveDataFile(count: number, label: string): Promise<void> {
    const { reader } = this.connection;
    const isCounted = !UNCOUNTED.includes(count);
    if (this.uploads.has(label)) throw protocolError('Two data files have the same name.');
    this.site.db.reserve.requireRoom();
    this.connection.acknowledge();
    const upload = await this.site.use(Receiving).upload(reader.upTo(isCounted ? count : Number.POSITIVE_INFINITY));
    this.uploads.set(label, upload);
    if (!isCounted) return;
    if (upload.size < count) throw cutOff(`after ${upload.size} of ${count} bytes`);
    // @compat A sender that streams closes the connection in place of the zero byte.
    if ((await reader.exactly(1))?.[0]) throw protocolError('The data file is longer than its count.');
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

  private arrivalsOf({ files, jobName, user, host }: ControlFile): Arrival[] {
    const origin = `LPD from ${this.connection.address}${host ? ` (${host})` : ''}`;
    return files.flatMap(({ label, copies, title: fileTitle }) => {
      const content = this.uploads.get(label);
      const title = files.length === 1 ? (jobName ?? fileTitle) : (fileTitle ?? jobName);
      const file = {
        name: fileNameFor(title),
        owner: ownerFor(user),
        queue: this.queue,
        copies,
        extras: { title, origin },
      };
      return content ? [{ content, file, hints: {} }] : [];
    });
  }
}
