import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, test } from 'vitest';
import { attach } from '#src/index.js';
import { programOn } from '../../support/program.js';
import { openSite } from '../../support/site.js';
import { allContents, allFiles, operatorMessages } from '../../support/ways-in.js';

async function rawSite(port = '*ANY') {
  const opened = await openSite({ serve: true });
  await opened.cl(`CRTRAWPORT ERP PORT(${port}) OUTQ(QPRINT2) USER(SAP) FORMTYPE(INVOICE)`);
  const row = async () => (await opened.rows('WRKLSN')).find(({ name }) => name === 'ERP');
  const open = async () => {
    await expect.poll(row).toMatchObject({ status: 'ACTIVE' });
    return connect({ host: '127.0.0.1', port: (await row()).port }).resume();
  };
  const send = async (data) => once((await open()).end(data), 'close');
  return { ...opened, row, open, send };
}

test('a connection is a file, stored before it is closed, and a probe is nothing', async () => {
  const { site, send } = await rawSite();
  await send('');
  await send('HELLO');
  expect(allFiles(site)).toMatchObject([
    { name: 'ERP', owner: 'SAP', formType: 'INVOICE', queue: { name: 'QPRINT2' } },
  ]);
  expect(await allContents(site)).toEqual(['HELLO']);
});

test('a reset is not the end of a file, and a refusal is a reset', async () => {
  const { site, cl, open, send } = await rawSite();
  const socket = await open();
  await once(socket, 'connect');
  socket.write('HALF');
  socket.resetAndDestroy();
  await expect.poll(() => operatorMessages(site)).toMatchObject([{ id: 'GBR0802' }]);
  await cl('CHGOUTQ QPRINT2 ACCEPT(*NO)');
  await expect(send('HELLO')).rejects.toThrow();
  await cl('CHGOUTQ QPRINT2 ACCEPT(*YES)');
  await cl("CHGRAWPORT ERP ALLOW('127.0.0.2')");
  await expect(send('HELLO')).rejects.toThrow();
  expect(allFiles(site)).toEqual([]);
});

test('a kill resets a connection, since an orderly close would acknowledge its file', async () => {
  const program = programOn();
  const server = await program.serve();
  const client = await attach({ data: program.directory });
  await client.run('CRTRAWPORT ERP PORT(*ANY) OUTQ(QPRINT)');
  const port = async () => (await client.run('WRKLSN')).rows.find(({ name }) => name === 'ERP')?.port;
  await expect.poll(port).toBeTruthy();
  const address = { host: '127.0.0.1', port: await port() };
  const socket = connect(address).resume();
  await new Promise((resolve) => socket.write('NOT STORED', resolve));
  // Unread data would cause a reset anyway. Once a later job is stored, this one has been read.
  await once(connect(address).resume().end('STORED'), 'end');
  const ending = once(socket, 'end').catch((error) => error.code);
  await server.stop('SIGKILL');
  expect(await ending).toBe('ECONNRESET');
});

test('a port that is taken is reported, and opened once it is free', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  const { site, clock, row, rows } = await rawSite(other.address().port);
  await expect.poll(row).toMatchObject({ status: 'FAILED', detail: expect.stringContaining('in use') });
  expect(operatorMessages(site)).toMatchObject([{ id: 'GBR2821' }]);
  expect(JSON.stringify(await rows('DSPHEALTH'))).toContain('1 way in failed');
  await once(other.close(), 'close');
  await expect.poll(() => clock.advance(30_000) ?? row()).toMatchObject({ status: 'ACTIVE' });
});
