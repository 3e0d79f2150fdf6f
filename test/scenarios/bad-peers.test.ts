import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { listenForSsh } from '#src/ssh/server.js';
import { programOn } from '../support/program.js';
import { openSite, pagesOfText } from '../support/site.js';
import { listening, sendByLpd } from '../support/ways-in.js';

const PASSWORD = 'Correct horse 7';

async function connected(port) {
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return socket;
}

async function sshTo(port) {
  const sock = await connected(port);
  const client = new ssh2.Client().connect({ sock, username: 'QSECOFR', password: PASSWORD });
  await once(client, 'ready');
  client.on('error', () => {});
  const call = (method, argument) => promisify(client[method]).call(client, argument);
  return { sock, call };
}

async function terminalOn(port) {
  const { sock, call } = await sshTo(port);
  const stream = await call('shell', { cols: 80, rows: 24 });
  let shown = '';
  stream.on('data', (data) => {
    shown += data;
  });
  await expect.poll(() => shown).toMatch('===>');
  return { sock, stream };
}

test('terminals and senders that stall, stop reading or are reset hold up no one, nor the end of the server', async () => {
  const site = programOn();
  const server = await site.serve();
  const { ssh, lpd, ipp } = server.ports;
  await site.cl(`CHGUSRPRF QSECOFR PASSWORD('${PASSWORD}')`);
  await sendByLpd(lpd, 'QPRINT', ['Pann'], pagesOfText(3000, 50));

  const [deaf, vanishing] = [await terminalOn(ssh), await terminalOn(ssh)];
  deaf.sock.pause();
  deaf.stream.write(`DSPSPLF ID(1)\r${'\x1b[6~'.repeat(500)}`);
  vanishing.stream.write('DSPSPLF ID(1)\r\tnowhere\r');
  const script = await sshTo(ssh);
  await script.call('exec', 'DSPSPLF ID(1)');
  script.sock.pause();

  const beginnings = [
    [ssh, 'SSH-2.0-slow\r\n'],
    [lpd, '\x02QPRINT\n\x03999999 dfA001host\nHALF A FILE'],
    [
      ipp,
      'POST /printers/QPRINT HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/ipp\r\nContent-Length: 99\r\n\r\n\x02',
    ],
  ];
  for (const [port, text] of beginnings) {
    const [stalled, reset] = [await connected(port), await connected(port)];
    stalled.write(text);
    reset.write(text, () => reset.resetAndDestroy());
  }
  vanishing.sock.resetAndDestroy();

  await sendByLpd(lpd, 'QPRINT', ['Pbob']);
  expect((await site.cl('WRKOUTQ QPRINT')).map(({ user }) => user)).toEqual(['ANN', 'BOB']);
  const terminals = async () => (await site.cl('WRKACTJOB')).filter(({ type }) => /^int/i.test(type));
  await expect.poll(terminals).toHaveLength(1);
  expect(await server.stop()).toBe(0);
  expect(server.stderr).not.toMatch(/^error/m);
});

test('an SSH client that never signs on is cut off, and a quiet one is probed within a minute', async () => {
  const gb = await openSite();
  await gb.cl(`CHGUSRPRF QSECOFR PASSWORD('${PASSWORD}')`);
  const { port } = await listening(listenForSsh, gb.site);
  const [mute, { sock, call }] = [(await connected(port)).resume(), await sshTo(port)];
  gb.clock.advance(120_000);
  await once(mute, 'close');
  await once((await call('exec', 'WRKOUTQ')).resume(), 'close');

  // The kernel lists each socket's timer: 02 is keep-alive, in hundredths of a second.
  const hex = (number) => number.toString(16).toUpperCase().padStart(4, '0');
  const timer = new RegExp(`:${hex(port)} \\w+:${hex(sock.localPort)} 01 \\S+ 02:(\\w+)`);
  const secondsLeft = () => Number.parseInt(timer.exec(readFileSync('/proc/net/tcp', 'utf8'))?.[1], 16) / 100;
  await expect.poll(secondsLeft).toBeLessThanOrEqual(60);
});
