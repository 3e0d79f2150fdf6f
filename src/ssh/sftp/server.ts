import { posix } from 'node:path';
import ssh2, { type Attributes, type SFTPWrapper } from 'ssh2';
import type { Session } from '../../../engine/cl/session.js';
import { reasonOf } from '../../../engine/core/explain.js';
import { Failure } from '../../../engine/core/messages.js';
import { type Entry, FileAccess, notFound } from '../../../engine/files/file-access.js';
import { alreadyExists, StreamFiles } from '../../../engine/files/stream-files.js';
import { Audit } from '../../../engine/security/audit/audit.js';
import { attributesOf, authorityOf, listed } from './attributes.js';
import { OpenFile } from './open-file.js';

const { OPEN_MODE, STATUS_CODE } = ssh2.utils.sftp;
const STATUSES: Record<string, number> = { CPFA0A9: STATUS_CODE.NO_SUCH_FILE, CPFA09C: STATUS_CODE.PERMISSION_DENIED };
const MOST_HANDLES = 64;
const LONGEST_READ = 64 * 1024;
const NAMES_AT_A_TIME = 100;

/** Clients use ".." freely. It is resolved here, and cannot climb above the root. */
const absolute = (path: string): string => posix.resolve('/', path);

/** The stream files of one signed-on user. */
class SftpServer {
  private readonly handles = new Map<string, OpenFile | Generator<Entry>>();
  private readonly access: FileAccess;
  private lastHandle = 0;
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly session: Session,
    private readonly sftp: SFTPWrapper,
    private readonly onRequest: () => void,
  ) {
    this.access = session.use(FileAccess);
  }

  /** Requests are done in order, so that a close follows its writes. Work that returns a status is answered with it. */
  private answer(id: number, work: () => unknown): void {
    this.onRequest();
    this.turn = this.turn.then(work).then(
      (status) => (typeof status === 'number' ? this.sftp.status(id, status) : undefined),
      (error: unknown) => {
        const status = error instanceof Failure ? STATUSES[error.escape.id] : undefined;
        this.sftp.status(id, status ?? STATUS_CODE.FAILURE, reasonOf(error));
      },
    );
  }

  private audited(action: string, detail: string): number {
    const { site, user, caller } = this.session;
    site.use(Audit).record({ by: user, action, detail, origin: `sftp ${caller.address}` });
    return STATUS_CODE.OK;
  }

  private async keep(id: number, make: () => Promise<OpenFile> | Generator<Entry>): Promise<void> {
    if (this.handles.size >= MOST_HANDLES) throw new Error('Too many files are open.');
    const handle = String(++this.lastHandle);
    this.handles.set(handle, await make());
    this.sftp.handle(id, Buffer.from(handle));
  }

  private file(handle: Buffer): OpenFile {
    const file = this.handles.get(handle.toString());
    if (file instanceof OpenFile) return file;
    throw new Error('No such file is open.');
  }

  private open(path: string, flags: number): Promise<OpenFile> {
    const { session, access } = this;
    const files = session.site.use(StreamFiles);
    const isWriting = Boolean(flags & OPEN_MODE.WRITE);
    if (isWriting) files.authorize(session, path, 'write');
    const isNew = isWriting && Boolean(flags & OPEN_MODE.CREAT) && !files.exists(path);
    if (isNew && !access.entry(posix.dirname(path)).isFolder) throw notFound(path);
    // The mode that a client sends with a new file is ignored: an upload must not publish a payslip.
    const fresh = { path, name: posix.basename(path), isFolder: false, size: 0, changedAt: session.site.clock.now() };
    const entry: Entry = isNew ? { ...fresh, owner: session.user, publicAuthority: '*EXCLUDE' } : access.entry(path);
    if (entry.isFolder) throw new Error(`${path} is a folder.`);
    if (!isWriting) {
      this.audited('downloaded', path);
      return OpenFile.toRead(session, entry);
    }
    const mustBeNew = Boolean(flags & OPEN_MODE.EXCL);
    if (mustBeNew && !isNew) throw alreadyExists(path);
    const keepsContent = !isNew && !(flags & OPEN_MODE.TRUNC);
    return OpenFile.toWrite(session, entry, { keepsContent, mustBeNew, appends: Boolean(flags & OPEN_MODE.APPEND) });
  }

  private async close(handle: Buffer): Promise<number> {
    const opened = this.handles.get(handle.toString());
    if (!this.handles.delete(handle.toString())) throw new Error('No such file is open.');
    if (!(opened instanceof OpenFile)) return STATUS_CODE.OK;
    await opened.close();
    return opened.mode ? this.audited('uploaded', opened.entry.path) : STATUS_CODE.OK;
  }

  private readFolder(id: number, handle: Buffer): number | undefined {
    const entries = this.handles.get(handle.toString());
    if (!entries || entries instanceof OpenFile) throw new Error('No such folder is open.');
    const names = [];
    for (let next = entries.next(); !next.done; next = entries.next()) {
      if (names.push(listed(next.value)) === NAMES_AT_A_TIME) break;
    }
    return names.length === 0 ? STATUS_CODE.EOF : void this.sftp.name(id, names);
  }

  private setAttributes(path: string, { mode, size, uid }: Partial<Attributes>): number {
    // A file that is being uploaded has no name yet, and some clients set its times now.
    const isUpload = (opened: unknown): boolean => opened instanceof OpenFile && opened.entry.path === path;
    if ([...this.handles.values()].some(isUpload)) return STATUS_CODE.OK;
    if (size !== undefined || uid !== undefined) return STATUS_CODE.OP_UNSUPPORTED;
    this.access.entry(path);
    if (mode === undefined) return STATUS_CODE.OK;
    this.access.changeAuthority(path, authorityOf(mode));
    return this.audited('changed', `${path} ${authorityOf(mode)}`);
  }

  private remove(path: string, isFolder: boolean): number {
    if (this.access.entry(path).isFolder !== isFolder) throw new Error(`${path} is ${isFolder ? 'not ' : ''}a folder.`);
    this.access.remove(path);
    return this.audited('removed', path);
  }

  private servePaths(): void {
    const { sftp, access } = this;
    const stat = (id: number, path: string): void =>
      this.answer(id, () => void sftp.attrs(id, attributesOf(access.entry(absolute(path)))));
    sftp.on('STAT', stat).on('LSTAT', stat);
    sftp.on('REALPATH', (id, path) => {
      const name = { filename: absolute(path), longname: absolute(path), attrs: {} as Attributes };
      this.answer(id, () => void sftp.name(id, [name]));
    });
    sftp.on('SETSTAT', (id, path, attributes) => this.answer(id, () => this.setAttributes(absolute(path), attributes)));
    sftp.on('REMOVE', (id, path) => this.answer(id, () => this.remove(absolute(path), false)));
    sftp.on('RMDIR', (id, path) => this.answer(id, () => this.remove(absolute(path), true)));
    sftp.on('MKDIR', (id, path) =>
      this.answer(id, () => {
        access.makeFolder(absolute(path), '*EXCLUDE');
        return this.audited('created', absolute(path));
      }),
    );
    sftp.on('RENAME', (id, from, to) =>
      this.answer(id, () => {
        access.rename(absolute(from), absolute(to));
        return this.audited('renamed', `${absolute(from)} to ${absolute(to)}`);
      }),
    );
  }

  private serveHandles(): void {
    const { sftp, access } = this;
    const list = (path: string): Generator<Entry> => access.list(access.entry(absolute(path)).path);
    sftp.on('OPEN', (id, path, flags) => this.answer(id, () => this.keep(id, () => this.open(absolute(path), flags))));
    sftp.on('OPENDIR', (id, path) => this.answer(id, () => this.keep(id, () => list(path))));
    sftp.on('READDIR', (id, handle) => this.answer(id, () => this.readFolder(id, handle)));
    sftp.on('CLOSE', (id, handle) => this.answer(id, () => this.close(handle)));
    sftp.on('READ', (id, handle, offset, length) =>
      this.answer(id, async () => {
        const data = await this.file(handle).read(offset, Math.min(length, LONGEST_READ));
        return data.length === 0 ? STATUS_CODE.EOF : void sftp.data(id, data);
      }),
    );
    sftp.on('WRITE', (id, handle, offset, data) =>
      this.answer(id, async () => {
        await this.file(handle).write(offset, data);
        return STATUS_CODE.OK;
      }),
    );
    sftp.on('FSTAT', (id, handle) =>
      this.answer(id, async () => {
        const file = this.file(handle);
        sftp.attrs(id, attributesOf({ ...file.entry, size: await file.size() }));
      }),
    );
    sftp.on('FSETSTAT', (id, handle, { size }) =>
      this.answer(id, async () => {
        if (size !== undefined) await this.file(handle).truncate(size);
        return STATUS_CODE.OK;
      }),
    );
  }

  async serve(ended: Promise<void>): Promise<void> {
    this.servePaths();
    this.serveHandles();
    await ended;
    this.sftp.removeAllListeners('OPEN').removeAllListeners('CLOSE');
    await this.turn;
    for (const opened of this.handles.values()) if (opened instanceof OpenFile) await opened.abandon();
  }
}

interface SftpInternals {
  outgoing: { id: number; state: string };
  _protocol: { exitStatus(channel: number, status: number): void };
}

/** scp fails unless the channel ends with a status, and ssh2 has no public way to send one for SFTP. */
function sendExitStatus(sftp: SFTPWrapper): void {
  const { outgoing, _protocol: protocol } = sftp as unknown as SftpInternals;
  if (outgoing.state === 'open') protocol.exitStatus(outgoing.id, 0);
}

/** Serves SFTP until the client leaves or `signal` is aborted. An upload that was not closed by then leaves nothing. */
export async function serveSftp(
  session: Session,
  sftp: SFTPWrapper,
  signal: AbortSignal,
  onRequest: () => void,
): Promise<void> {
  const ended = new Promise<void>((resolve) => {
    for (const event of ['end', 'close', 'error']) sftp.on(event, () => resolve());
    signal.addEventListener('abort', () => resolve());
  });
  await new SftpServer(session, sftp, onRequest).serve(ended);
  if (!signal.aborted) sendExitStatus(sftp);
  sftp.end();
}
