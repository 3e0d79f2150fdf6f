import { spawn } from 'node:child_process';
import { closeSync, existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Failure, type Message } from '../../engine/core/messages.js';
import { connectTo, relay } from '../attach/client.js';
import { frame, type TerminalRequest } from '../attach/protocol.js';
import { standardOutput } from '../output.js';

/** Leaves the alternate screen and paste mode and shows the cursor, for when the engine could not. */
const RESTORE_TERMINAL = '\x1b[m\x1b[?2004l\x1b[?25h\x1b[?1049l';

function ownPublicKeys(): string[] {
  const folder = join(homedir(), '.ssh');
  try {
    return readdirSync(folder)
      .filter((name) => /^id_.*\.pub$/.test(name))
      .map((name) => readFileSync(join(folder, name), 'utf8').trim());
  } catch {
    return [];
  }
}

/** The engine gets a process of its own, so that it can outlive this terminal while others are attached. */
async function startEngine(directory: string): Promise<void> {
  if (!existsSync(directory))
    (await import('../../engine/core/store/ownership.js')).takeOwnership(directory)?.release();
  const program = fileURLToPath(new URL('../main.js', import.meta.url));
  let log: number | 'ignore' = 'ignore';
  try {
    log = openSync(join(directory, 'engine.log'), 'w', 0o600);
  } catch {
    // The engine finds the same fault, and reports it below.
  }
  const engine = spawn(process.execPath, [program, 'serve', '--while-attached', '--data', directory], {
    detached: true,
    stdio: ['ignore', 'ignore', log, 'ipc'],
  });
  if (log !== 'ignore') closeSync(log);
  const report = await new Promise<{ failure?: Message }>((resolve) =>
    engine.once('message', resolve).once('exit', () => resolve({})),
  );
  if (engine.connected) engine.disconnect();
  engine.unref();
  if (!report.failure) return;
  const { id, text, cause = '', remedy = '' } = report.failure;
  throw new Failure(id, text, { cause, remedy });
}

async function attach(directory: string): Promise<Socket> {
  const running = await connectTo(directory);
  if (running) return running;
  // Another terminal may be starting an engine at this moment, and then that one serves as well.
  const failure = await startEngine(directory).catch((error: unknown) => error);
  const socket = await connectTo(directory);
  if (socket) return socket;
  throw (
    failure ??
    new Failure('GBR1103', 'The engine did not start.', {
      cause: 'It ended at once.',
      remedy: `Run greenbar serve to see why.`,
    })
  );
}

/** Plain `greenbar`: the green screen or, with no terminal to show it on, the server. */
export async function openTerminal(directory: string): Promise<number> {
  const { stdin, stdout } = process;
  if (!stdin.isTTY || !stdout.isTTY)
    return (await import('../server/serve.js')).serve(directory, { explainsItself: true });
  // From here on, keys that are typed ahead are kept, and not echoed.
  stdin.setRawMode(true);
  const size = (): TerminalRequest['size'] => ({ columns: stdout.columns, rows: stdout.rows });
  try {
    const socket = await attach(directory);
    const request: TerminalRequest = {
      kind: 'terminal',
      size: size(),
      hasColour: !process.env.NO_COLOR,
      ownKeys: ownPublicKeys(),
    };
    socket.write(frame('request', JSON.stringify(request)));
    stdin.on('data', (bytes: Buffer) => socket.write(frame('input', bytes)));
    stdout.on('resize', () => socket.write(frame('resize', JSON.stringify(size()))));
    for (const signal of ['SIGTERM', 'SIGHUP', 'SIGINT']) process.once(signal, () => socket.write(frame('end', '')));
    return await relay(socket, standardOutput).catch((error: unknown) => {
      stdout.write(RESTORE_TERMINAL);
      throw error;
    });
  } finally {
    stdin.on('error', () => {}).setRawMode(false);
    stdin.destroy();
  }
}
