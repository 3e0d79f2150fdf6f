import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Commands } from '#engine/cl/commands.js';
import { decode, encode } from '#engine/core/ccsid/ccsid.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { openSite } from '../../support/site.ts';
import { zos } from '../../support/zos.ts';

const sequential = (recfm, lrecl, ...lines) => ({
  dsorg: 'PS',
  recfm,
  lrecl,
  records: lines.map((line) => encode(line, 37)),
});
const linesOf = ({ records }, ccsid = 37) => records.map((record) => decode(record, ccsid));

async function withHost(catalog = {}) {
  const [gb, host] = [await openSite(), await zos(catalog)];
  await gb.cl(`CRTFTPHOST MVS ADDRESS('127.0.0.1') PORT(${host.port}) USER(ibmuser) PASSWORD(sesame) JOBACCT('D12,7')`);
  const put = (path, data, owner = 'QSECOFR') =>
    gb.site.use(StreamFiles).write(path, [Buffer.from(data)], { owner, replace: true });
  const pathOf = (path) => join(gb.directory, 'ifs', path);
  return { ...gb, host, put, got: (path) => readFileSync(pathOf(path)), has: (path) => existsSync(pathOf(path)) };
}

test('text goes to fixed and variable records in the CCSID of the host, and comes back', async () => {
  const { cl, host, put, got, refusal } = await withHost();
  await put('/a.txt', 'Müller [1]\n\n  9 €\n');
  const { messages } = await cl("XSAM *SEND MVS pay.june '/a.txt' LRECL(12) CCSID(1141) UNIT(SYSDA) SPACE(*CYL 2 1)");
  expect(messages.at(-1).text).toBe('3 records sent to PAY.JUNE on MVS (FB 12).');
  expect(host.catalog['PAY.JUNE'].records[0].toString('hex')).toBe('d4d0939385994063f1fc4040');
  expect(host.heard).toContain(
    'SITE RECFM=FB LRECL=12 BLKSIZE=0 CYLINDERS PRIMARY=2 SECONDARY=1 UNIT=SYSDA CONDDISP=DELETE',
  );
  await cl("XSAM *FETCH MVS PAY.JUNE '/b.txt' CCSID(1141)");
  expect(got('/b.txt')).toEqual(got('/a.txt'));
  expect((await refusal("XSAM *FETCH MVS PAY.JUNE '/b.txt'")).id).toBe('CPFA0A0');
  expect((await refusal("XSAM *SEND MVS PAY.JUNE '/a.txt' CCSID(1141)")).id).toBe('GBR4027');

  await cl("XSAM *SEND MVS PAY.JUNE '/a.txt' CCSID(1141) RECFM(*VB) REPLACE(*YES)");
  expect(Object.keys(host.catalog)).toEqual(['PAY.JUNE']);
  expect(linesOf(host.catalog['PAY.JUNE'], 1141)).toEqual(['Müller [1]', ' ', '  9 €']);
});

test('a file gives the same records however it was saved, and however long it is', async () => {
  const { cl, host, put } = await withHost();
  const text = 'Café 1\nB\n';
  const forms = [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
    text.trimEnd(),
    `${text}\x1a`,
    text.normalize('NFD'),
    encode(text, 1252),
    encode(`\ufeff${text}`, 1202),
    encode(text, 1200),
  ];
  for (const form of forms) {
    await put('/a', form);
    await cl("XSAM *SEND MVS A '/a' RECFM(*VB) REPLACE(*YES)");
    expect(linesOf(host.catalog.A)).toEqual(['Café 1', 'B']);
  }
  // Five bytes a line, so that the chunks end at every place in one.
  await put('/a', 'éx\r\n'.repeat(70_000));
  await cl("XSAM *SEND MVS A '/a' REPLACE(*YES)");
  expect([host.catalog.A.records.length, new Set(linesOf(host.catalog.A))]).toEqual([70_000, new Set(['éx'])]);
});

test('what does not fit is refused with its line, and binary records go unchanged', async () => {
  const { cl, host, put, got, has, refusal } = await withHost();
  const send = async (data, more = '') => {
    await put('/a', data);
    return (await refusal(`XSAM *SEND MVS A '/a' ${more}`)).text;
  };
  expect(await send('ok\ntoo long', 'LRECL(4)')).toBe('Line 2 of /a has 8 bytes, and a record holds 4.');
  expect(await send('9 €')).toBe('Line 1 of /a has € (U+20AC), which CCSID 37 lacks.');
  expect(await send(Buffer.from('c3bc0ae9', 'hex'))).toBe('Line 2 of /a is not text in CCSID 1208.');
  expect(await send('12345', 'LRECL(4) DATA(*BINARY)')).toMatch('ends 1 bytes into one');
  expect(await send('x', 'UNIT(NOSUCH)')).toMatch('UNIT ignored');
  expect(host.catalog).toEqual({});

  const described = Buffer.from('000700000015ff000500000c', 'hex');
  await put('/a', described);
  await cl("XSAM *SEND MVS A '/a' RECFM(*VB) LRECL(10) DATA(*BINARY)");
  expect(host.catalog.A.records).toEqual([Buffer.of(0, 0x15, 0xff), Buffer.of(0x0c)]);
  expect((await refusal("XSAM *FETCH MVS A '/b'")).text).toBe('Record 1 of A is not text in CCSID 37.');
  expect(has('/b')).toBe(false);
  await cl("XSAM *FETCH MVS A '/b' DATA(*BINARY)");
  expect(got('/b')).toEqual(described);
});

test('a transfer that breaks leaves the old data, and nothing else', async () => {
  const { host, put, got, refusal } = await withHost({ A: sequential('FB', 3, 'OLD', 'TWO') });
  await put('/a', 'NEW\n');
  for (const fault of ['drop', 'truncate', 'rename']) {
    host.fault = fault;
    await refusal("XSAM *SEND MVS A '/a' REPLACE(*YES)");
    expect(host.catalog, fault).toEqual({ A: sequential('FB', 3, 'OLD', 'TWO') });
  }
  host.fault = 'short';
  expect((await refusal("XSAM *FETCH MVS A '/a' REPLACE(*YES)")).text).toMatch('its end did not arrive');
  expect(got('/a').toString()).toBe('NEW\n');
});

test('a transfer that is cancelled is tidied up too', async () => {
  const { site, session, host, put } = await withHost();
  await put('/a', 'NEW\n');
  const canceller = new AbortController();
  host.onStored = () => canceller.abort();
  const context = { site, session, signal: canceller.signal, say() {}, progress() {} };
  await expect(site.use(Commands).run("XSAM *SEND MVS A '/a'", context)).rejects.toThrow('cancelled');
  expect(host.catalog).toEqual({});
});

test('members go one by one or by the folder, in the shape of their library', async () => {
  const { cl, host, put, got, has, refusal } = await withHost();
  await put('/src/pay1.cbl', 'ONE\n');
  await put('/src/pay2.cbl', 'TWO\n');
  await put('/src/tax.cbl', 'TOO LONG\n');
  expect((await refusal("XPDS *SEND MVS LIB '/src' LRECL(4)")).text).toMatch('Line 1 of /src/tax.cbl');
  expect(host.catalog).toEqual({});
  await cl("XPDS *SEND MVS LIB '/src' PAY* LRECL(4)");
  expect((await refusal("XPDS *SEND MVS LIB '/src/tax.cbl' TAX LRECL(80)")).text).toBe('LIB has RECFM(*FB) LRECL(4).');
  expect((await refusal("XPDS *SEND MVS LIB '/src/pay2.cbl' PAY1")).id).toBe('GBR4027');
  await cl("XPDS *SEND MVS LIB '/src/pay2.cbl' PAY1 REPLACE(*YES)");
  expect(Object.keys(host.catalog.LIB.members).sort()).toEqual(['PAY1', 'PAY2']);
  expect((await refusal("XSAM *FETCH MVS LIB '/x'")).remedy).toBe('Use XPDS.');

  host.catalog.LIB.members['..'] = sequential('FB', 4, 'EVIL');
  await cl("XPDS *FETCH MVS LIB '/back'");
  expect([got('/back/PAY1.txt').toString(), has('/back/PAY2.txt'), has('/back/...txt')]).toEqual([
    'TWO\n',
    true,
    false,
  ]);
});

test('JCL runs before and after, and a job that fails stops what follows', async () => {
  const { cl, host, put, refusal, clock } = await withHost();
  await put('/a', 'DATA\n');
  await put('/pre', '//S1 EXEC PGM=IEFBR14\r\n\r\n');
  await put('/post', '//MINE JOB 1\n//S1 EXEC PGM=LOAD\n');
  const send = (name) => `XSAM *SEND MVS ${name} '/a' PREJCL('/pre') POSTJCL('/post') JOBWAIT(5)`;
  await cl(send('A'));
  expect(host.jobs.map(({ cards }) => cards)).toEqual([
    ['//IBMUSERX JOB (D12,7),GREENBAR,', '// CLASS=A,MSGCLASS=H', '//S1 EXEC PGM=IEFBR14'],
    ['//MINE JOB 1', '//S1 EXEC PGM=LOAD'],
  ]);
  const stored = host.heard.filter((line) => line.startsWith('STOR')).map((line) => line.slice(5, 8));
  expect(stored).toEqual(['GRE', "'A.", 'GRE']);

  for (const [ending, said] of [
    ['RC=0008', 'return code 8'],
    ['ABEND=S0C4', 'ABEND=S0C4'],
    ['(JCL error)', 'JCL error'],
  ]) {
    host.jobEnding = ending;
    expect((await refusal(send('B'))).text).toMatch(`(/pre) ended with ${said}.`);
  }
  host.jobEnding = '';
  let late = '';
  refusal(send('B')).then(({ id }) => {
    late = id;
  });
  await expect.poll(() => [clock.advance(2000), late][1], { interval: 5 }).toBe('GBR4012');
  await put('/a', '€\n');
  expect((await refusal(send('B'))).id).toBe('GBR4003');
  expect([Object.keys(host.catalog), host.jobs.length]).toEqual([['A'], 6]);
});

test('a cluster is loaded and unloaded by IDCAMS, through a work data set that goes again', async () => {
  const name = 'PAYROLL1.PAYROLL2.PAYROLL3.PAYROLL4.MASTER-';
  const { cl, host, put, got, refusal } = await withHost({
    [name]: { dsorg: 'VSAM', records: [encode('001 ANN', 37)] },
  });
  await put('/a', '001 ANNE\n002 BOB\n');
  expect((await refusal(`XVSAM *SEND MVS ${name} '/a'`)).text).toMatch('return code 8');
  await cl(`XVSAM *SEND MVS ${name} '/a' REPLACE(*YES)`);
  await cl(`XVSAM *FETCH MVS ${name} '/b' UNIT(3390)`);
  expect(got('/b')).toEqual(got('/a'));
  expect(Object.keys(host.catalog)).toEqual([name]);
  expect(host.jobs.flatMap(({ cards }) => cards).filter((card) => card.length > 71)).toEqual([]);
});

test("no text becomes a command or a card, and no one uses another's files or password", async () => {
  const { cl, as, host, put, refusal } = await withHost({ A: sequential('FB', 1, 'X') });
  await put('/a', 'X\n');
  for (const odd of [
    "DSN('A'' B')",
    "DSN('A\r\nDELE B')",
    "DSN('A(B)')",
    "DSN(A) UNIT('X FILETYPE=JES')",
    "DSN(A) USER('a\nb')",
  ])
    expect((await refusal(`XSAM *SEND MVS STMF('/a') ${odd}`)).id).toMatch(/^CPD/);
  expect((await refusal("CHGFTPHOST MVS JOBACCT('1),USER=BOSS')")).id).toMatch(/^CPD/);
  for (const jcl of ['//* x\u0085//S EXEC PGM=X', '//A JOB 1\n//B JOB 1', `//* ${'x'.repeat(80)}`, 'hello', '']) {
    await put('/jcl', jcl);
    expect((await refusal("XSAM *SEND MVS B '/a' POSTJCL('/jcl')")).id).toBe('GBR4003');
  }
  await cl('CRTUSRPRF BOB');
  const bob = as('BOB', 'ssh');
  for (const source of ["*SEND MVS B '/a'", "*FETCH MVS A '/a' REPLACE(*YES)", "*FETCH MVS A '/b' PREJCL('/jcl')"])
    expect((await bob.refusal(`XSAM ${source} PASSWORD(sesame)`)).id).toBe('CPFA09C');
  expect((await bob.refusal("XSAM *FETCH MVS A '/b'")).id).toBe('GBR3030');
  await put('/ca.pem', '-----BEGIN CERTIFICATE-----', 'BOB');
  await cl("CHGFTPHOST MVS SECURE(*TLS) CACERT('/ca.pem')");
  expect((await refusal("XSAM *FETCH MVS A '/b'")).id).toBe('GBR4000');
  expect(host.heard).toEqual([]);
});
