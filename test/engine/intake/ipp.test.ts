import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { listenForIpp } from '#engine/intake/ipp/server.js';
import { openSite } from '../../support/site.js';
import {
  allContents,
  allFiles,
  askIpp,
  contentOf,
  ELSEWHERE,
  ippRequest,
  listening,
  operatorMessages,
  post,
} from '../../support/ways-in.js';

async function ippSite(options = {}) {
  const opened = await openSite(options);
  const { port } = await listening(listenForIpp, opened.site);
  const ask = (operation, more = {}) => askIpp(port, operation, more);
  const print = (more = {}) => ask('Print-Job', { data: 'HELLO', 'job-name': 'slips.txt', ...more });
  const stateOf = async (id) => (await ask('Get-Job-Attributes', { 'job-id': id })).job['job-state'];
  return { ...opened, port, ask, print, stateOf };
}

const HELD = { job: { 'job-hold-until': 'indefinite' } };

test('a job keeps its bytes and attributes, and ends at once on a queue that has no writer', async () => {
  const { site, print } = await ippSite();
  const data = Buffer.from(Array.from({ length: 200_000 }, (_, index) => index * 7));
  const { status, job } = await print({ queue: 'qgpl/qprint2', data, job: { copies: 3, 'job-priority': 100 } });
  expect([status, job['job-state'], job['job-state-reasons']]).toEqual([
    'successful-ok',
    'completed',
    'queued-in-device',
  ]);
  const expected = { name: 'SLIPS', owner: 'ALICE', copies: 3, priority: 1, queue: { name: 'QPRINT2' } };
  expect(allFiles(site)).toMatchObject([expected]);
  expect((await contentOf(site, 1)).equals(data)).toBe(true);
});

test('a job for a printer is followed until it has printed, or is deleted', async () => {
  const { cl, print, stateOf } = await ippSite({ serve: true });
  await print({ queue: 'PRT01', ...HELD });
  await print({ queue: 'PRT01', ...HELD });
  expect(await stateOf(1)).toBe('pending-held');
  await cl('RLSSPLF ID(1)');
  await cl('DLTSPLF ID(2)');
  await expect.poll(() => stateOf(1)).toBe('completed');
  expect(await stateOf(2)).toBe('canceled');
});

test('each document of a job is a file, and a job that is left open ends', async () => {
  const { site, clock, ask, stateOf } = await ippSite();
  await ask('Create-Job', { 'job-name': 'both' });
  await ask('Create-Job');
  const send = (name, last) =>
    ask('Send-Document', { 'job-id': 1, 'document-name': name, 'last-document': last, data: name });
  await send('a.txt', false);
  await send('b.txt', true);
  expect((await send('c.txt', true)).status).toBe('client-error-not-possible');
  expect(allFiles(site).map(({ name }) => name)).toEqual(['A', 'B']);
  expect(await allContents(site)).toEqual(['a.txt', 'b.txt']);
  clock.advance(31 * 60_000);
  expect(await stateOf(2)).toBe('aborted');
});

test('a claimed name grants only the cancelling of its own job, from the same address', async () => {
  const { site, ask, print } = await ippSite();
  await print(HELD);
  const cancel = async (who) => (await ask('Cancel-Job', { 'job-id': 1, ...who })).status;
  expect(await cancel({ from: ELSEWHERE })).toBe('client-error-not-found');
  expect(await cancel({ user: 'QSECOFR' })).toBe('client-error-not-authorized');
  expect((await ask('Get-Jobs', { from: ELSEWHERE })).jobs).toEqual([]);
  expect((await ask('Get-Jobs')).jobs).toHaveLength(1);
  expect(await cancel({})).toBe('successful-ok');
  expect(allFiles(site)).toEqual([]);
});

test('a restricted queue shows no job, title, user or count', async () => {
  const { cl, ask, print } = await ippSite();
  await cl('CRTOUTQ PAY DSPDTA(*OWNER)');
  await print({ queue: 'PAY', ...HELD });
  expect((await ask('Get-Jobs', { queue: 'PAY', 'requested-attributes': 'all' })).jobs).toEqual([]);
  expect((await ask('Get-Printer-Attributes', { queue: 'PAY' })).printer['queued-job-count']).toBe(0);
  const own = await ask('Get-Job-Attributes', { 'job-id': 1 });
  expect(own.job['job-state']).toBe('pending-held');
  expect(own.body.toString()).not.toMatch(/slips|alice/i);
  expect((await ask('Get-Job-Attributes', { 'job-id': 1, user: 'bob' })).status).toBe('client-error-not-found');
});

test('a job that was moved to a restricted queue stays hidden after it has ended', async () => {
  const { cl, ask, print } = await ippSite();
  await cl('CRTOUTQ PAY DSPDTA(*OWNER)');
  await print(HELD);
  await cl('CHGSPLFA ID(1) OUTQ(PAY)');
  expect((await ask('Get-Jobs', { 'which-jobs': 'all' })).jobs).toEqual([]);
  await cl('DLTSPLF ID(1)');
  expect((await ask('Get-Jobs', { 'which-jobs': 'all' })).jobs).toEqual([]);
});

test('what cannot be done is refused, or said to be ignored', async () => {
  const { site, port, cl, print } = await ippSite();
  await cl('CHGOUTQ QPRINT2 ACCEPT(*NO)');
  const statusOf = async (more) => (await print(more)).status;
  expect(await statusOf({ queue: 'NOSUCH' })).toBe('client-error-not-found');
  expect(await statusOf({ queue: 'QPRINT2' })).toBe('server-error-not-accepting-jobs');
  expect(await statusOf({ 'document-format': 'image/urf' })).toBe('client-error-document-format-not-supported');
  expect(await statusOf({ compression: 'gzip' })).toBe('client-error-compression-not-supported');
  expect(await statusOf({ job: { copies: 300 } })).toMatch(/attributes-or-values-not-supported/);
  expect(await statusOf({ job: { 'number-up': 4 }, 'ipp-attribute-fidelity': true })).toMatch(/not-supported/);
  expect(await statusOf({ data: '' })).toBe('client-error-bad-request');
  expect((await post(port, Buffer.from('0200000200000001014700016180ff', 'hex'))).status).toBe(400);
  expect((await post(port, ippRequest(port, 'Print-Job', { data: 'X' }), { type: 'text/plain' })).status).toBe(415);
  expect(allFiles(site)).toEqual([]);
  expect(await statusOf({ job: { 'number-up': 4 } })).toBe('successful-ok-ignored-or-substituted-attributes');
});

test('a document that is cut off leaves one message and no file', async () => {
  const { site, port } = await ippSite();
  const socket = connect({ host: '127.0.0.1', port }).on('error', () => {});
  socket.write('POST / HTTP/1.1\r\nHost: x\r\nContent-Type: application/ipp\r\nContent-Length: 9000000\r\n\r\n');
  socket.write(ippRequest(port, 'Print-Job', { data: Buffer.alloc(1_500_000, 'x') }));
  await expect.poll(() => site.db.value('SELECT count(*) FROM contents')).toBe(1);
  socket.end();
  await expect.poll(() => operatorMessages(site)).toMatchObject([{ id: 'GBR0802' }]);
  expect(site.db.value('SELECT count(*) FROM contents')).toBe(0);
});

test('the allow-list applies', async () => {
  const { cl, print } = await ippSite();
  await cl(`CHGLSN IPP ALLOW('${ELSEWHERE}')`);
  await expect(print()).rejects.toThrow();
  expect((await print({ from: ELSEWHERE })).status).toBe('successful-ok');
});
