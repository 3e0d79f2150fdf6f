import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type { Context } from '../../cl/command.js';
import { formatDateTime } from '../../core/dates.js';
import { completion, counted, Failure, type Message } from '../../core/messages.js';
import { printable } from '../../core/text.js';
import { alreadyExists, StreamFiles } from '../../files/stream-files.js';
import { CurrentJob } from '../../jobs/current-job.js';
import type { TableSettings } from '../../render/tables/settings.js';
import { FtpConnection, type SignOn } from '../../transfer/ftp.js';
import { typeOfPath } from '../tables/output.js';
import { TableRun } from '../tables/task.js';
import type { BatchEntry } from './batch-list.js';
import { dataSetOf, workbookPath } from './names.js';

export interface QmfOptions {
  /** Absent when the reports are stream files. */
  signOn?: SignOn;
  folder: string;
  replace: boolean;
  ccsid?: number;
  settings: TableSettings;
}

export async function openStreamFile({ site, session }: Context, path: string, keyword: string): Promise<FileHandle> {
  const files = site.use(StreamFiles);
  files.authorize(session, path, 'read');
  const file = await open(files.hostPath(path), constants.O_RDONLY | constants.O_NOFOLLOW).catch(() => undefined);
  if (file && (await file.stat()).isFile()) return file;
  await file?.close();
  throw new Failure('CPFA0A9', `Stream file ${path} not found.`, {
    cause: 'There is no file at that path under ifs/ in the data directory.',
    remedy: 'WRKLNK lists the files. To fetch a report from a mainframe, give HOST.',
    keyword,
  });
}

/** Converts QMF reports one after another, over one connection, and keeps a log of each step. */
export class QmfRun {
  readonly log: string[] = [];
  private connection: FtpConnection | undefined;

  constructor(
    private readonly options: QmfOptions,
    private readonly context: Context,
  ) {}

  note(text: string): void {
    this.log.push(`${formatDateTime(this.context.site.clock.now())} - ${printable(text)}\n`);
    this.context.progress(text);
  }

  readonly say = (message: Message): void => {
    this.note(`${message.id} ${message.text}`);
    this.context.say(message);
  };

  /** Signs on unless that has been done. A batch stops if this fails, so that a wrong password is tried once. */
  async connect(): Promise<void> {
    const { signOn } = this.options;
    if (!signOn || (this.connection && !this.connection.isClosed)) return;
    this.close();
    this.note(`Signing on to ${signOn.host}`);
    this.connection = await FtpConnection.open(this.context.session, signOn, this.context.signal);
  }

  private async fetch(report: string): Promise<FileHandle> {
    const { connection, context } = this;
    const name = connection ? dataSetOf(report, connection.user) : report;
    this.note(`Reading ${name}`);
    if (!connection) return openStreamFile(context, report, 'FROMFILE');
    const file = await context.site.use(StreamFiles).scratchFile();
    try {
      await connection.download(name, file);
      return file;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  async convert({ report, workbook, isFormatted }: BatchEntry): Promise<void> {
    const { site, session } = this.context;
    const { folder, replace, ccsid } = this.options;
    const now = session.use(CurrentJob).now();
    const files = site.use(StreamFiles);
    const path = files.normalise(workbookPath(folder, workbook, report, now));
    files.authorize(session, path, 'write');
    if (!replace && files.exists(path)) throw alreadyExists(path);
    const file = await this.fetch(report);
    try {
      this.note(`Writing ${path}`);
      const settings: TableSettings = { ...this.options.settings, now, look: isFormatted ? 'qmf' : 'plain' };
      const request = {
        source: { descriptor: file.fd, ccsid },
        type: typeOfPath(path, 'TOFILE'),
        settings,
        title: report,
      };
      const run = new TableRun(request, (await file.stat()).size, { ...this.context, say: this.say });
      await files.write(path, run.bytes(), { owner: session.user, replace });
      this.say(completion('GBR3000', `${counted(run.summary.rows, 'row')} written to ${path}.`));
    } finally {
      await file.close();
    }
  }

  close(): void {
    this.connection?.close();
  }
}
