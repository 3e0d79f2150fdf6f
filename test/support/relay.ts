import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { listen } from '#engine/core/listen.js';

/**
 * Stands between two sites at a port that stays the same, and passes on the bytes of the sender while `budget`
 * lasts. Once `deafAfter` of them have passed, nothing comes back.
 */
export async function relay(target) {
  const sockets = new Set();
  const state = {
    target,
    port: 0,
    budget: Number.POSITIVE_INFINITY,
    passed: 0,
    deafAfter: Number.POSITIVE_INFINITY,
    /** Drops every connection, and lifts the budget. */
    cut() {
      for (const socket of sockets) socket.destroy();
      state.budget = Number.POSITIVE_INFINITY;
    },
  };
  const server = createServer({ noDelay: true }, (near) => {
    if (state.target === undefined) return void near.destroy();
    const far = connect({ host: '127.0.0.1', port: state.target, noDelay: true });
    for (const socket of [near, far]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => void [near.destroy(), far.destroy(), sockets.delete(socket)]);
    }
    near.on('data', (chunk) => {
      const allowed = chunk.subarray(0, Math.min(chunk.length, state.budget));
      state.budget -= allowed.length;
      state.passed += allowed.length;
      far.write(allowed);
    });
    far.on('data', (chunk) => state.passed > state.deafAfter || near.write(chunk));
  });
  const listener = await listen(server, 'relay', { host: '127.0.0.1', port: 0 });
  onTestFinished(() => listener.close());
  state.port = listener.port;
  return state;
}
