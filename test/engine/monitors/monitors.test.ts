import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { monitorsIdle, siteWithMail } from '../../support/mail.js';
import { openSite } from '../../support/site.js';

async function prepared(site, ...sources) {
  for (const source of ['CRTOUTQ IN', 'CRTOUTQ OUT', 'CRTOUTQ COPY', ...sources]) await site.cl(source);
  return site;
}

async function on(site, queue) {
  await monitorsIdle(site);
  return site.rows(`WRKOUTQ ${queue}`);
}

const reasons = async (site) =>
  (await monitorsIdle(site)) ?? (await site.rows('WRKHLDRPT')).map(({ reason }) => reason);

test('it starts with what is there, and handles each file once, also after a restart', async () => {
  const first = await prepared(await openSite({ serve: true }), 'CRTSOMON M FROMOUTQ(IN) COPYTO(COPY)');
  for (const name of ['A', 'B']) await first.submit('X\n', { outq: 'IN', name });
  await first.submit('X\n', { outq: 'IN', name: 'HELD', hold: true });
  await first.cl('STRSOMON M');
  await first.submit('X\n', { outq: 'IN', name: 'C' });
  const site = await first.reopen();
  await monitorsIdle(site);
  for (const source of ['ENDSOMON M', 'STRSOMON *ALL', 'HLDSPLF ID(1)', 'RLSSPLF ID(1)']) await site.cl(source);
  expect((await on(site, 'COPY')).map(({ file }) => file).sort()).toEqual(['A', 'B', 'C']);
  await site.cl('RLSSPLF ID(3)');
  expect(await on(site, 'COPY')).toHaveLength(4);
  expect(await site.rows('DSPSOMSTS')).toMatchObject([{ monitor: 'M', status: 'DEQW', handled: 4, waiting: 0 }]);
});

test('the first spec that matches decides, and the dry run says why', async () => {
  const site = await prepared(
    await siteWithMail(),
    'CRTEMLSPEC BOSS TO(boss@example.com)',
    'CRTSOMON M FROMOUTQ(IN) TOOUTQ(OUT)',
    "CRTSELSPEC LATE MON(M) SEQ(20) FILE(INV*) WHEN((TEXT *CT 'OVERDUE')) EMLSPEC(BOSS) NEWUSRDTA('{AFTER,NO}') NEWCOPIES(2)",
    "CRTSELSPEC PDF MON(M) SEQ(30) FILE(INV*) TOSTMF('/inv/{AFTER,NO}.pdf') TOOUTQ(*DLT)",
    'CRTSELSPEC JUNK MON(M) SEQ(10) USRDTA(TEST) TOOUTQ(*HLD)',
  );
  const { id } = await site.submit('NO 17\n\fOVERDUE\n', { outq: 'IN', name: 'INV1' });
  await site.submit('NO ../../x\n', { outq: 'IN', name: 'INV2' });
  await site.submit('OVERDUE\n', { outq: 'IN', name: 'INV3', usrdta: 'TEST' });
  await site.submit('X\n', { outq: 'IN', name: 'OTHER' });
  expect(
    (await site.rows(`CHKSELSPEC ID(${id})`)).map(({ spec, outcome, text }) => `${spec} ${outcome}: ${text}`),
  ).toEqual([
    'JUNK no: USRDTA *EQ TEST: it is blank',
    'JUNK no match: Sequence 10',
    'LATE yes: FILE *EQ INV*: it is INV1',
    'LATE yes: TEXT *CT OVERDUE: it is on page 2',
    'LATE match: Sequence 20',
    'LATE do: Change copies to 2, user data to {AFTER,NO}',
    'LATE do: Mail it by BOSS: boss@example.com',
    'LATE do: Move it to OUT',
  ]);
  expect(await site.rows('WRKSNTML')).toEqual([]);
  await site.cl('STRSOMON M');
  expect(await on(site, 'OUT')).toMatchObject([{ file: 'INV1', userData: '17', copies: 2 }, { file: 'OTHER' }]);
  expect(await on(site, 'IN')).toMatchObject([{ file: 'INV3', status: 'HLD' }]);
  expect(readdirSync(join(site.directory, 'ifs/inv'))).toEqual(['___.._x.pdf']);
  await site.server.received(1);
});

test('a failed action holds the file, the monitor carries on, and a release repeats nothing', async () => {
  const site = await prepared(
    await siteWithMail(),
    'CRTEMLSPEC OWNER TO(*SPLUSER)',
    'ADDEMLADR BOB EMAIL(bob@example.com)',
    'CRTSOMON M FROMOUTQ(IN) COPYTO(COPY) EMLSPEC(OWNER) TOOUTQ(OUT)',
    'STRSOMON M',
  );
  const { id } = await site.submit('X\n', { outq: 'IN', user: 'ANN' });
  await site.submit('X\n', { outq: 'IN', user: 'BOB' });
  const reason = 'Mail it by OWNER: Unable to identify email address for ANN.';
  expect(await reasons(site)).toEqual([reason]);
  expect((await site.rows(`WHYSPLF ID(${id})`)).map(({ cause }) => cause)).toContain(reason);
  expect((await site.rows('DSPMSG QSYSOPR')).at(-1).text).toMatch(reason);
  expect(await on(site, 'OUT')).toMatchObject([{ user: 'BOB' }]);
  await site.cl('ADDEMLADR ANN EMAIL(ann@example.com)');
  await site.cl(`RLSSPLF ID(${id})`);
  expect([await on(site, 'OUT'), await on(site, 'COPY'), await reasons(site)].map(({ length }) => length)).toEqual([
    2, 2, 0,
  ]);
  await site.server.received(2);
});

test.each([
  ['moves', 'TOOUTQ(OUT)', 'TOOUTQ(IN)', 'A > B > A'],
  ['copies', 'COPYTO(OUT)', 'COPYTO(IN)', 'A > B > A'],
  ['a command', 'CMD(CHGSPLFA ID(&ID) OUTQ(OUT))', 'TOOUTQ(IN)', 'A > B > A'],
  ['a copy to its own queue', 'COPYTO(IN)', '', 'A > A'],
])('a loop of %s is stopped', async (_, there, back, path) => {
  const monitors = [`CRTSOMON A FROMOUTQ(IN) ${there}`, `CRTSOMON B FROMOUTQ(OUT) ${back}`, 'STRSOMON *ALL'];
  const site = await prepared(await openSite({ serve: true }), ...monitors);
  await site.submit('X\n', { outq: 'IN' });
  expect(await reasons(site)).toEqual([`It is going round in a loop: ${path}.`]);
});

test('a file that a person moves back is no loop', async () => {
  const site = await prepared(await openSite({ serve: true }), 'CRTSOMON M FROMOUTQ(IN) TOOUTQ(OUT)', 'STRSOMON M');
  await site.submit('X\n', { outq: 'IN' });
  await monitorsIdle(site);
  await site.cl('CHGSPLFA ID(1) OUTQ(IN)');
  expect(await on(site, 'OUT')).toMatchObject([{ status: 'RDY' }]);
});

test('report text cannot change a command, however deep it is nested', async () => {
  const site = await prepared(
    await openSite({ serve: true }),
    "CRTSOMON M FROMOUTQ(IN) CMD(SBMJOB CMD(SNDMSG MSG('Got {AT,1,1,60}') TOUSR(QSECOFR)))",
    'STRSOMON M',
  );
  const text = "x') TOUSR(QSYSOPR)) /* &USER";
  await site.submit(`${text}\n`, { outq: 'IN' });
  await expect.poll(async () => (await site.rows('DSPMSG')).map((message) => message.text)).toContain(`Got ${text}`);
});

test("it has its owner's authority, and no one weaker can borrow that", async () => {
  const site = await prepared(
    await openSite({ serve: true }),
    'CRTUSRPRF OP USRCLS(*SYSOPR)',
    'CRTUSRPRF BOB',
    'CRTOUTQ PAY DSPDTA(*OWNER)',
    'CRTSOMON BOSS FROMOUTQ(OUT)',
  );
  const operator = site.as('OP');
  await operator.cl('CRTSOMON SPY FROMOUTQ(PAY IN) COPYTO(COPY) CMD(CRTUSRPRF EVIL)');
  await operator.cl('STRSOMON SPY');
  await site.submit('SALARY\n', { outq: 'PAY' });
  expect(await reasons(site)).toEqual(['Not authorized to spooled file.']);
  expect(await on(site, 'COPY')).toEqual([]);
  await site.submit('X\n', { outq: 'IN' });
  expect((await reasons(site))[1]).toMatch('Run CRTUSRPRF: Not authorized');
  expect((await operator.refusal('CRTSELSPEC S MON(BOSS) SEQ(1) CMD(CRTUSRPRF EVIL)')).id).toBe('CPF2218');
  expect((await operator.refusal('CHGSOMON BOSS CMD(CRTUSRPRF EVIL)')).id).toBe('CPF2218');
  expect((await site.as('BOB').refusal('CRTSOMON B FROMOUTQ(IN)')).id).toBe('CPF2207');
});

test("on a printer's own queue it sees each file before the writer does", async () => {
  const site = await prepared(
    await openSite({ serve: true }),
    'CRTSOMON M FROMOUTQ(PRT01)',
    'CRTSELSPEC SECRET MON(M) SEQ(1) WHEN((TEXT *CT SECRET)) TOOUTQ(OUT)',
    'CRTSOMON P FROMOUTQ(IN) DEV(PRT01) TOOUTQ(*SAV)',
    'STRSOMON *ALL',
  );
  await site.cl('STRPRTWTR PRT01').catch(() => {});
  await site.submit('SECRET\n', { outq: 'PRT01' });
  await site.submit('OPEN\n', { outq: 'IN' });
  await expect.poll(async () => (await on(site, 'PRT01')).length).toBe(0);
  expect(readdirSync(join(site.directory, 'ifs/printed'))).toHaveLength(1);
  expect([await on(site, 'OUT'), await on(site, 'IN')]).toMatchObject([[{ id: 1 }], [{ status: 'SAV' }]]);
});

test('an exit program that a stop interrupts is not repeated unasked', async () => {
  const first = await openSite({ serve: true });
  const [script, log] = ['exit.sh', 'calls'].map((name) => join(first.directory, name));
  writeFileSync(script, `#!/bin/sh\nif [ -e ${log} ]; then cat >> ${log}; else cat > ${log}; exec sleep 60; fi\n`, {
    mode: 0o755,
  });
  await prepared(
    first,
    `ADDEXITPGM X PATH('${script}')`,
    'CRTSOMON M FROMOUTQ(IN) EXITPGM(X) TOOUTQ(OUT)',
    'STRSOMON M',
  );
  await first.submit('HELLO\n', { outq: 'IN' });
  const calls = () => (existsSync(log) ? readFileSync(log, 'utf8').split('\n').slice(0, -1) : []);
  await expect.poll(calls).toHaveLength(1);
  expect(JSON.parse(calls()[0])).toMatchObject({ monitor: 'M', file: { id: 1 }, firstPage: ['HELLO'] });
  const site = await first.reopen();
  expect((await reasons(site))[0]).toMatch('may or may not have been done');
  expect(calls()).toHaveLength(1);
  await site.cl('RLSSPLF ID(1)');
  expect([await on(site, 'OUT'), calls()].map(({ length }) => length)).toEqual([1, 2]);
});

test('what could never work is refused when it is typed', async () => {
  const site = await prepared(await openSite(), 'CRTSOMON M FROMOUTQ(IN)', 'CRTSOMON N FROMOUTQ(IN)', 'STRSOMON M');
  const cases = {
    'CHGSOMON M ARCCAT(ND 15)': 'GBR3221',
    'CHGSOMON M DSTL(NOSUCH)': 'CPF9801',
    'CHGSOMON M CMD(NOSUCH)': 'CPD0030',
    'CHGSOMON M CMD(EMLSPLE ID(&ID) PASSWORD(x))': 'GBR3222',
    "CHGSOMON M TOSTMF('/a.doc')": 'GBR0201',
    "CHGSOMON M TOSTMF('/{AT,x}.pdf')": 'GBR3101',
    'STRSOMON N': 'GBR3232',
    'DLTSOMON M': 'GBR3230',
    'DLTOUTQ IN': 'GBR3103',
  };
  for (const [source, id] of Object.entries(cases)) expect((await site.refusal(source)).id, source).toBe(id);
});
