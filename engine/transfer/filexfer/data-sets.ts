import { randomInt } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { posix } from 'node:path';
import { Failure } from '../../core/messages.js';
import type { FtpConnection } from '../ftp.js';
import { isMvsName, LONGEST_DATA_SET_NAME } from '../mvs-names.js';
import { blockMode, type Framing, flatFile, type Layout } from './records.js';

export interface Place {
  dataSet: string;
  member?: string;
}

export interface Catalogued {
  /** DSORG. Absent, like the layout, where the listing does not tell, as for a migrated data set. */
  organization?: string;
  layout?: Layout;
}

export const nameOf = ({ dataSet, member }: Place): string => (member ? `${dataSet}(${member})` : dataSet);

/** A name beside another, under as many of its qualifiers as fit, so that the same RACF profile is likely to cover it. */
export function beside({ dataSet, member }: Place, purpose: 'PART' | 'PREV' | 'WORK'): Place {
  const own =
    purpose +
    randomInt(36 ** 3, 36 ** 4)
      .toString(36)
      .toUpperCase();
  if (member) return { dataSet, member: own };
  const qualifiers = dataSet.split('.');
  while ([...qualifiers, own].join('.').length > LONGEST_DATA_SET_NAME) qualifiers.pop();
  return { dataSet: [...qualifiers, own].join('.') };
}

export async function* chunksOf(file: FileHandle): AsyncGenerator<Buffer> {
  for (let position = 0; ; ) {
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(64 * 1024), position });
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** The end of a line of z/OS's listing: Recfm, Lrecl, BlkSz, Dsorg and Dsname. */
const ATTRIBUTES = /\s([FVU][A-Z]*)\s+(\d+)\s+\d+\s+(PS|PO)\S*\s+\S+\s*$/;

function cataloguedIn(line: string): Catalogued {
  const [, format, length, organization] = ATTRIBUTES.exec(line) ?? [];
  if (!format) return { organization: /\s(VSAM|VS|GDG)\s/.exec(line)?.[1] };
  return { organization, layout: format.startsWith('U') ? undefined : { format, length: Number(length) } };
}

/**
 * The data sets of one host. A server that is not z/OS, such as a gateway in front of one, has a data set as a file
 * of its name, and a partitioned one as a folder.
 */
export class DataSets {
  private constructor(
    readonly connection: FtpConnection,
    readonly isZos: boolean,
  ) {}

  static async on(connection: FtpConnection): Promise<DataSets> {
    const system = await connection.ask('SYST', 'ask for the kind of system');
    return new DataSets(connection, /\bMVS\b|z\/OS/.test(system));
  }

  private remote(place: Place): string {
    return this.isZos ? `'${nameOf(place)}'` : posix.join(place.dataSet, place.member ?? '');
  }

  /** With `records`, z/OS translates nothing, and keeps each record apart. */
  async carry(what: 'records' | 'listings' | 'cards'): Promise<void> {
    const onZos = { records: ['TYPE E', 'MODE B'], listings: ['TYPE A', 'MODE S'], cards: ['TYPE E', 'MODE S'] };
    for (const command of this.isZos ? onZos[what] : ['TYPE I']) await this.connection.ask(command, `set ${command}`);
  }

  /** @compat z/OS answers 200 even when it ignores a parameter, and says so only in the text. */
  async set(parameters: readonly string[]): Promise<void> {
    if (!this.isZos) return;
    const reply = await this.connection.ask(`SITE ${parameters.join(' ')}`, `set ${parameters.join(' ')}`);
    const complaint = reply.split('\n').find((line) => /unrecognized|ignored|invalid/i.test(line));
    if (!complaint) return;
    throw new Failure('GBR4006', `${this.connection.host.name} does not take a setting: ${complaint.trim()}`, {
      cause: `Greenbar sent SITE ${parameters.join(' ')}.`,
      remedy: 'Correct the value. For JES settings, the server needs JESINTERFACELEVEL 2.',
    });
  }

  framing(layout: () => Layout): Framing {
    return this.isZos ? blockMode : flatFile(layout());
  }

  async find(dataSet: string, isPartitioned = false): Promise<Catalogued | undefined> {
    const { connection } = this;
    await this.carry('listings');
    if (this.isZos) {
      const lines = await connection.list('LIST', this.remote({ dataSet }));
      const line = lines.find((each) => !/^Volume\s+Unit/.test(each));
      return line === undefined ? undefined : cataloguedIn(line);
    }
    if (isPartitioned) return (await connection.list('NLST', dataSet)).length > 0 ? {} : undefined;
    return (await connection.accepts(`SIZE ${dataSet}`, `look for ${dataSet}`)) ? {} : undefined;
  }

  async members(dataSet: string): Promise<string[]> {
    await this.carry('listings');
    if (this.isZos) await this.connection.ask(`CWD ${this.remote({ dataSet })}`, `open ${dataSet}`);
    const lines = await this.connection.list('NLST', this.isZos ? '' : dataSet);
    // These names become paths here, so the host is not taken at its word.
    return lines.map((line) => posix.basename(line.trim())).filter(isMvsName);
  }

  async has({ dataSet, member }: Place): Promise<boolean> {
    return member ? (await this.members(dataSet)).includes(member) : (await this.find(dataSet)) !== undefined;
  }

  async createPartitioned(dataSet: string): Promise<void> {
    const command = `MKD ${this.remote({ dataSet })}`;
    // Elsewhere an empty folder cannot be told from none, so it may be there already.
    if (this.isZos) await this.connection.ask(command, `create ${dataSet}`);
    else await this.connection.accepts(command, `create ${dataSet}`);
  }

  async download(place: Place, file: FileHandle): Promise<void> {
    await this.carry('records');
    await this.connection.download(this.remote(place), file);
  }

  /** `shown` is the name that the user knows it by. */
  async upload(file: FileHandle, place: Place, shown: string): Promise<void> {
    await this.carry('records');
    const reply = await this.connection.upload(chunksOf(file), this.remote(place), `store ${shown}`);
    // @compat z/OS calls a transfer complete even when it has cut records short.
    if (!/truncated/i.test(reply)) return;
    throw new Failure('GBR4007', `${shown} not stored: the host cut its records short.`, {
      cause: 'It gave the data set a shorter record length than was asked for.',
      remedy: 'Check LRECL, and the data class that the host gives to that name.',
    });
  }

  async rename(from: Place, to: Place): Promise<void> {
    const what = `rename ${nameOf(from)} to ${nameOf(to)}`;
    await this.connection.ask(`RNFR ${this.remote(from)}`, what);
    await this.connection.ask(`RNTO ${this.remote(to)}`, what);
  }

  /** Whether it was deleted. */
  remove(place: Place): Promise<boolean> {
    return this.connection.accepts(`DELE ${this.remote(place)}`, `delete ${nameOf(place)}`);
  }
}
