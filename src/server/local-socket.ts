import { once } from 'node:events';
import { chmodSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { PassThrough, Writable } from 'node:stream';
import { Topic } from '../../engine/core/events.js';
import { cancelled, explain } from '../../engine/core/explain.js';
import type { Site } from '../../engine/core/site.js';
import type { Size } from '../../screens/terminal/terminal.js';
import { frame, framesOf, type Request, socketAddress, type TerminalRequest } from '../attach/protocol.js';
import { formatMessage, written } from '../output.js';
import { throttled } from '../progress.js';
import { Attendance } from './attendance.js';
import { handleRequest } from './handle-request.js';
import { type Hosting, runLocalTerminal } from './local-terminal.js';

type Frames = ReturnType<typeof framesOf>;

/** A client that dies in mid-file must not leave half a file spooled. */
async function* inputOf(frames: Frames): AsyncGenerator<Buffer> {
  for await (const { kind, payload } of frames) {
    if (kind === 'end') return;
    yield payload;
  }
  throw cancelled();
}

async function serveTerminal(
  site: Site,
  socket: Socket,
  frames: Frames,
  request: TerminalRequest,
  hosting: Hosting,
): Promise<number> {
  const input = new PassThrough();
  const output = new Writable({
    write: (chunk: Buffer, _encoding, done) => void socket.write(frame('out', chunk), () => done()),
  });
  const terminal = { input, output, size: request.size, resized: new Topic<Size>(), hasColour: request.hasColour };
  const receive = async (): Promise<void> => {
    for await (const { kind, payload } of frames) {
      if (kind === 'end') break;
      if (kind === 'input') await written(input, payload);
      if (kind !== 'resize') continue;
      terminal.size = JSON.parse(payload.toString()) as Size;
      terminal.resized.announce(terminal.size);
    }
    input.end();
  };
  receive().catch(() => input.end());
  const farewell = await runLocalTerminal(site, terminal, request.ownKeys, hosting);
  await new Promise((resolve) => output.end(farewell.replaceAll('\n', '\r\n'), () => resolve(undefined)));
  return 0;
}

async function serveClient(site: Site, socket: Socket, hosting: Hosting): Promise<void> {
  const frames = framesOf(socket.iterator({ destroyOnReturn: false }));
  const first = await frames.next();
  if (first.done) return;
  const request = JSON.parse(first.value.payload.toString()) as Request | TerminalRequest;
  const gone = new AbortController();
  socket.on('close', () => gone.abort());
  const output = {
    out: (text: string) => written(socket, frame('out', text)),
    err: (text: string) => void socket.write(frame('err', text)),
    progress: throttled((text) => void socket.write(frame('progress', text))),
  };
  const serve = (): Promise<number> =>
    request.kind === 'terminal'
      ? serveTerminal(site, socket, frames, request, hosting)
      : handleRequest(site, request, { output, input: inputOf(frames), signal: gone.signal });
  await site.use(Attendance).during(async () => {
    const status = await serve().catch((error: unknown) => {
      output.err(formatMessage(explain(error)));
      return 1;
    });
    await written(socket, frame('exit', String(status)));
  });
}

/** How long clients get to finish when the engine stops. */
const GRACE = 2000;

/** Lets any other `greenbar` on this directory attach. Only the directory's owner can reach the socket. */
export async function listenLocally(site: Site, hosting: Hosting): Promise<{ close(): Promise<void> }> {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket);
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    // The rest of its input is read and dropped, or a client that is still sending would never see its refusal.
    site.background('Local client', () => serveClient(site, socket, hosting).finally(() => socket.end().resume()));
  });
  const address = socketAddress(site.directory);
  rmSync(address.path, { force: true });
  await once(server.listen(address.path), 'listening');
  chmodSync(address.path, 0o600);
  return {
    async close() {
      const timer = setTimeout(() => {
        for (const socket of sockets) socket.destroy();
      }, GRACE);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(timer);
      address.release();
    },
  };
}
