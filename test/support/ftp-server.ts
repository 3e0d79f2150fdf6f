import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

export async function listening(onConnection) {
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => {}));
    onConnection(socket);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return server.address().port;
}

/** Stands in for a mainframe's FTP server. The data sets in `broken` stop half way, with an error. */
export async function mainframe(dataSets, { password = 'sesame', broken = [] } = {}) {
  const heard = [];
  const port = await listening(async (control) => {
    const reply = (text) => control.write(`${text}\r\n`);
    let data = Promise.resolve(undefined);
    reply('220 Ready');
    for await (const line of createInterface({ input: control })) {
      heard.push(line);
      const [verb, argument] = [line.slice(0, 4).trim(), line.slice(5)];
      if (verb === 'USER') reply('331 Send password');
      else if (verb === 'PASS') reply(argument === password ? '230 Signed on' : '530 PASS command failed');
      else if (verb === 'TYPE' || verb === 'STRU') reply('200 OK');
      else if (verb === 'EPSV') {
        let accept = (_socket) => {};
        data = new Promise((resolve) => {
          accept = resolve;
        });
        reply(`229 Entering Extended Passive Mode (|||${await listening(accept)}|)`);
      } else if (verb === 'RETR' && argument in dataSets) {
        const text = dataSets[argument].replaceAll('\n', '\r\n');
        const isBroken = broken.includes(argument);
        reply('125 Sending data set');
        const socket = await data;
        socket.end(isBroken ? text.slice(0, text.length / 2) : text, () =>
          reply(isBroken ? '451 Transfer aborted' : '250 Done'),
        );
      } else reply(verb === 'RETR' ? `550 Data set ${argument} not found` : '502 Not implemented');
    }
  });
  return { port, heard };
}
