import type { Context } from '../../engine/cl/command.js';
import { Commands } from '../../engine/cl/commands.js';
import { Definitions } from '../../engine/cl/definitions/definitions.js';
import { runScript } from '../../engine/cl/script.js';
import { type Caller, Session } from '../../engine/cl/session.js';
import type { Sequence } from '../../engine/cl/views/view.js';
import { explain } from '../../engine/core/explain.js';
import type { Message } from '../../engine/core/messages.js';
import type { Site } from '../../engine/core/site.js';
import { printableJson } from '../../engine/core/text.js';
import { submit } from '../../engine/intake/submit.js';
import { sendProgramMail } from '../../engine/mail/program-mail.js';
import { SECURITY_OFFICER } from '../../engine/security/authority.js';
import { userProfiles } from '../../engine/security/profiles.js';
import { Receiving } from '../../engine/spool/receiving.js';
import { fileRow } from '../../engine/spool/spooled-file.js';
import type { Request } from '../attach/protocol.js';
import { failedJson, formatMessage, type Output } from '../output.js';
import { followEvents } from './events.js';

export interface Channel {
  output: Output;
  input?: AsyncIterable<Buffer>;
  signal: AbortSignal;
  /** Who has signed on. Without it, the caller is the local administrator. */
  caller?: Caller;
}

const WRITE_SIZE = 32 * 1024;

async function writeAll(pieces: Sequence<string>, { output, signal }: Channel): Promise<void> {
  let text = '';
  for await (const piece of pieces) {
    text += piece;
    if (text.length < WRITE_SIZE) continue;
    await output.out(text);
    text = '';
    signal.throwIfAborted();
    // A fast reader never makes the write wait, and others must get their turn all the same.
    await new Promise(setImmediate);
  }
  if (text) await output.out(text);
}

/** The rows are streamed, so that a list of any length costs no memory. */
async function* jsonOf(messages: readonly Message[], rows: Sequence<object>): AsyncGenerator<string> {
  yield `{"ok":true,"messages":${printableJson(messages)},"rows":[`;
  let separator = '';
  for await (const row of rows) {
    yield separator + printableJson(row);
    separator = ',';
  }
  yield ']}\n';
}

/** Does the work, and returns the rows for --json. Without --json it writes any view as text. */
async function rowsOf(request: Request, context: Context, channel: Channel): Promise<Sequence<object>> {
  const { site, session, say, signal } = context;
  if (request.kind === 'script') {
    await runScript(request.source, context, (view) => writeAll(view.text(), channel));
    return [];
  }
  if (request.kind === 'submit') {
    const file = await submit(session, channel.input ?? [], request.submission, signal, say);
    for (const message of site.use(Receiving).receiptFor(file)) say(message);
    return [fileRow(file)];
  }
  if (request.kind === 'mail') return [{ id: await sendProgramMail(session, request.mail, signal, say) }];
  if (request.kind === 'events') {
    await followEvents(session, channel.output, signal);
    return [];
  }
  const view = await site.use(Commands).run(request.source, context);
  if (view && !request.json) await writeAll(view.text(), channel);
  return view && request.json ? view.rows() : [];
}

function localCaller(site: Site, request: Request): Caller {
  const asked = request.user?.toUpperCase();
  return {
    via: 'local',
    user: asked === undefined ? SECURITY_OFFICER : site.use(Definitions).require(userProfiles, asked).name,
  };
}

/** Serves one request from a script, whichever way it came in, and returns its exit status. */
export async function handleRequest(site: Site, request: Request, channel: Channel): Promise<number> {
  const { output, signal } = channel;
  const isJson = request.json === true;
  const messages: Message[] = [];
  const say = (message: Message): void => (isJson ? void messages.push(message) : output.err(formatMessage(message)));
  let session: Session | undefined;
  let hasBegunJson = false;
  try {
    session = new Session(site, channel.caller ?? localCaller(site, request));
    const rows = await rowsOf(
      request,
      { site, session, signal, say, progress: (text) => output.progress?.(text) },
      channel,
    );
    hasBegunJson = true;
    if (isJson) await writeAll(jsonOf(messages, rows), channel);
    return 0;
  } catch (error) {
    const message = explain(error);
    if (isJson && !hasBegunJson) await output.out(failedJson(message, messages));
    output.err(formatMessage(message));
    return 1;
  } finally {
    session?.end();
  }
}
