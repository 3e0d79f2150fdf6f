import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import Sqlite from 'better-sqlite3';
import { attach } from '#src/index.js';

const PROGRAM = fileURLToPath(import.meta.resolve('#src/main.js'));
const NEXT_RELEASE = new URL('next-release.mjs', import.meta.url).href;
export const SERVE = ['serve', '--ssh', '0', '--lpd', '0', '--ipp', '0'];
/** It only ends a round that is stuck. */
const PATIENCE = 180_000;

/** The built program on one data directory, seen from outside. */
export class Site {
  /** How many upgrades the program is ahead of this release. */
  upgrades = 0;
  ports = {};
  log = '';
  #reader;

  constructor(directory) {
    this.directory = directory;
  }

  /** Returns the lines of its standard output. */
  launch(args) {
    const preload = this.upgrades > 0 ? ['--import', `${NEXT_RELEASE}?upgrades=${this.upgrades}`] : [];
    const line = ['--max-old-space-size=512', ...preload, PROGRAM, '--data', this.directory, ...args];
    this.child = spawn(process.execPath, line, { stdio: ['ignore', 'pipe', 'pipe'] });
    this.ended = once(this.child, 'close');
    this.child.stderr.on('data', (text) => {
      this.log += text;
    });
    return createInterface({ input: this.child.stdout });
  }

  get isRunning() {
    return this.child !== undefined && !this.child.killed && this.child.exitCode === null && !this.child.signalCode;
  }

  async start() {
    for await (const line of this.launch(SERVE)) {
      if (!line.startsWith('greenbar ready')) continue;
      for (const [, name, port] of line.matchAll(/(\w+)=(\d+)/g)) this.ports[name] = Number(port);
      this.client = await attach({ data: this.directory });
      this.child.stdout.resume();
      return;
    }
    await this.ended;
    assert.fail(`The site does not start: ${this.log.slice(-500)}`);
  }

  /** Only ever a live child of this process: a failed spawn has no id, and 0 or less would name a whole group. */
  kill(signal = 'SIGKILL') {
    if (this.isRunning && Number.isInteger(this.child.pid) && this.child.pid > 0) this.child.kill(signal);
  }

  async stop(signal) {
    this.kill(signal);
    await this.ended;
    this.stopReading();
  }

  async cl(command) {
    try {
      return (await this.client.run(command)).rows;
    } catch (error) {
      throw new Error(`${command}: ${error.id} ${error.message} ${error.cause ?? ''}`);
    }
  }

  /** For waiting, and for telling where a kill fell. What is judged is asked for by commands. */
  count(rows) {
    const path = join(this.directory, 'greenbar.db');
    if (!existsSync(path)) return 0;
    this.#reader ??= new Sqlite(path, { readonly: true });
    return this.#reader.prepare(`SELECT count(*) FROM ${rows}`).pluck().get();
  }

  /** With no connection left, the next start has to recover the write-ahead log itself. */
  stopReading() {
    this.#reader?.close();
    this.#reader = undefined;
  }

  async until(what, isReached) {
    const deadline = Date.now() + PATIENCE;
    for (let pause = 2; ; pause = Math.min(pause + 1, 40)) {
      assert(this.isRunning, `The program ended before ${what}`);
      if (await isReached()) return;
      assert(Date.now() < deadline, `It never came about that ${what}`);
      await sleep(pause);
    }
  }

  async submit(document, outq) {
    document.id = (await this.client.submit(document.bytes, { outq, name: document.name })).id;
    document.isAcknowledged = true;
  }

  files(queue) {
    return this.cl(`WRKOUTQ ${queue}`);
  }

  /** The bytes of a file as they arrived or, with *NONE, its text. */
  async read({ id }, form = '*ASIS') {
    await this.cl(`CPYSPLF ID(${id}) TOSTMF('/copy') WSCST(${form}) STMFOPT(*REPLACE)`);
    return readFileSync(join(this.directory, 'ifs/copy'));
  }

  async readAll(files, form = '*ASIS') {
    const copies = [];
    for (const file of files) copies.push(await this.read(file, form));
    return copies;
  }

  /** Reads the files of a queue, and clears it. */
  async take(queue, form = '*ASIS') {
    const copies = await this.readAll(await this.files(queue), form);
    await this.cl(`CLROUTQ ${queue}`);
    return copies;
  }

  /** Nothing may be damaged, and nothing may need repair. */
  async assertSound() {
    const findings = await this.cl('RCTSPORQ REPAIR(*NO)').catch(async (error) => [
      error.message,
      ...(await this.cl('DSPSPORQ')),
    ]);
    assert(findings.length === 0, `RCTSPORQ finds ${JSON.stringify(findings)}`);
  }
}
