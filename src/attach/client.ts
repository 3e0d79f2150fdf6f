import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { StringDecoder } from 'node:string_decoder';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../engine/core/messages.js';
import { type Output, written } from '../output.js';
import { frame, framesOf, type Request, socketAddress } from './protocol.js';

/** How long to wait before looking again whether a one-shot command has given the directory up. */
export const TURN_INTERVAL = 25;

/** A connection to the engine that serves a directory, or nothing if none does. */
export async function connectTo(directory: string): Promise<Socket | undefined> {
  let address: ReturnType<typeof socketAddress> | undefined;
  try {
    address = socketAddress(directory);
    const socket = connect(address.path);
    await once(socket, 'connect');
    return socket.on('error', () => {});
  } catch {
    return undefined;
  } finally {
    address?.release();
  }
}

export function notRunning(directory: string): Failure {
  return new Failure('GBR4202', `No engine can be reached on ${directory}.`, {
    cause: 'None is running there, the directory belongs to another user, or the connection has been closed.',
    remedy: 'Start one with greenbar serve, or name the right directory.',
  });
}

/** Passes on what the engine sends, and returns the exit status. */
export async function relay(socket: Socket, output: Output): Promise<number> {
  const decoder = new StringDecoder();
  try {
    for await (const { kind, payload } of framesOf(socket)) {
      if (kind === 'out') await output.out(decoder.write(payload));
      else if (kind === 'err') output.err(payload.toString());
      else if (kind === 'progress') output.progress?.(payload.toString());
      else if (kind === 'exit') return Number(payload.toString());
    }
  } finally {
    socket.destroy();
  }
  throw new Failure('GBR1104', 'The engine stopped before it had answered.', {
    cause: 'It was ended or it crashed. Whatever it had not confirmed may not have been done.',
    remedy: 'Start it again, and check before you repeat the request.',
  });
}

async function send(socket: Socket, input: AsyncIterable<Buffer>): Promise<void> {
  for await (const chunk of input) {
    if (!socket.writable) return;
    await written(socket, frame('input', chunk));
  }
  socket.write(frame('end', ''));
}

export async function performAttached(
  socket: Socket,
  request: Request,
  output: Output,
  input?: AsyncIterable<Buffer>,
): Promise<number> {
  socket.write(frame('request', JSON.stringify(request)));
  const answer = relay(socket, output);
  if (!input) return answer;
  const sent = send(socket, input).catch((error: unknown) => {
    socket.destroy();
    throw error;
  });
  // A refusal can come before all the input has gone.
  return Promise.race([answer, sent.then(() => answer)]);
}

/** Has the engine that serves a directory do something or, if there is none, opens the directory just for that. */
export async function perform(
  directory: string,
  request: Request,
  output: Output,
  input?: AsyncIterable<Buffer>,
): Promise<number> {
  for (;;) {
    const socket = await connectTo(directory);
    if (socket) return performAttached(socket, request, output, input);
    const status = await (await import('./one-shot.js')).performAlone(directory, request, output, input);
    if (status !== undefined) return status;
    await sleep(TURN_INTERVAL);
  }
}
