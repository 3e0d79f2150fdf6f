import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { decode } from '#engine/core/ccsid/ccsid.js';
import { listening } from './ftp-server.ts';

const QUOTED = /^'([A-Z0-9$#@.-]{1,44})(?:\(([A-Z0-9$#@]{1,8})\))?'$/;
const DONE = '250 Transfer completed successfully.';

/** As z/OS sends them: the last record is marked only as the end of the file. */
function toBlocks(records) {
  const flagsOf = (index) => (index === records.length - 1 ? 0x40 : 0x80);
  const blocks = records.flatMap((data, index) => [Buffer.of(flagsOf(index), data.length >> 8, data.length), data]);
  return records.length > 0 ? Buffer.concat(blocks) : Buffer.of(0x40, 0, 0);
}

function fromBlocks(bytes) {
  const records = [];
  for (let at = 0; at + 3 <= bytes.length; at += 3 + bytes.readUInt16BE(at + 1)) {
    if (bytes[at] & 0x80) records.push(bytes.subarray(at + 3, at + 3 + bytes.readUInt16BE(at + 1)));
    if (bytes[at] & 0x40) return records;
  }
  return undefined;
}

/** Runs the one program that the stand-in knows, IDCAMS REPRO. A cluster's key is its first three bytes. */
function repro(jcl, catalog) {
  const [from, to] = [/IN DD DISP=SHR,DSN=(\S+)/.exec(jcl)[1], /OUT DD DSN=([^,]+)/.exec(jcl)[1]];
  const created = /RECFM=(\w+),LRECL=(\d+)/.exec(jcl);
  if (created) catalog[to] = { dsorg: 'PS', recfm: created[1], lrecl: Number(created[2]), records: [] };
  for (const record of catalog[from].records) {
    const index = catalog[to].records.findIndex((other) => !created && other.compare(record, 0, 3, 0, 3) === 0);
    if (index >= 0 && !jcl.includes('REPLACE')) return 'RC=0008';
    if (index >= 0) catalog[to].records[index] = record;
    else catalog[to].records.push(record);
  }
  return 'RC=0000';
}

/** One FTP session. Each method answers the command of its name. */
class Client {
  site = {};

  constructor(host, control) {
    this.host = host;
    this.control = control;
  }

  reply(text) {
    this.control.write(`${text.replaceAll('\n', '\r\n')}\r\n`);
  }

  /** The object that holds a name's data, and its key there. */
  place(argument) {
    const [, name, member] = QUOTED.exec(argument) ?? [];
    return member ? [this.host.catalog[name]?.members ?? {}, member] : [this.host.catalog, name];
  }

  async send(start, bytes, end) {
    this.reply(start);
    const socket = await this.data;
    await new Promise((resolve) => socket.resume().end(bytes).on('close', resolve));
    return end;
  }

  listing = (lines) =>
    this.send('125 List started OK', `${lines.join('\r\n')}\r\n`, '250 List completed successfully.');

  USER = () => '331 Send password please.';
  PASS = (password) => (password === 'sesame' ? '230 IBMUSER is logged on.' : '530 PASS command failed');
  SYST = () => '215 MVS is the operating system of this server. FTP Server is running on z/OS.';
  STRU = () => '250 Data structure is File';

  TYPE(type) {
    this.type = type;
    return '200 Representation type is set';
  }

  MODE(mode) {
    this.mode = mode;
    return '200 Data transfer mode is set';
  }

  SITE(argument) {
    Object.assign(this.site, Object.fromEntries(argument.split(' ').map((pair) => pair.split('='))));
    const complaint = argument.includes('UNIT=NOSUCH') ? '200-Invalid UNIT parameter. UNIT ignored.\n' : '';
    return `${complaint}200 SITE command was accepted`;
  }

  async EPSV() {
    let accept = (_socket) => {};
    this.data = new Promise((resolve) => {
      accept = resolve;
    });
    return `229 Entering Extended Passive Mode (|||${await listening(accept)}|)`;
  }

  CWD(argument) {
    this.folder = this.place(argument)[1];
    return `250 The working directory "${this.folder}" is a partitioned data set`;
  }

  NLST() {
    const members = Object.keys(this.host.catalog[this.folder].members).sort();
    return members.length > 0 ? this.listing(members) : '550 No members found.';
  }

  LIST(argument) {
    if (this.site.FILETYPE === 'JES') {
      const { ending } = this.host.jobs.find(({ id }) => id === argument);
      const state = ending ? `OUTPUT A        ${ending} 3 spool files` : 'ACTIVE A';
      return this.listing(['JOBNAME  JOBID    OWNER    STATUS CLASS', `IBMUSERX ${argument} IBMUSER  ${state}`]);
    }
    const found = this.host.catalog[this.place(argument)[1]];
    if (!found) return '550 No data sets found.';
    const { dsorg, recfm, lrecl } = found;
    const line = recfm
      ? `WRK001 3390   2026/06/15  1   15  ${recfm}  ${lrecl} 27920  ${dsorg} `
      : `${' '.repeat(51)}${dsorg}`;
    return this.listing(['Volume Unit    Referred Ext Used Recfm Lrecl BlkSz Dsorg Dsname', `${line} ${argument}`]);
  }

  MKD(argument) {
    const { RECFM, LRECL } = this.site;
    this.host.catalog[this.place(argument)[1]] = { dsorg: 'PO', recfm: RECFM, lrecl: Number(LRECL), members: {} };
    return `257 "${argument}" created.`;
  }

  RETR(argument) {
    const [holder, key] = this.place(argument);
    if (!holder[key]?.records || this.type + this.mode !== 'EB') return `550 Data set ${argument} not found`;
    const blocks = toBlocks(holder[key].records);
    const cut = 3 + (holder[key].records[0]?.length ?? 0);
    return this.send('125 Sending data set', this.host.fault === 'short' ? blocks.subarray(0, cut) : blocks, DONE);
  }

  submit(bytes) {
    const { host } = this;
    const cards = decode(bytes, 37).split('\x85').slice(0, -1);
    const jcl = cards.join('\n');
    if (!/^\/\/\S+ +JOB /.test(jcl) || this.mode !== 'S') return `250-It is known to JES as *UNKNOWN\n${DONE}`;
    const id = `JOB${String(host.jobs.length + 1).padStart(5, '0')}`;
    host.jobs.push({ id, cards, ending: jcl.includes('PGM=IDCAMS') ? repro(jcl, host.catalog) : host.jobEnding });
    return `250-It is known to JES as ${id}\n${DONE}`;
  }

  async STOR(argument) {
    this.reply('125 Storing data set');
    const bytes = await buffer(await this.data).catch(() => Buffer.alloc(0));
    if (this.site.FILETYPE === 'JES') return this.submit(bytes);
    const [holder, key] = this.place(argument);
    const records = this.type + this.mode === 'EB' && fromBlocks(bytes);
    if (!records) return '451 Transfer aborted';
    holder[key] = { dsorg: 'PS', recfm: this.site.RECFM, lrecl: Number(this.site.LRECL), records };
    this.host.onStored?.();
    if (this.host.fault === 'drop') this.control.destroy();
    return this.host.fault === 'truncate' ? '250 Transfer completed (data was truncated)' : DONE;
  }

  RNFR(argument) {
    this.renaming = this.place(argument);
    const [holder, key] = this.renaming;
    return holder[key]
      ? '350 RNFR accepted. Please supply new name for RNTO.'
      : `550 RNFR fails: ${key} does not exist.`;
  }

  RNTO(argument) {
    const [[holder, from], [, to]] = [this.renaming, this.place(argument)];
    if (holder[to]) return `550 Rename fails: ${to} already exists.`;
    if (this.host.fault === 'rename' && from.includes('PART')) return '550 Renaming attempt failed.';
    holder[to] = holder[from];
    delete holder[from];
    return `250 ${from} renamed to ${to}`;
  }

  DELE(argument) {
    const [holder, key] = this.place(argument);
    return holder[key] && delete holder[key] ? `250 ${key} deleted.` : `550 DELE fails: ${key} does not exist.`;
  }
}

/**
 * Stands in for z/OS's FTP server, with a catalog of data sets and JES. The password is sesame. Set `fault` to drop,
 * truncate, rename or short, and `jobEnding` to what the listing says of a job, or to nothing while it runs.
 */
export async function zos(catalog = {}) {
  const host = { catalog, jobs: [], heard: [], fault: '', jobEnding: 'RC=0000', port: 0 };
  host.port = await listening(async (control) => {
    const client = new Client(host, control.setNoDelay());
    client.reply('220 FTPD1 IBM FTP CS');
    for await (const line of createInterface({ input: control.pipe(new PassThrough()) })) {
      host.heard.push(line);
      const [, verb, argument] = /^(\S*) ?(.*)$/.exec(line);
      client.reply((await client[verb]?.(argument)) ?? '502 Command not implemented');
    }
  });
  return host;
}
