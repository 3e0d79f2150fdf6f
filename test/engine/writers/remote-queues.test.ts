import { expect, test } from 'vitest';
import { sendByLpr } from '#engine/writers/remote/lpr-client.js';
import { lpdServer } from '../../support/lpd-server.js';
import { openSite } from '../../support/site.js';
import { allFiles, operatorMessages } from '../../support/ways-in.js';

async function remoteQueue(more = '') {
  const server = await lpdServer();
  const opened = await openSite({ serve: true });
  const to = `RMTSYS('127.0.0.1') PORT(${server.port})`;
  await opened.cl(`CRTOUTQ FAR ${to} RMTPRTQ('raw1') ${more}`);
  await opened.submit('HELLO\n', { outq: 'FAR', name: 'SLIPS', user: 'ALICE' });
  const untilEmpty = () => expect.poll(() => allFiles(opened.site)).toEqual([]);
  return { ...opened, server, to, untilEmpty };
}

const printLines = ({ control }) => control.filter((line) => /^[lf]df/.test(line)).length;

test.for([
  ['*NONE', [3]],
  ['XAIX', [1, 1, 1]],
])('field lesson 6: with DESTOPT(%s), three copies go as jobs with %j print lines', async ([option, lines]) => {
  const { cl, server, untilEmpty } = await remoteQueue(`DESTOPT(${option})`);
  await cl('CHGSPLFA ID(1) COPIES(3)');
  await cl('STRRMTWTR FAR');
  await untilEmpty();
  expect(server.jobs.map(printLines)).toEqual(lines);
  expect(server.jobs[0]).toMatchObject({ queue: 'raw1', control: expect.arrayContaining(['PALICE', 'JSLIPS']) });
  expect(server.jobs[0].data.toString()).toMatch(/^HELLO\r/);
});

test('a long title is cut to the 99 bytes that RFC 1179 allows, at a whole character', async () => {
  const { site } = await openSite();
  const { jobs, port } = await lpdServer();
  const job = { host: '127.0.0.1', port, queue: 'raw', user: 'ALICE', copies: 1, copiesAs: 'lines' };
  await sendByLpr(site, { ...job, title: '請'.repeat(60), bytes: () => [Buffer.from('A')], signal: site.stopping });
  expect(jobs[0].control).toContain(`J${'請'.repeat(33)}`);
});

test('WHYSPLF offers the command that starts the writer', async () => {
  const { rows } = await remoteQueue();
  expect(await rows('WHYSPLF ID(1)')).toMatchObject([{ fix: 'STRRMTWTR OUTQ(QGPL/FAR)' }]);
});

test('a server that refuses is tried again, with one message', async () => {
  const { site, clock, cl, server } = await remoteQueue('MFRTYPMDL(*PDF)');
  server.mood = 'refusing';
  await cl('STRRMTWTR *ALL');
  await expect.poll(() => operatorMessages(site)).toHaveLength(1);
  expect(JSON.stringify(operatorMessages(site))).toContain('does not accept jobs for queue raw1');
  server.mood = 'willing';
  await expect.poll(() => clock.advance(60_000) ?? allFiles(site)).toEqual([]);
  expect(server.jobs.map(({ data }) => data.toString('latin1', 0, 5))).toEqual(['%PDF-']);
});

test('when the last answer does not come, the operator is asked and nothing is sent again', async () => {
  const { site, cl, server } = await remoteQueue();
  server.mood = 'silent';
  await cl('STRRMTWTR FAR');
  await expect.poll(() => allFiles(site)).toMatchObject([{ status: 'MSGW' }]);
  expect(server.jobs).toHaveLength(1);
});

test('AUTOSTRWTR starts writers, and a queue that is not remote takes none', async () => {
  const { refusal, untilEmpty } = await remoteQueue('AUTOSTRWTR(2)');
  await untilEmpty();
  expect((await refusal('STRRMTWTR QPRINT')).id).toBe('GBR2950');
  expect((await refusal('CRTOUTQ BAD RMTSYS(*INTNETADR)')).id).toBe('GBR2951');
});

test('SNDTCPSPLF sends one file for someone who may read it, and deletes it only when asked', async () => {
  const { site, as, cl, refusal, server, to } = await remoteQueue();
  const send = `SNDTCPSPLF ${to} PRTQ(MYLIB/Q) ID(1) TRANSFORM(*NO) DESTOPT('Zduplex')`;
  await cl('CRTUSRPRF BOB');
  expect((await as('BOB').refusal(send)).id).toBe('CPF3492');
  await as('ALICE').cl(send);
  expect(server.jobs).toMatchObject([{ queue: 'MYLIB/Q', data: Buffer.from('HELLO\n') }]);
  expect(server.jobs[0].control).toContain('Zduplex');
  server.mood = 'refusing';
  expect((await refusal(`${send} DLTSPLF(*YES)`)).id).toBe('TCP3701');
  expect(allFiles(site)).toHaveLength(1);
  server.mood = 'willing';
  await cl(`${send} DLTSPLF(*YES)`);
  expect(allFiles(site)).toEqual([]);
});
