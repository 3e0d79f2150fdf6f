import { expect, test } from 'vitest';
import { monitorsIdle } from '../support/mail.js';
import { signOn } from '../support/operator.js';
import { openSite } from '../support/site.js';

// SpoolOrganizer's monitor walk-through, by its own step numbers. Archiving, in step 10, is tested with the archive.
test('the monitor walk-through', async () => {
  const site = await openSite({ serve: true });
  const run = async (...sources) => {
    for (const source of sources) await site.cl(source);
  };
  const files = async (queue) =>
    (await site.rows(`WRKOUTQ BRODERICK/${queue}`)).map(({ file, status }) => `${file} ${status}`);

  // 2 and 3
  await run(
    'BRODERICK/CRTSOEXP',
    "CRTOUTQ BRODERICK/BPRT01P TEXT('System Printer')",
    "CRTOUTQ BRODERICK/BPRT02P TEXT('Accounting Printer')",
  );
  await run('CRTUSRPRF NIGHTOP USRCLS(*SYSOPR)', 'CRTUSRPRF CLERK');
  await run('CRTUSRPRF BUYER READSEC(P)', 'CHGSYSVAL QOLREADSEC (J I)');
  // 4 to 6
  await run(
    "CRTSOMON BPRT01 FROMOUTQ(BRODERICK/BPRT01) TEXT('System Printer') TOOUTQ(BRODERICK/BPRT01P)",
    "CRTSOMON BPRT02 FROMOUTQ(BRODERICK/BPRT02) TEXT('Accounting Printer') TOOUTQ(BRODERICK/BPRT02P)",
    'CRTSOMON BJOBLOGS FROMOUTQ(BRODERICK/BJOBLOGS) TOOUTQ(*DLT) ONLINE(ND 15) ARCCAT(DT 19900101) READSEC(J) CHANGESEC(J)',
    "CRTOUTQDST INV TOOUTQ((BRODERICK/BPRT03 'To Sales Printer') (BRODERICK/BPRT04 'To Engineering Printer') (BRODERICK/BPRT05))",
    'CRTSELSPEC INVLST MON(BPRT01) SEQ(100) FILE(INVLST) FORMTYPE(INV0201) TOOUTQ(BRODERICK/BPRT01P) DSTL(INV) ONLINE(ND 30) ARCCAT(NY 2) READSEC(I) CHANGESEC(I)',
    'CRTSELSPEC PO MON(BPRT02) SEQ(100) FILE(PO) FORMTYPE(PO7055) TOOUTQ(BRODERICK/BPRT02P) ONLINE(ND 30) ARCCAT(NY 2) READSEC(P) CHANGESEC(P)',
  );
  // 7 and 8
  await run(
    'CRTARCSPEC QPJOBLOG FILE(QPJOBLOG)',
    'CRTHDGSPC PGMRHDG VIEW1(4 14 7 15)',
    'CRTSRCHSPEC PO SRCHUSER(BUYER) FILE(PO) FORMTYPE(PO7055) ORDER(*DATE *DESCEND)',
  );

  // 9b and 9c: operators start monitors, and users do not.
  expect((await site.as('CLERK').refusal('STRSOMON BPRT01')).id).toBe('CPF2218');
  await site.as('NIGHTOP').cl('STRSOMON BPRT01');
  const operator = await signOn(site);
  await operator
    .enter('STRSOMON BPRT02')
    .enter('SPLADM')
    .enter('1')
    .sees(/BJOBLOGS +END/, /BPRT02 +DEQW/);
  await (await operator.option('1', 'BJOBLOGS')).type('{Enter}').sees(/BJOBLOGS +DEQW/);

  // 9d to 9h
  await operator
    .type('{F3}')
    .enter('ADDLIBLE BRODERICK')
    .enter('WRKOUTQ BPRT01')
    .sees(/INVLST .* HLD .* INV0201/);
  await (await operator.option('6', 'INVLST')).type('{Enter}').sees('Work with Output Queue');
  await expect.poll(() => files('BPRT01')).toEqual([]);
  for (const queue of ['BPRT01P', 'BPRT03', 'BPRT04', 'BPRT05']) expect(await files(queue)).toEqual(['INVLST RDY']);
  await run('RLSSPLF PO', 'RLSSPLF QPJOBLOG');
  await monitorsIdle(site);
  expect([await files('BPRT02'), await files('BPRT02P'), await files('BJOBLOGS')]).toEqual([[], ['PO RDY'], []]);

  // 9i to 10
  const online = async (user, search = '') =>
    (await site.as(user).rows(`DSPOLE ${search}`)).map(({ file }) => file).sort();
  expect(await online('CLERK')).toEqual(['INVLST', 'QPJOBLOG']);
  expect(await online('BUYER', 'SRCHSPEC(PO) HDGSPEC(PGMRHDG)')).toEqual(['PO']);
  await run('CRTSRCHSPEC LOGS FILE(QPJOBLOG)', 'CHGSOENT LOGS OLPRD(DT) OLVAL(20260101)');
  await site.as('NIGHTOP').cl('PUROLE ARCID(*ALL)');
  expect(await online('QSECOFR')).toEqual(['INVLST', 'PO']);

  // 11 and 12
  await run('ENDSOMON *ALL');
  expect((await site.rows('DSPSOMSTS')).map(({ status }) => status)).toEqual(['END', 'END', 'END']);
  const [{ job, number }] = await site.rows('WRKOUTQ BRODERICK/BPRT01P');
  const { messages } = await site.cl(`CHKSELSPEC BPRT01 FILE(INVLST) JOB(${job}) SPLNBR(${number}) OUTPUT(*PRINT)`);
  expect(messages.map(({ id }) => id)).toContain('SPO1157');
  expect(JSON.stringify(await site.rows('DSPSPLF BSOCHKSPEC'))).toMatch(
    /INVLST +match.*Copy it to BPRT05.*Move it to BPRT01P/,
  );

  // 13 and 14
  for (const queue of ['BPRT01', 'BPRT02', 'BPRT03', 'BPRT04', 'BPRT05', 'BJOBLOGS']) {
    await run(`CLROUTQ BRODERICK/${queue}`, `DLTOUTQ BRODERICK/${queue}`);
  }
  await run(
    'DLTSELSPEC INVLST',
    'DLTSELSPEC PO',
    'DLTSOMON BPRT01',
    'DLTSOMON BPRT02',
    'DLTSOMON BJOBLOGS',
    'DLTOUTQDST INV',
  );
  expect(await site.rows('DSPSOMSTS')).toEqual([]);
  await run('CRTSOEXP');
  expect(await files('BPRT01')).toEqual(['INVLST HLD']);
});
