import type { FileHandle } from 'node:fs/promises';
import type { Context } from '../../cl/command.js';
import { isEbcdic, requireCcsid, UTF_8, unitOf } from '../../core/ccsid/ccsid.js';
import { completion, counted, Failure, warning } from '../../core/messages.js';
import { FileAccess, notFound } from '../../files/file-access.js';
import { alreadyExists, StreamFiles } from '../../files/stream-files.js';
import { FtpConnection } from '../ftp.js';
import { layoutOf } from './allocation.js';
import { beside, type Catalogued, chunksOf, DataSets, nameOf, type Place } from './data-sets.js';
import { type Jcl, readJcl, requireJes, runJob } from './jes.js';
import type { TransferArgs } from './params.js';
import { flatFile, type Layout, LONGEST_RECORD, type Records, roomIn } from './records.js';
import { recordsOfText, type TextFile, textFile, textOfRecords } from './text.js';

/** A stream file as the records that are to be sent. */
export interface Staged {
  file: FileHandle;
  records: number;
  bytes: number;
}

const TIME_TO_TIDY = 20_000;

function checkCodePages({ CCSID, STMFCCSID }: TransferArgs): void {
  const refuse = (keyword: string, text: string): Failure =>
    new Failure('GBR4021', text, {
      cause: 'Text is not converted from or to that code page.',
      remedy: 'To move the bytes as they are, give DATA(*BINARY).',
      keyword,
    });
  requireCcsid(CCSID);
  if (unitOf(CCSID) > 1) throw refuse('CCSID', `Records cannot be in CCSID ${CCSID}.`);
  if (STMFCCSID === '*AUTO') return;
  requireCcsid(STMFCCSID);
  if (isEbcdic(STMFCCSID)) throw refuse('STMFCCSID', 'A stream file of text cannot be in EBCDIC.');
}

/** The steps that XSAM, XPDS and XVSAM share. What is transferred gets its name only once it is whole. */
export class Transfer {
  private readonly files: StreamFiles;
  private readonly sources = new Map<string, TextFile | undefined>();

  constructor(
    readonly args: TransferArgs,
    readonly context: Context,
  ) {
    this.files = context.site.use(StreamFiles);
    checkCodePages(args);
  }

  private readable(given: string): string {
    const { path, isFolder } = this.context.session.use(FileAccess).entry(given);
    if (isFolder) throw notFound(path);
    return path;
  }

  /** Call it for each file that is to be sent, before the host is touched. */
  async addSource(path: string): Promise<void> {
    const { DATA, STMFCCSID, PREJCL } = this.args;
    this.readable(path);
    this.sources.set(path, DATA === '*TEXT' ? await textFile(path, STMFCCSID, this.context) : undefined);
    if (PREJCL === '*NONE') return;
    // The job may delete the old data, so a fault in the file must be found first. It may also create the data set,
    // so only what the command itself says of the records can be checked.
    const { RECFM, LRECL } = this.args;
    const isKnown = RECFM !== '*DSN' && LRECL !== '*DSN';
    if (!isKnown && DATA === '*BINARY') return;
    const layout = isKnown
      ? layoutOf(this.args)
      : { format: 'VB', length: LRECL === '*DSN' ? LONGEST_RECORD : LRECL + 4 };
    for await (const _ of this.recordsOf(path, layout)) this.context.signal.throwIfAborted();
  }

  requireTarget(path: string): void {
    this.files.authorize(this.context.session, path, 'write');
    if (this.args.REPLACE || !this.files.exists(path)) return;
    const { id, text, cause = '' } = alreadyExists(path).escape;
    throw new Failure(id, text, { cause, remedy: 'Choose another name, or give REPLACE(*YES).', keyword: 'STMF' });
  }

  private async connect(signal: AbortSignal): Promise<FtpConnection> {
    const { HOST, USER, PASSWORD } = this.args;
    const signOn = {
      host: HOST,
      user: USER === '*HOST' ? undefined : USER,
      password: PASSWORD === '*HOST' ? undefined : PASSWORD,
    };
    return FtpConnection.open(this.context.session, signOn, signal);
  }

  private async jclIn(path: string): Promise<Jcl | undefined> {
    if (path === '*NONE') return undefined;
    const file = await textFile(this.readable(path), '*AUTO', this.context);
    return readJcl(file, this.args.CCSID, this.context);
  }

  /** Signs on, and does `work` between the two jobs. It returns what to say of the transfer. */
  async run(work: (dataSets: DataSets) => Promise<string>): Promise<void> {
    const { args, context } = this;
    const [before, after] = [await this.jclIn(args.PREJCL), await this.jclIn(args.POSTJCL)];
    const limits = { seconds: args.JOBWAIT, highestCode: args.MAXRC };
    context.progress(`Signing on to ${args.HOST}`);
    const connection = await this.connect(context.signal);
    try {
      const dataSets = await DataSets.on(connection);
      if (before || after) requireJes(dataSets);
      if (before) await runJob(before, dataSets, { ...limits, consequence: 'Nothing was transferred.' }, context);
      const outcome = await work(dataSets);
      if (after) await runJob(after, dataSets, { ...limits, consequence: `Before it, ${outcome}` }, context);
      context.say(completion('GBR4022', outcome));
    } finally {
      connection.close();
    }
  }

  private async *recordsOf(path: string, layout: Layout): Records {
    const text = this.sources.get(path);
    this.readable(path);
    if (text) return yield* recordsOfText(text, layout, this.args.CCSID, this.context);
    for await (const batch of flatFile(layout).read(this.files.read(path), path)) {
      const long = batch.find((record) => record.length > roomIn(layout));
      if (long) {
        throw new Failure('GBR4023', `${path} has a record of ${long.length} bytes, and one holds ${roomIn(layout)}.`, {
          cause: 'No record is cut short, so the file was not sent.',
          remedy: 'Give a greater LRECL.',
          keyword: 'LRECL',
        });
      }
      yield batch;
    }
  }

  /** Converts the whole of a file before `send` is given any of it. */
  async staging<Result>(
    path: string,
    layout: Layout,
    dataSets: DataSets,
    send: (staged: Staged) => Promise<Result>,
  ): Promise<Result> {
    const { site, signal, progress } = this.context;
    const staged = { file: await this.files.scratchFile(), records: 0, bytes: 0 };
    try {
      progress(`Converting ${path}`);
      const records = counting(this.recordsOf(path, layout), staged);
      for await (const chunk of dataSets.framing(() => layout).write(records)) {
        signal.throwIfAborted();
        site.db.reserve.requireRoom(chunk.length);
        await staged.file.writeFile(chunk);
        staged.bytes += chunk.length;
      }
      return await send(staged);
    } finally {
      await staged.file.close();
    }
  }

  /** Over a connection of its own, since the first may be broken or cancelled. It never fails. */
  private async tidy(work: (dataSets: DataSets) => Promise<unknown>, ifNot: string): Promise<void> {
    let connection: FtpConnection | undefined;
    try {
      connection = await this.connect(AbortSignal.timeout(TIME_TO_TIDY));
      await work(await DataSets.on(connection));
    } catch {
      this.context.say(warning('GBR4024', ifNot, { cause: 'The host could not be reached to put that right.' }));
    } finally {
      connection?.close();
    }
  }

  discard(place: Place): Promise<void> {
    return this.tidy((dataSets) => dataSets.remove(place), `${nameOf(place)} may be left on the host. Delete it.`);
  }

  /** Stores under another name, and renames. What it replaces is deleted last. */
  async store({ file, records }: Staged, place: Place, replaces: boolean, dataSets: DataSets): Promise<void> {
    const partial = beside(place, 'PART');
    // Only z/OS refuses to rename one thing over another.
    const previous = replaces && dataSets.isZos ? beside(place, 'PREV') : undefined;
    let mayBeSetAside = false;
    try {
      this.context.progress(`Sending ${counted(records, 'record')} to ${nameOf(place)}`);
      await dataSets.upload(file, partial, nameOf(place));
      mayBeSetAside = true;
      if (previous) await dataSets.rename(place, previous);
      await dataSets.rename(partial, place);
    } catch (error) {
      dataSets.connection.close();
      if (previous && mayBeSetAside) {
        const putBack = async (again: DataSets): Promise<void> => {
          if (await again.has(previous)) await again.rename(previous, place);
        };
        await this.tidy(putBack, `The old ${nameOf(place)} may now be named ${nameOf(previous)}.`);
      }
      await this.discard(partial);
      throw error;
    }
    if (previous && !(await dataSets.remove(previous).catch(() => false)))
      this.context.say(warning('GBR4025', `The old data is left as ${nameOf(previous)}. Delete it.`));
  }

  /** Returns the number of records. */
  async fetch(
    place: Place,
    path: string,
    dataSets: DataSets,
    layout: () => Layout,
    shown = nameOf(place),
  ): Promise<number> {
    const { DATA, CCSID, STMFCCSID, REPLACE } = this.args;
    const framing = dataSets.framing(layout);
    const flat = DATA === '*BINARY' ? flatFile(layout()) : undefined;
    const file = await this.files.scratchFile();
    try {
      this.context.progress(`Fetching ${shown}`);
      await dataSets.download(place, file);
      const tally = { records: 0 };
      const records = counting(framing.read(chunksOf(file), shown), tally);
      const bytes =
        flat?.write(records) ?? textOfRecords(records, shown, CCSID, STMFCCSID === '*AUTO' ? UTF_8 : STMFCCSID);
      this.requireTarget(path);
      await this.files.write(path, bytes, { owner: this.context.session.user, replace: REPLACE });
      return tally.records;
    } finally {
      await file.close();
    }
  }

  requireFound(existing: Catalogued | undefined): Catalogued {
    if (existing) return existing;
    throw new Failure('GBR4026', `Data set ${this.args.DSN} not found on ${this.args.HOST}.`, {
      cause: 'It is not in the catalog there, or the user may not see it.',
      remedy: 'Give its whole name, with the first qualifier.',
      keyword: 'DSN',
    });
  }

  requireReplace(place: Place): void {
    if (this.args.REPLACE) return;
    throw new Failure('GBR4027', `${nameOf(place)} already exists on ${this.args.HOST}.`, {
      cause: 'It is replaced only when that is asked for. Nothing was sent.',
      remedy: 'Choose another name, or give REPLACE(*YES).',
      keyword: 'REPLACE',
    });
  }
}

async function* counting(records: Records, tally: { records: number }): Records {
  for await (const batch of records) {
    tally.records += batch.length;
    yield batch;
  }
}
