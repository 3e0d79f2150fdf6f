// A stream file's owner and public authority, as SFTP shows and sets them.
import { constants } from 'node:fs';
import type { Attributes, FileEntry } from 'ssh2';
import type { Entry } from '../../../engine/files/file-access.js';

const OTHERS = { '*EXCLUDE': 0o000, '*R': 0o044, '*RW': 0o066 };

function modeOf({ isFolder, publicAuthority }: Entry): number {
  const mode = 0o600 | OTHERS[publicAuthority];
  return isFolder ? constants.S_IFDIR | mode | ((mode & 0o444) >> 2) : constants.S_IFREG | mode;
}

/** Only the bits for "others" count, since there are no groups. */
export function authorityOf(mode: number): Entry['publicAuthority'] {
  if (!(mode & 0o004)) return '*EXCLUDE';
  return mode & 0o002 ? '*RW' : '*R';
}

export function attributesOf(entry: Entry): Attributes {
  const time = Math.floor(entry.changedAt / 1000);
  return { mode: modeOf(entry), uid: 0, gid: 0, size: entry.size, atime: time, mtime: time };
}

/** Clients take the owner's name from a line like that of `ls -l`. */
export function listed(entry: Entry): FileEntry {
  const mode = modeOf(entry);
  const bits = [...'rwxrwxrwx'].map((letter, index) => (mode & (0o400 >> index) ? letter : '-')).join('');
  const [, month, day, , time = ''] = new Date(entry.changedAt).toString().split(' ');
  const facts = [entry.owner.padEnd(10), 'greenbar', String(entry.size).padStart(10), month, day, time.slice(0, 5)];
  const longname = `${entry.isFolder ? 'd' : '-'}${bits} 1 ${facts.join(' ')} ${entry.name}`;
  return { filename: entry.name, longname, attrs: attributesOf(entry) };
}
