import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { pdfText, streamFiles, temporaryFolder } from '../support/files.js';
import { greenbar, programOn } from '../support/program.js';
import { pagesOfText } from '../support/site.js';

/** One message with its advice, and no stack trace. */
const oneMessage = (text) => ({
  status: 1,
  stderr: expect.stringMatching(new RegExp(`^[A-Z0-9]{7}: .*${text}.*\\n  .*\\n$`)),
});

test('a new directory has its queues and PRT01, no samples, and is private', async () => {
  const site = programOn(join(temporaryFolder(), 'a'.repeat(110), 'data'));
  await site.serve();
  const queues = await site.cl('WRKOUTQ');
  expect(queues).toEqual(
    expect.arrayContaining(
      ['PRT01', 'QPRINT', 'QPRINT2', 'QPRINTS'].map((outq) => expect.objectContaining({ outq, files: 0 })),
    ),
  );
  for (const name of ['.', 'greenbar.db', 'greenbar.sock', 'ssh_host_ed25519_key'])
    expect(statSync(join(site.directory, name)).mode & 0o077, name).toBe(0);
});

test.for([false, true])('submit and cl give JSON and exit statuses (attached: %s)', async (isAttached) => {
  const site = programOn();
  if (isAttached) await site.serve();
  const row = await site.submit(
    pagesOfText(3000, 10),
    '--name',
    'inv',
    '--user',
    'alice',
    '--usrdta',
    'Week 1',
    '--formtype',
    'cheque',
    '--hold',
    '--save',
  );
  const expected = {
    file: 'INV',
    user: 'ALICE',
    job: expect.stringMatching(/^\d{6}\/ALICE\/QPRTJOB$/),
    number: 1,
    outq: 'QPRINT',
    status: 'HLD',
    pages: 3000,
  };
  expect(row).toMatchObject({
    ...expected,
    copies: 1,
    priority: 5,
    formType: 'CHEQUE',
    userData: 'Week 1',
    createdAt: expect.stringMatching(/Z$/),
  });
  expect(await site.cl('WRKSPLF *ALL')).toMatchObject([row]);
  expect((await site.greenbar(['cl', `DSPSPLF ID(${row.id})`])).stdout === pagesOfText(3000, 10)).toBe(true);
  expect(await site.greenbar(['submit', '-', '--outq', 'NOSUCH'], { input: pagesOfText(9000, 10) })).toMatchObject(
    oneMessage('NOSUCH not found'),
  );
  const failed = await site.greenbar(['cl', 'WRKOUTQ', '--json', '--user', 'nobody']);
  expect([failed.status, JSON.parse(failed.stdout)]).toMatchObject([
    1,
    { ok: false, messages: [{ id: 'CPF2204' }], rows: [] },
  ]);
});

test.for([
  ['frobnicate'],
  ['cl'],
  ['serve', '--ssh', 'x'],
  ['convert', 'a', 'b.unknown'],
  ['submit', 'a', '--from', 'x'],
])('wrong usage is status 2: %s', async (args) => {
  expect(await programOn().greenbar(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('error:') });
});

test('one-shot commands wait their turn and print nothing; the server then prints what they left', async () => {
  const site = programOn();
  const rows = await Promise.all([1, 2, 3, 4].map((number) => site.submit(`REPORT ${number}\n`, '--outq', 'PRT01')));
  expect(rows.map(({ id }) => id).sort()).toEqual([1, 2, 3, 4]);
  expect(streamFiles(site.directory)).toEqual([]);
  await site.serve();
  await expect.poll(() => streamFiles(site.directory)).toHaveLength(4);
  const texts = await Promise.all(streamFiles(site.directory).map(({ bytes }) => pdfText(bytes)));
  expect(texts.flat().sort()).toEqual(['REPORT 1', 'REPORT 2', 'REPORT 3', 'REPORT 4']);
});

test('serve prints one ready line, refuses a second serve, and ends cleanly on SIGTERM', async () => {
  const site = programOn();
  const server = await site.serve('--ipp', 'off', '--metrics', '0');
  expect(await site.greenbar(['serve', '--ssh', '0', '--lpd', '0', '--ipp', '0'])).toMatchObject(
    oneMessage('already running'),
  );
  expect(await server.stop()).toBe(0);
  expect(server.stdout).toMatch(/^greenbar ready ssh=\d+ lpd=\d+ metrics=\d+\n$/);
});

test('a port in use and an unusable directory each get one message', async () => {
  const taken = createServer();
  await once(taken.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void taken.close());
  expect(
    await programOn().greenbar(['serve', '--ssh', '0', '--ipp', 'off', '--lpd', String(taken.address().port)]),
  ).toMatchObject(oneMessage('port is in use'));
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  expect(await programOn(join(file, 'data')).greenbar(['cl', 'WRKOUTQ'])).toMatchObject(
    oneMessage('Cannot use the data directory'),
  );
});

const SCRIPT = `/* A script's comment,
   on two lines */
PGM
DLTOUTQ OLD
MONMSG MSGID(CPF3300) EXEC(CRTOUTQ FALLBACK)
CRTOUTQ OUTQ(NEW) /* here too */ +
    TEXT('Für +
      the-
 books')
ENDPGM
`;

test.for([
  ['UTF-8', Buffer.from(SCRIPT)],
  ['UTF-16 with CR LF', Buffer.from(`\ufeff${SCRIPT.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['Windows-1252', Buffer.from(SCRIPT, 'latin1')],
])('a script in %s has comments, continuations and MONMSG', async ([, input]) => {
  const site = programOn();
  expect((await site.greenbar(['run', '-'], { input })).status).toBe(0);
  expect(await site.cl('WRKOUTQ')).toEqual(
    expect.arrayContaining(
      [{ outq: 'FALLBACK' }, { outq: 'NEW', text: 'Für the books' }].map((row) => expect.objectContaining(row)),
    ),
  );
});

test('a script with a mistake runs nothing, and one that fails stops at that line', async () => {
  const site = programOn();
  expect(await site.greenbar(['run', '-'], { input: 'CRTOUTQ A1\n\nCRTOUTQ SEQ(*FIFO)\n' })).toMatchObject(
    oneMessage('Line 3'),
  );
  expect(
    (await site.greenbar(['run', '-'], { input: 'CRTOUTQ A2\nDLTOUTQ NONE\nMONMSG CPF2100\nCRTOUTQ A3\n' })).stderr,
  ).toContain('CPF3357: Line 2');
  expect(await site.cl('WRKOUTQ A*')).toMatchObject([{ outq: 'A2' }]);
});

test('convert needs no data directory, and leaves no file when it fails', async () => {
  const folder = temporaryFolder();
  const options = { cwd: folder, env: { GREENBAR_DATA: join(folder, 'data') } };
  mkdirSync(join(folder, 'out'));
  expect(
    (await greenbar(['convert', '-', '-', '--to', 'txt'], { ...options, input: 'ONE  \r\n\r\n\fTWO\f' })).stdout,
  ).toBe('ONE\n\fTWO\n');
  await greenbar(['convert', '-', 'out/a.PDF'], { ...options, input: 'ONE\fTWO' });
  expect(await pdfText(readFileSync(join(folder, 'out/a.PDF')))).toEqual(['ONE', 'TWO']);
  expect(await greenbar(['convert', '-', 'out/b.pdf'], options)).toMatchObject(oneMessage('no pages'));
  expect(await greenbar(['convert', 'absent', 'out/b.pdf'], options)).toMatchObject(oneMessage('Cannot read absent'));
  expect(readdirSync(folder, { recursive: true })).toEqual(['out', 'out/a.PDF']);
});
