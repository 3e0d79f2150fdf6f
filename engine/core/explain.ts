import { log } from './log.js';
import { Failure, type Message } from './messages.js';

const REASONS: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EEXIST: 'a file of that name is in the way',
  ENAMETOOLONG: 'the name is too long',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EADDRINUSE: 'the port is in use',
  EADDRNOTAVAIL: 'this machine has no such address',
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was reset',
  EPIPE: 'the connection was closed',
  ETIMEDOUT: 'there was no answer',
  EHOSTUNREACH: 'the host cannot be reached',
  ENETUNREACH: 'the network cannot be reached',
  ENOTFOUND: 'the host name is unknown',
  EAI_AGAIN: 'the host name cannot be looked up',
  SQLITE_FULL: 'the disk is full',
  SQLITE_READONLY: 'the database is read-only',
  SQLITE_CANTOPEN: 'the database cannot be opened',
  SQLITE_NOTADB: 'the database file is damaged',
  SQLITE_CORRUPT: 'the database file is damaged',
};

export function codeOf(error: unknown): string | undefined {
  const code = error instanceof Error && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** Why a system call failed, in words that can follow a colon. */
export function reasonOf(error: unknown): string {
  return REASONS[codeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

export function isDiskFull(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT', 'SQLITE_FULL', 'SQLITE_IOERR_SHMSIZE'].includes(codeOf(error) ?? '');
}

export function diskFull(): Failure {
  return new Failure('GBR0002', 'The disk is full, so nothing was stored.', {
    cause: 'There is no room left for the data.',
    remedy: 'Delete spooled files or free space on the disk, then try again.',
  });
}

export function cancelled(): Failure {
  return new Failure('GBR0003', 'The request was cancelled.', {
    cause: 'It was stopped before it had finished.',
    remedy: 'Run it again if it is still wanted.',
  });
}

/** Turns anything thrown into a failure that a person can read. Only the log gets a stack trace. */
export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (isDiskFull(error)) return diskFull();
  if (error instanceof Error && error.name === 'AbortError') return cancelled();
  if (codeOf(error)) {
    return new Failure('GBR0004', `The request failed: ${reasonOf(error)}.`, {
      cause: `The system reported ${codeOf(error)}.`,
      remedy: 'Put that right, then try again.',
    });
  }
  log.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  return new Failure('GBR0001', `Internal error: ${reasonOf(error)}.`, {
    cause: 'This is a fault in Greenbar.',
    remedy: "Report it, with the details from the server's log.",
  });
}

export function explain(error: unknown): Message {
  return asFailure(error).escape;
}
