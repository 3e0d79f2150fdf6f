import type { Session as Channel, ServerChannel } from 'ssh2';
import { type Caller, Session } from '../../engine/cl/session.js';
import { Topic } from '../../engine/core/events.js';
import { explain, reasonOf } from '../../engine/core/explain.js';
import { log } from '../../engine/core/log.js';
import type { Site } from '../../engine/core/site.js';
import { SUBSYSTEM } from '../../engine/writers/remote/sites/protocol.js';
import { receiveFromSite } from '../../engine/writers/remote/sites/receiver.js';
import type { Size } from '../../screens/terminal/terminal.js';
import { formatMessage, type Output, written } from '../output.js';
import { Attendance } from '../server/attendance.js';
import { handleRequest } from '../server/handle-request.js';
import { serveSftp } from './sftp/server.js';
import type { Usage } from './usage.js';

const NO_TERMINAL = "The green screen needs a terminal: use ssh -t. Or give a command, as in ssh HOST 'WRKOUTQ'.\n";
const JSON_FLAG = /^\s*--json\s+|\s+--json\s*$/;

/** One SSH channel: the green screen, or one command. There is no shell behind it. */
export function serveChannel(
  site: Site,
  channel: Channel,
  caller: Caller,
  disconnected: AbortSignal,
  usage: Usage,
): void {
  const resized = new Topic<Size>();
  let size: Size | undefined;
  let hasColour = true;

  const run = (stream: ServerChannel, work: (output: Output, signal: AbortSignal) => Promise<number>): void => {
    const gone = new AbortController();
    const abort = (): void => gone.abort();
    const causes = [disconnected, site.stopping];
    for (const cause of causes) cause.addEventListener('abort', abort);
    channel.on('close', abort);
    stream.on('error', abort);
    const lineEnds = (text: string): string => (size ? text.replaceAll('\n', '\r\n') : text);
    // ssh2 never calls back for a write that is waiting when the connection goes.
    const stopped = new Promise<void>((resolve) => gone.signal.addEventListener('abort', () => resolve()));
    const output: Output = {
      out: (text) => Promise.race([written(stream, lineEnds(text)), stopped]),
      err: (text) => void stream.stderr.write(lineEnds(text)),
    };
    site.background('SSH', () =>
      site.use(Attendance).during(async () => {
        const status = await usage.during(work(output, gone.signal)).catch((error: unknown) => {
          output.err(formatMessage(explain(error)));
          return 1;
        });
        for (const cause of causes) cause.removeEventListener('abort', abort);
        stream.exit(status);
        stream.end();
      }),
    );
  };

  channel.on('pty', (accept, _reject, { cols, rows }) => {
    size = { columns: cols, rows };
    accept?.();
  });
  channel.on('window-change', (accept, _reject, { cols, rows }) => {
    size &&= { columns: cols, rows };
    resized.announce({ columns: cols, rows });
    accept?.();
  });
  channel.on('env', (accept, _reject, { key, val }) => {
    if (key === 'NO_COLOR' && val) hasColour = false;
    accept?.();
  });
  channel.on('exec', (accept, _reject, { command }) => {
    const request = { kind: 'command' as const, source: command.replace(JSON_FLAG, ''), json: JSON_FLAG.test(command) };
    run(accept().resume(), (output, signal) => handleRequest(site, request, { output, signal, caller }));
  });
  const serveSubsystem = (name: string, work: (session: Session, signal: AbortSignal) => Promise<unknown>): void => {
    const session = new Session(site, caller);
    const signal = AbortSignal.any([disconnected, site.stopping]);
    site.background(name, () => site.use(Attendance).during(() => work(session, signal).finally(() => session.end())));
  };
  channel.on('sftp', (accept) => {
    const sftp = accept();
    serveSubsystem('SFTP', (session, signal) => serveSftp(session, sftp, signal, usage.inactivity.touch));
  });
  channel.on('subsystem', (accept, reject, { name }) => {
    if (name !== SUBSYSTEM) return reject?.();
    const stream = accept().on('error', () => {}); // Its reader meets the same error.
    serveSubsystem('Remote writer', (session, signal) =>
      usage
        .during(receiveFromSite(session, stream, signal))
        .catch((error: unknown) => log.warn(`A transfer from ${caller.address} broke off: ${reasonOf(error)}.`))
        .finally(() => stream.end()),
    );
  });
  channel.on('shell', (accept) => {
    const stream = accept();
    run(stream, async (output, signal) => {
      const { runGreenScreen } = await import('../../menus/green-screen.js');
      if (!size) {
        output.err(NO_TERMINAL);
        return 2;
      }
      const session = new Session(site, { ...caller, isInteractive: true });
      await runGreenScreen({ input: stream, output: stream, size, resized, hasColour }, session, { signal }).finally(
        () => session.end(),
      );
      return 0;
    });
  });
}
