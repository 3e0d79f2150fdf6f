import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectTo, notRunning, performAttached, TURN_INTERVAL } from '../attach/client.js';
import { dataDirectory } from '../attach/data-directory.js';
import type { Request } from '../attach/protocol.js';
import { hintsOf } from '../cli/input.js';
import { written } from '../output.js';
import { piecesOf } from './data.js';
import { GreenbarError, rethrow } from './error.js';
import type {
  AttachOptions,
  CommandResult,
  Data,
  FileEvent,
  Mail,
  Message,
  OpenOptions,
  SpooledFileRow,
  SubmitOptions,
} from './types.js';

interface OwnEngine {
  ports: Record<string, number>;
  close(): Promise<void>;
}

function resultOf<Row>(json: string): CommandResult<Row> {
  const { ok, messages, rows } = JSON.parse(json) as CommandResult<Row> & { ok: boolean };
  if (!ok) throw new GreenbarError(messages[0] as Message, messages.slice(1));
  return { messages, rows };
}

/** One site. Each call is a request of its own, with the checks and the audit trail of the command line. */
export class Greenbar {
  private readonly followers = new Set<Socket>();
  private isClosed = false;

  constructor(
    readonly directory: string,
    private readonly user?: string,
    private readonly engine?: OwnEngine,
  ) {}

  /** The ports that this process listens on, by protocol. */
  get ports(): Record<string, number> {
    return this.engine?.ports ?? {};
  }

  private async connect(): Promise<Socket> {
    const socket = this.isClosed ? undefined : await connectTo(this.directory);
    return socket ?? rethrow(notRunning(this.directory));
  }

  private async ask<Row>(request: Request, input?: AsyncIterable<Buffer>): Promise<CommandResult<Row>> {
    let json = '';
    const output = {
      async out(text: string) {
        json += text;
      },
      err() {},
    };
    await performAttached(await this.connect(), { ...request, user: this.user }, output, input).catch(rethrow);
    return resultOf(json);
  }

  /** Runs one command. An escape message is thrown as a `GreenbarError`. */
  run<Row = Record<string, unknown>>(command: string): Promise<CommandResult<Row>> {
    return this.ask({ kind: 'command', source: command, json: true });
  }

  /** Spools a report. When it resolves, the file is on disk. */
  async submit(data: Data, options: SubmitOptions = {}): Promise<SpooledFileRow> {
    const { outq, prtf, name, user, usrdta, formtype, hold, save } = options;
    const submission = { outq, prtf, name, user, usrdta, formtype, hold, save, hints: hintsOf(options) };
    const { rows } = await this.ask<SpooledFileRow>({ kind: 'submit', submission, json: true }, piecesOf(data));
    return rows[0] as SpooledFileRow;
  }

  /** When it resolves, the message is safe in the outbox. WRKSNTML shows how it fares, by that id. */
  async sendMail({
    to,
    cc = [],
    bcc = [],
    from,
    subject = '',
    text,
    html,
    attachments = [],
  }: Mail): Promise<{ id: number }> {
    const encoded = attachments.map(async ({ name, data }) => ({
      name,
      base64: (await buffer(piecesOf(data))).toString('base64'),
    }));
    const recipients = { to: [to].flat(), cc: [cc].flat(), bcc: [bcc].flat() };
    const mail = { ...recipients, from, subject, text, html, attachments: await Promise.all(encoded) };
    return (await this.ask<{ id: number }>({ kind: 'mail', mail, json: true })).rows[0] as { id: number };
  }

  /** The changes to spooled files from when this resolves, until the loop is left, `close` is called or the engine stops. */
  async events(): Promise<AsyncGenerator<FileEvent, void>> {
    const socket = await this.connect();
    const text = new PassThrough();
    const output = { out: (piece: string) => written(text, piece), err() {} };
    this.followers.add(socket);
    performAttached(socket, { kind: 'events', json: true, user: this.user }, output)
      .catch(() => {})
      .finally(() => {
        this.followers.delete(socket);
        text.end();
      });
    const lines = createInterface({ input: text })[Symbol.asyncIterator]();
    const { value: first } = await lines.next();
    if (first) resultOf(first);
    return (async function* () {
      try {
        for await (const line of lines) {
          if (line.startsWith('{"ok"')) resultOf(line);
          else yield JSON.parse(line) as FileEvent;
        }
      } finally {
        socket.destroy();
      }
    })();
  }

  /** Ends every `events` loop, and stops the engine if this process runs it. */
  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    for (const socket of this.followers) socket.destroy();
    await this.engine?.close();
  }
}

async function isServed(directory: string): Promise<boolean> {
  return (await connectTo(directory))?.destroy() !== undefined;
}

/** Attaches to the engine that is running on a data directory, and fails if there is none. */
export async function attach({ data, user }: AttachOptions = {}): Promise<Greenbar> {
  const directory = dataDirectory(data);
  return (await isServed(directory)) ? new Greenbar(directory, user) : rethrow(notRunning(directory));
}

/** Attaches if an engine is running there. Otherwise this process runs one, with its writers, until `close`. */
export async function open({ data, user, listen }: OpenOptions = {}): Promise<Greenbar> {
  const directory = dataDirectory(data);
  while (!(await isServed(directory))) {
    const { tryToServe } = await import('../server/serving.js');
    const engine = await tryToServe(directory, { ssh: 'off', lpd: 'off', ipp: 'off', ...listen }).catch(rethrow);
    if (engine) return new Greenbar(directory, user, engine);
    await sleep(TURN_INTERVAL);
  }
  return new Greenbar(directory, user);
}
