import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { ByteReader } from '#engine/core/byte-reader.js';
import { listen } from '#engine/core/listen.js';

/** An LPD server that keeps what it is sent. `mood` can be set to 'refusing', or to 'silent' at the end of the data. */
export async function lpdServer() {
  const state = { jobs: [], mood: 'willing', port: 0 };
  const converse = async (socket) => {
    const reader = new ByteReader(socket);
    const job = { queue: (await reader.line(200)).subarray(1).toString(), control: [], data: Buffer.alloc(0) };
    if (state.mood === 'refusing') return socket.end('\x01');
    for (const part of ['control', 'data']) {
      socket.write('\0');
      const count = Number.parseInt((await reader.line(200)).subarray(1).toString(), 10);
      socket.write('\0');
      const bytes = (await reader.exactly(count + 1)).subarray(0, count);
      job[part] = part === 'data' ? bytes : bytes.toString().trimEnd().split('\n');
    }
    state.jobs.push(job);
    socket.end(state.mood === 'silent' ? '' : '\0');
  };
  const server = createServer((socket) => converse(socket.on('error', () => {})).catch(() => socket.destroy()));
  const listener = await listen(server, 'lpd', { host: '127.0.0.1', port: 0 });
  onTestFinished(() => listener.close());
  state.port = listener.port;
  return state;
}
