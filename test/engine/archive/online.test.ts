import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY, openHelpDesk } from '../../support/help-desk.js';
import { signOn } from '../../support/operator.js';

const INVOICES = [
  'Invoice: 4711\nCustomer ACME   refers to 4712',
  'Invoice: 4712\nCustomer BRIGGS',
  'Invoice: 4712\nCustomer BRIGGS, continued',
].join('\f');
const FIELDS = "IDXFLD((INVOICE '{AFTER,''Invoice''}') (CUST '{AT,2,10,4}'))";

/** With no reprint bin, so that the online database has the only copy. */
async function openOnline() {
  const desk = await openHelpDesk();
  await desk.cl('CHGSYSVAL QRPRDAYS 0');
  const put = async (values = '', flags = {}, text = INVOICES) => {
    const { id } = await desk.alice.submit(text, { outq: 'QPRINT', ...flags });
    await desk.cl(`PUTOLE ID(${id}) DLTSPLE(*YES) ${values}`);
    return id;
  };
  const ids = async (source, user = desk) => (await user.rows(source)).map(({ id }) => id);
  return { ...desk, put, ids };
}

test('an entry shares its bytes, keeps its id, and outlives its file and a restart', async () => {
  const desk = await openOnline();
  const id = await desk.put("ONLINE(NM 1) USERRMK('June billing')", { name: 'BILLS' });
  expect(desk.site.db.value('SELECT count(*) FROM contents')).toBe(1);
  expect((await desk.refusal(`PUTOLE ID(${id})`)).id).toBe('GBR3404');
  const site = await desk.reopen();
  const alice = site.as('ALICE');
  expect(await alice.rows('DSPOLE')).toMatchObject([{ id, file: 'BILLS', keptUntil: '2026-07-15', hold: null }]);
  expect((await alice.rows(`DSPSPLF ID(${id})`)).at(-1).text).toBe('Customer BRIGGS, continued');
  await alice.cl(`CPYSPLF ID(${id}) TOSTMF('/home/ALICE/a.txt')`);
  expect(await alice.rows("FNDSPLF 'june briggs'")).toMatchObject([{ id, where: 'online', page: 2, lastPage: 3 }]);
  await alice.cl(`RPRSPLF ID(${id}) PAGERANGE(2 3)`);
  expect(await alice.rows('WRKSPLF')).toMatchObject([{ file: 'BILLS', pages: 2 }]);
  await alice.cl('DLTSPLF *SELECT');
  await alice.cl(`DLTOLE ${id}`);
  expect(site.site.db.value('SELECT count(*) FROM contents')).toBe(0);
});

test('classes, groups and the queue decide who reads and changes an entry', async () => {
  const { cl, as, put, ids } = await openOnline();
  for (const source of [
    'CRTUSRPRF BUYERS READSEC(P)',
    'CRTUSRPRF BUYER GRPPRF(BUYERS)',
    'CRTUSRPRF KEEPER CHANGESEC(K)',
    'CRTUSRPRF AUDITOR READSEC(*ALL)',
    'CRTUSRPRF ADMIN USRCLS(*SECADM)',
    'CHGSYSVAL QOLREADSEC (J I)',
  ])
    await cl(source);
  const all = [
    await put(),
    await put('', { outq: 'PAYROLL' }),
    await put('READSEC(P) CHANGESEC(K)'),
    await put('READSEC(J)'),
    await put('READSEC(X) GRPPRF(BOB)'),
  ];
  // Of each entry: s listed, r read, c changed.
  const expected = {
    ALICE: 'src src sr- src src',
    BOB: '--- --- --- sr- sr-',
    HELEN: 'src s-c --- src s-c',
    BUYER: '--- --- sr- sr- ---',
    KEEPER: '--- --- src sr- ---',
    AUDITOR: 'sr- sr- sr- sr- sr-',
    QSECOFR: 'src src src src src',
  };
  for (const [name, rights] of Object.entries(expected)) {
    const user = as(name);
    const may = (source) =>
      user.cl(source).then(
        () => true,
        (error) => (['CPF3492', 'CPF3344'].includes(error.escape?.id) ? false : Promise.reject(error)),
      );
    const [seen, found] = [await ids('DSPOLE', user), await ids('FNDSPLF briggs', user)];
    const searched = await ids('DSPOLE WORDS(briggs)', user);
    const byText = await ids('DSPOLE WHEN((TEXT *CT BRIGGS))', user);
    const got = [];
    for (const id of all) {
      const reads = await may(`DSPSPLF ID(${id})`);
      const others = [found, searched, byText].map((list) => list.includes(id));
      expect([...others, await may(`DSPOLEIDX ${id}`)], `${name} ${id}`).toEqual([reads, reads, reads, reads]);
      expect(await may(`DSPOLEA ${id}`)).toBe(seen.includes(id));
      got.push(
        `${seen.includes(id) ? 's' : '-'}${reads ? 'r' : '-'}${(await may(`CHGOLE ${id} USERRMK(X)`)) ? 'c' : '-'}`,
      );
    }
    expect(got.join(' '), name).toBe(rights);
  }
  const payslip = await as('ALICE').submit('PAY\n', { outq: 'PAYROLL' });
  for (const [name, source] of [
    ['HELEN', `CHGOLE ${all[1]} READSEC(J)`],
    ['HELEN', `CHGOLE ${all[4]} READSEC(*BLANK)`],
    ['HELEN', `RPRSPLF ID(${all[4]})`],
    ['HELEN', `PUTOLE ID(${payslip.id}) READSEC(J)`],
    ['BUYER', `DLTOLE ${all[2]}`],
  ])
    expect((await as(name).refusal(source)).id, source).toBe('CPF3492');
  expect((await as('HELEN').cl('PUTOLE *SELECT SELECT(*ALL)')).messages[0].text).toBe('0 online entries added.');
  expect((await as('ADMIN').refusal('CHGUSRPRF ADMIN READSEC(*ALL)')).id).toBe('CPF2218');

  // A class opens the entry while the file is still on a queue that is shut to the user.
  await cl(`PUTOLE ID(${payslip.id}) READSEC(P)`);
  expect(await as('BUYER').rows(`DSPSPLF ID(${payslip.id})`)).toHaveLength(1);

  await cl('CHGSYSVAL QOLPUBLIC *NO');
  expect((await as('BOB').refusal('DSPOLE')).id).toBe('GBR3401');
  expect(await ids('FNDSPLF briggs', as('BOB'))).toEqual([]);
  expect(await ids('DSPOLE', as('BUYER'))).toHaveLength(3);
});

test('a purge takes what has expired and meets its spec, and nothing overrides a legal hold', async () => {
  const { cl, refusal, put, ids, clock, site, alice, helen } = await openOnline();
  const [log, order, held, due, permanent] = [
    await put('ONLINE(ME)', { name: 'QPJOBLOG' }),
    await put('ONLINE(ND 15)', { name: 'PO' }),
    await put('ONLINE(ND 1)', { name: 'QPJOBLOG' }),
    await put('ONLINE(ND 1) ARCCAT(NY 2)'),
    await put(),
  ];
  await cl('CRTARCSPEC LOGS FILE(QPJOB*)');
  expect((await helen.refusal(`HLDOLE ${held} REASON(X)`)).id).toBe('CPF2218');
  await cl(`HLDOLE ${held} REASON('Acme against Briggs')`);
  clock.advance(15 * DAY + 14 * 60 * 60_000 - 1);
  await cl('PUROLE *ALL');
  expect(await ids('DSPOLE')).toHaveLength(5);
  clock.advance(1);
  expect((await alice.refusal('PUROLE *ALL')).id).toBe('CPF2218');
  await helen.cl('PUROLE LOGS');
  expect(await ids('DSPOLE')).toEqual([permanent, due, held, order]);
  expect((await cl('PUROLE *ALL')).messages.map(({ id }) => id)).toEqual(['GBR3444', 'GBR3445', 'GBR3443']);
  await cl('PUROLE *ALL UNARCHIVED(*PURGE)');
  expect((await refusal(`DLTOLE ${held}`)).id).toBe('GBR3402');
  expect(() => site.db.run('DELETE FROM online_files')).toThrow('legal hold');
  expect(await ids('DSPOLE')).toEqual([permanent, held]);
  await cl('CRTSRCHSPEC CASE FILE(QPJOBLOG)');
  await cl('RLSOLE SRCHSPEC(CASE)');
  await cl('PUROLE *ALL');
  expect(await ids('DSPOLE')).toEqual([permanent]);
  expect((await cl(`DSPSPLTRL ID(${log})`)).rows.map(({ action }) => action)).toEqual([
    'received',
    'kept',
    'deleted',
    'purged',
  ]);
});

test('index fields find the page that has a value at their place, with and without the index', async () => {
  const { cl, rows, put, refusal } = await openOnline();
  const id = await put(FIELDS);
  await put();
  for (const step of ['WRKSPLF', 'RBLSCHIDX']) {
    await cl(step);
    const pages = async (search) => (await rows(`DSPOLE ${search}`)).map((row) => [row.id, row.page, row.lastPage]);
    expect(await pages('INDEX((INVOICE 4712))')).toEqual([[id, 2, 3]]);
    expect(await pages('INDEX((INVOICE 47*) (CUST acme))')).toEqual([[id, 1, 1]]);
    expect(await pages('INDEX((CUST BRIG)) WORDS(continued)')).toEqual([[id, 3, 3]]);
    expect(await pages('INDEX((INVOICE 4712) (CUST ACME))')).toEqual([]);
    expect(await pages('INDEX((INVOICE 471))')).toEqual([]);
  }
  expect((await rows(`DSPOLEIDX ${id}`)).map(({ value, page, lastPage }) => `${value} ${page}-${lastPage}`)).toEqual([
    'ACME 1-1',
    '4711 1-1',
    'BRIG 2-3',
    '4712 2-3',
  ]);
  await cl(`CHGOLE ${id} IDXFLD((TAIL '{AT,1,12,2}'))`);
  expect(await rows('DSPOLE INDEX((TAIL 12))')).toMatchObject([{ page: 2 }]);
  expect((await refusal(`CHGOLE ${id} IDXFLD((NAME '&USER'))`)).text).toContain('IDXFLD');
});

test('stored searches list and order entries, and CHGSOENT changes what they find', async () => {
  const { cl, rows, refusal, put, ids, alice, bob, directory } = await openOnline();
  const [first, second, other] = [
    await put('ONLINE(NY 1)', { name: 'PO', usrdta: 'B' }),
    await put('ONLINE(NM 6)', { name: 'PO', usrdta: 'A' }),
    await put("USERRMK('Left alone')"),
  ];
  expect((await refusal('CHGSOENT USERRMK(X)')).id).toBe('GBR3430');
  await cl('CRTSRCHSPEC PO SRCHUSER(ALICE) DFT(*YES) FILE(PO) ORDER(14 *DESCEND)');
  expect(await ids('DSPOLE', alice)).toEqual([first, second]);
  expect(await ids('DSPOLE PO USRDTA(A)', alice)).toEqual([second]);
  expect(await ids("DSPOLE *NONE REMARK('left')", alice)).toEqual([other]);
  expect((await bob.refusal('DSPOLE PO')).id).toBe('CPF2218');
  expect((await alice.refusal('CRTSRCHSPEC TWO DFT(*YES)')).id).toBe('GBR3410');
  await bob.cl('CRTSRCHSPEC MINE');
  expect((await bob.cl('CHGSOENT MINE OLPRD(ND) OLVAL(1)')).messages[0].text).toBe('0 entries changed.');

  await cl('CHGSOENT *DFT SRCHUSER(ALICE) OLVAL(2) READSEC(P) ARCPRD(YE)');
  const kept = async () => (await rows('DSPOLE')).map(({ keptUntil, readClasses }) => `${keptUntil} ${readClasses}`);
  expect(await kept()).toEqual(['null ', '2026-08-15 P', '2028-06-15 P']);
  expect((await refusal('CHGSOENT PO OLPRD(DT)')).id).toBe('GBR3431');
  const program = join(directory, 'exit.sh');
  writeFileSync(program, `#!/bin/sh\nif grep -q '"ONLINE":"NY 2"'; then echo '{"ONLINE":"QE"}'; fi\n`);
  chmodSync(program, 0o700);
  await cl(`ADDEXITPGM SHORTEN PATH('${program}')`);
  await cl('CHGSOENT PO READSEC(Z) EXITPGM(SHORTEN)');
  expect(await kept()).toEqual(['null ', '2026-08-15 P', '2026-06-30 P']);
});

test('a search on the screen opens the viewer on the hit, and can be stored', async () => {
  const desk = await openOnline();
  await desk.put(FIELDS, { name: 'BILLS' });
  const operator = await signOn(desk);
  await operator.enter('DSPOLE INDEX((INVOICE 4712))').sees('Display Online Entries', /BILLS +ALICE .* 2$/m);
  await (await operator.option('5', 'BILLS')).type('{Enter}').sees('Display Spooled File', 'Customer BRIGGS');
  expect(operator.screen).not.toContain('ACME');
  await operator.type('{F3}').sees('Display Online Entries');
  await operator.type('{F6}').sees('(CRTSRCHSPEC)');
  await operator.type('BRIGGS{Enter}').sees('Stored search spec BRIGGS created');
  await operator.type('{F14}').sees('Work with Stored Search Specs');
  await (await operator.option('1', 'BRIGGS')).type('{Enter}').sees(/Stored search.*BRIGGS/, /BILLS +ALICE .* 2$/m);
});

test('an entry can be mailed, and is listed as online while the bin has it too', async () => {
  const { cl, rows, put, alice } = await openOnline();
  await cl('CHGSYSVAL QRPRDAYS 7');
  const id = await put();
  expect(await alice.rows('FNDSPLF acme')).toMatchObject([{ id, where: 'online' }]);
  await cl('CLRRPRBIN');
  await cl("CHGSMTPA HOST('127.0.0.1') FROM('spool@example.com')");
  await cl(`EMLSPLE ID(${id}) TO('ann@example.com')`);
  expect(await rows('WRKSNTML')).toHaveLength(1);
});
