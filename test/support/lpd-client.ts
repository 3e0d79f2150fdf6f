import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { ByteReader } from '#engine/core/byte-reader.js';

/** An LPD sender that does exactly as it is told. Each step resolves with the reply byte. */
export async function lpdClient(port, localAddress = '127.0.0.1') {
  const socket = connect({ host: '127.0.0.1', port, localAddress, allowHalfOpen: true });
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  const reader = new ByteReader(socket);
  const reply = async () => (await reader.exactly(1))?.[0];
  const say = (data) => {
    socket.write(data);
    return reply();
  };
  const file = async (code, name, data) => {
    const bytes = Buffer.from(data);
    return (await say(`${code}${bytes.length} ${name}\n`)) || say(Buffer.concat([bytes, Buffer.of(0)]));
  };
  return {
    socket,
    reader,
    reply,
    say,
    open: (queue) => say(`\x02${queue}\n`),
    control: (lines, name = 'cfA001h') => file('\x02', name, lines.map((line) => `${line}\n`).join('')),
    data: (data, name = 'dfA001h') => file('\x03', name, data),
  };
}
