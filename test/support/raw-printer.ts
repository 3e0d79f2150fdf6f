import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A printer on a raw port. `jobs` gets the bytes of each connection. `onConnection` can take one over. */
export async function rawPrinter({ port = 0, onConnection = undefined } = {}) {
  const printer = { jobs: [], sockets: [], onConnection };
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    printer.sockets.push(socket.on('error', () => {}));
    if (printer.onConnection) return printer.onConnection(socket);
    const chunks = [];
    socket.on('data', (chunk) => chunks.push(chunk));
    socket.on('end', () => {
      printer.jobs.push(Buffer.concat(chunks));
      socket.end();
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  printer.port = server.address().port;
  printer.uri = `socket://127.0.0.1:${printer.port}`;
  printer.close = () => {
    for (const socket of printer.sockets) socket.destroy();
    return new Promise((resolve) => server.close(() => resolve(undefined)));
  };
  onTestFinished(printer.close);
  return printer;
}
