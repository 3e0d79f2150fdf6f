import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { posix } from 'node:path';
import type { Client, FileEntryWithStats, SFTPWrapper, Stats } from 'ssh2';
import type { Bytes } from '../../core/atomic-file.js';
import { batched } from '../../core/bytes.js';
import { Failure } from '../../core/messages.js';
import type { RangedFile } from '../../core/zip-reader.js';
import { fingerprintOf } from '../../security/public-keys.js';
import { ABANDONED_AFTER, isPartial, type SftpAddress, type Volume } from './volume.js';

/** Every server takes packets of this size. */
const PACKET = 32 * 1024;
const PACKETS_IN_FLIGHT = 32;
const LONGEST_WAIT = 120_000;
const NO_SUCH_FILE = 2;
/** Version 3 of the protocol has no status for a full disk. */
const GENERAL_FAILURE = 4;

const statusOf = (error: unknown): unknown => (error as { code?: unknown }).code;

function unknownHost({ name, host, hostKey }: SftpAddress, offered: string): Failure {
  return new Failure('GBR3305', `Volume ${name} cannot be used: ${host} has the key ${offered}.`, {
    cause: hostKey ? `The volume expects ${hostKey}, so this may be another machine.` : 'The volume has no HOSTKEY.',
    remedy: `If ssh-keygen -l shows that key on the server, accept it: CHGVOL ${name} HOSTKEY('${offered}').`,
  });
}

function packetsOf(length: number): number[] {
  return Array.from({ length: Math.ceil(length / PACKET) }, (_, index) => index * PACKET);
}

export class SftpVolume implements Volume {
  private readonly waiting = new Set<(error: Error) => void>();
  private isClosed = false;

  private constructor(
    private readonly client: Client,
    private readonly sftp: SFTPWrapper,
    private readonly root: string,
  ) {
    // The library never answers a request that is made after the connection has gone.
    const abandon = (): void => {
      this.isClosed = true;
      for (const reject of this.waiting) reject(new Error('the connection was closed'));
    };
    client.on('close', abandon);
    sftp.on('close', abandon).on('error', abandon);
  }

  static async open(address: SftpAddress): Promise<Volume> {
    const { host, port, user, password, keyFile, hostKey, path } = address;
    const client = new (await import('ssh2')).default.Client();
    const privateKey = keyFile === undefined ? undefined : await readFile(keyFile);
    try {
      const sftp = await new Promise<SFTPWrapper>((resolve, reject) => {
        const hostVerifier = (key: Buffer): boolean => {
          if (fingerprintOf(key) !== hostKey) reject(unknownHost(address, fingerprintOf(key)));
          return fingerprintOf(key) === hostKey;
        };
        setTimeout(() => reject(new Error('there was no answer')), LONGEST_WAIT).unref();
        client.on('error', reject).on('close', () => reject(new Error('the connection was closed')));
        client.on('ready', () => client.sftp((error, channel) => (error ? reject(error) : resolve(channel))));
        const credentials = privateKey ? { privateKey, passphrase: password } : { password, tryKeyboard: true };
        // A server that leaves passwords to PAM asks for one in this way only.
        client.on('keyboard-interactive', (_name, _instructions, _language, prompts, answer) =>
          answer(prompts.map(({ echo }) => (echo ? '' : (password ?? '')))),
        );
        client.connect({ host, port, username: user, hostVerifier, keepaliveInterval: 15_000, ...credentials });
        client.setNoDelay(true);
      });
      const volume = new SftpVolume(client, sftp, path);
      if (!(await volume.stat(path))?.isDirectory()) throw new Error(`${host} has no folder ${path}`);
      return volume;
    } catch (error) {
      client.destroy();
      throw error;
    }
  }

  private ask<Value = void>(send: (done: (error?: Error | null, value?: Value) => void) => void): Promise<Value> {
    if (this.isClosed) return Promise.reject(new Error('the connection was closed'));
    let stopWaiting = (): void => {};
    const answer = new Promise<Value>((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error('there was no answer')), LONGEST_WAIT);
      this.waiting.add(reject);
      stopWaiting = () => {
        clearTimeout(timer);
        this.waiting.delete(reject);
      };
      send((error, value) => (error ? reject(error) : resolve(value as Value)));
    });
    return answer.finally(stopWaiting);
  }

  private async unlessMissing<Value>(answer: Promise<Value>): Promise<Value | undefined> {
    return answer.catch((error: unknown) => (statusOf(error) === NO_SUCH_FILE ? undefined : Promise.reject(error)));
  }

  /** For OpenSSH's extensions, which other servers may lack. Says whether it was done. */
  private async ifSupported(answer: Promise<void>): Promise<boolean> {
    const lacksIt = (error: Error): boolean => /does not support/.test(error.message);
    return answer.then(
      () => true,
      (error: Error) => (lacksIt(error) ? false : Promise.reject(error)),
    );
  }

  private stat(remote: string): Promise<Stats | undefined> {
    return this.unlessMissing(this.ask<Stats>((done) => this.sftp.stat(remote, done)));
  }

  private entriesOf(remote: string): Promise<FileEntryWithStats[]> {
    return this.ask<FileEntryWithStats[]>((done) => this.sftp.readdir(remote, done));
  }

  private async prepareFolder(below: string): Promise<void> {
    let folder = this.root;
    for (const part of below.split('/').filter((name) => name !== '.')) {
      folder = posix.join(folder, part);
      if (!(await this.stat(folder))) await this.ask((done) => this.sftp.mkdir(folder, { mode: 0o700 }, done));
    }
    for (const { filename, attrs } of await this.entriesOf(folder)) {
      const isAbandoned = isPartial(filename) && Date.now() - attrs.mtime * 1000 > ABANDONED_AFTER;
      if (isAbandoned) await this.remove(posix.join(below, filename));
    }
  }

  private async send(handle: Buffer, bytes: Bytes): Promise<void> {
    let position = 0;
    for await (const batch of batched(bytes, PACKET * PACKETS_IN_FLIGHT)) {
      const writes = packetsOf(batch.length).map((start) => {
        const length = Math.min(PACKET, batch.length - start);
        return this.ask((done) => this.sftp.write(handle, batch, start, length, position + start, done));
      });
      await Promise.all(writes).catch((error: unknown) => {
        throw statusOf(error) === GENERAL_FAILURE ? new Error('the server could not write, and may be full') : error;
      });
      position += batch.length;
    }
    await this.ifSupported(this.ask((done) => this.sftp.ext_openssh_fsync(handle, done)));
  }

  async write(path: string, bytes: Bytes): Promise<void> {
    await this.prepareFolder(posix.dirname(path));
    const partial = posix.join(posix.dirname(path), `.greenbar-${randomBytes(8).toString('hex')}.partial`);
    const remote = posix.join(this.root, partial);
    const handle = await this.ask<Buffer>((done) => this.sftp.open(remote, 'wx', { mode: 0o600 }, done));
    try {
      await this.send(handle, bytes);
      await this.ask((done) => this.sftp.close(handle, done));
      // The protocol's own rename refuses to replace a file.
      await this.ask((done) => this.sftp.rename(remote, posix.join(this.root, path), done));
    } catch (error) {
      await this.remove(partial).catch(() => {});
      throw error;
    }
  }

  /** A server may give fewer bytes than were asked for. */
  private async fill(handle: Buffer, bytes: Buffer, position: number): Promise<void> {
    for (let filled = 0; filled < bytes.length; ) {
      const count = await this.ask<number>((done) =>
        this.sftp.read(handle, bytes, filled, bytes.length - filled, position + filled, done),
      );
      if (!count) throw new Error('the file became shorter while it was read');
      filled += count;
    }
  }

  async open(path: string): Promise<RangedFile | undefined> {
    const remote = posix.join(this.root, path);
    const handle = await this.unlessMissing(this.ask<Buffer>((done) => this.sftp.open(remote, 'r', done)));
    if (!handle) return undefined;
    const { size } = await this.ask<Stats>((done) => this.sftp.fstat(handle, done));
    const read = async (offset: number, length: number): Promise<Buffer> => {
      const bytes = Buffer.allocUnsafe(length);
      const starts = packetsOf(length);
      while (starts.length > 0) {
        const next = starts.splice(0, PACKETS_IN_FLIGHT);
        await Promise.all(
          next.map((start) => this.fill(handle, bytes.subarray(start, start + PACKET), offset + start)),
        );
      }
      return bytes;
    };
    return { size, read, close: () => this.ask((done) => this.sftp.close(handle, done)).catch(() => {}) };
  }

  async rename(from: string, to: string): Promise<void> {
    const [source, target] = [posix.join(this.root, from), posix.join(this.root, to)];
    if (await this.ifSupported(this.ask((done) => this.sftp.ext_openssh_rename(source, target, done)))) return;
    await this.remove(to);
    await this.ask((done) => this.sftp.rename(source, target, done));
  }

  async remove(path: string): Promise<void> {
    await this.unlessMissing(this.ask((done) => this.sftp.unlink(posix.join(this.root, path), done)));
  }

  async *list(below = ''): AsyncGenerator<string> {
    for (const { filename, attrs } of await this.entriesOf(posix.join(this.root, below))) {
      const path = posix.join(below, filename);
      if (attrs.isDirectory() && path !== 'lost+found') yield* this.list(path);
      else if (attrs.isFile() && !isPartial(filename)) yield path;
    }
  }

  close(): void {
    this.client.end();
  }
}
