import { Socket as Datagrams } from 'node:dgram';
import { Server, Socket } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';

/**
 * For tests that make up arguments. From now on this thread connects only to the loopback servers that it starts.
 * Any other connection is not made, and fails the test.
 */
export function connectOnlyToOwnServers() {
  const strays = [];
  const { connect } = Socket.prototype;
  const listens = vi.spyOn(Server.prototype, 'listen');
  const connects = vi.spyOn(Socket.prototype, 'connect').mockImplementation(function (...given) {
    const [first, second] = given.flat();
    const { host, port } = typeof first === 'object' ? first : { port: first, host: second };
    const isOwn = listens.mock.contexts.some((server) => server.address()?.port === Number(port));
    if (host === '127.0.0.1' && isOwn) return connect.apply(this, given);
    strays.push(`${host}:${port}`);
    process.nextTick(() => this.destroy(new Error('not a server of this test')));
    return this;
  });
  const sends = ['send', 'connect'].map((method) =>
    vi.spyOn(Datagrams.prototype, method).mockImplementation(() => {
      strays.push('a datagram');
      throw new Error('not a server of this test');
    }),
  );
  onTestFinished(() => {
    for (const spy of [listens, connects, ...sends]) spy.mockRestore();
    expect(strays).toEqual([]);
  });
}
