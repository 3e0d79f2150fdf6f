import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Jobs } from '#engine/jobs/jobs.js';
import { storedPages } from '#engine/spool/content/stored-pages.js';
import { Receiving } from '#engine/spool/receiving.js';
import { Spool } from '#engine/spool/spool.js';
import { spanOf } from '#engine/spool/spooled-file.js';
import { listenForSsh } from '#src/ssh/server.js';
import { collect, temporaryFolder } from '../../support/files.js';
import { relay } from '../../support/relay.js';
import { openSite, pagesOfText } from '../../support/site.js';
import { allContents, allFiles, contentOf, listening, operatorMessages } from '../../support/ways-in.js';

async function twoSites(more = '') {
  const there = await openSite({ serve: true });
  const link = await relay((await listening(listenForSsh, there.site)).port);
  const here = await openSite({ serve: true });
  const [[{ hostKey }], [{ sendingKey }]] = [await there.rows('DSPSITEKEY'), await here.rows('DSPSITEKEY')];
  await there.cl(`CRTUSRPRF HQ SSHKEY('${sendingKey}')`);
  await there.cl('CHGSYSVAL QRMTUSER HQ');
  await here.cl(
    `CRTRMWTR BRANCH RMTSYS('127.0.0.1') PORT(${link.port}) HOSTKEY('${hostKey}') RMTOUTQ(QPRINT2) USER(HQ) ${more}`,
  );
  const start = () => here.cl('STRRMWTR BRANCH QPRINT');
  const untilSent = () => expect.poll(() => here.clock.advance(1000) ?? allFiles(here.site)).toEqual([]);
  return { here, there, link, hostKey, start, untilSent };
}

test('a file arrives with its bytes, its reading and its attributes, and both sites log it', async () => {
  const { here, there, start, untilSent } = await twoSites('FORMMAP((INVOICE INV_A4)) OWNERMAP((BOB RSMITH))');
  const ebcdic = Buffer.from('c0d07c15', 'hex');
  const flags = { name: 'Factures', user: 'BOB', usrdta: 'juin', formtype: 'INVOICE', hints: { ccsid: 1147 } };
  await here.submit(ebcdic, flags);
  await here.cl('CHGSPLFA ID(1) COPIES(3) OUTPTY(2) PAGERANGE(1 1)');
  const [sent] = allFiles(here.site);
  const pages = await collect(storedPages(here.site.db, sent.span));
  there.clock.advance(5000);
  await start();
  await untilSent();
  const [got] = allFiles(there.site);
  const { name, userData, copies, priority, createdAt, extras } = sent;
  expect(got).toMatchObject({ name, userData, copies, priority, createdAt, owner: 'RSMITH', formType: 'INV_A4' });
  expect(got.extras).toEqual({ ...extras, origin: expect.stringContaining('BOB/QPRTJOB file 1') });
  expect(await contentOf(there.site, got.id)).toEqual(ebcdic);
  expect(await collect(storedPages(there.site.db, got.span))).toEqual(pages);
  expect((await here.rows('DSPRSLOG')).map(({ operation }) => operation)).toEqual(['SEND', 'STRRMWTR']);
  expect(await there.rows('DSPRSLOG INOUT(*INCOMING) FILE(FACT*) OUTQ(QPRINT2)')).toMatchObject([{ user: 'RSMITH' }]);
  await there.cl('CRTUSRPRF EVE');
  expect(await there.as('EVE').rows('DSPRSLOG')).toEqual([]);
});

test("a part of a report brings none of the other parts' data", async () => {
  const { here, there, start, untilSent } = await twoSites();
  await here.submit(`${pagesOfText(2)}\fTOTAL\rTOTAL\n\fSECRET\n`, { outq: 'QPRINTS' });
  const spool = here.site.use(Spool);
  const part = spool.create({ name: 'PART', owner: 'ALICE', queue: 'QPRINT' }, spanOf(spool.require(1), 2, 3), 1);
  const pages = await collect(storedPages(here.site.db, part.span));
  await here.cl('DLTSPLF ID(1)');
  await start();
  await untilSent();
  expect((await allContents(there.site))[0]).not.toMatch(/SECRET|PAGE 1/);
  expect(await collect(storedPages(there.site.db, allFiles(there.site)[0].span))).toEqual(pages);
});

test('held files go only with SNDHLD, and stay held; a saved file goes again when it is released', async () => {
  const { here, there, start } = await twoSites();
  await here.submit('HELD', { hold: true });
  await here.submit('SAVED', { save: true });
  await start();
  await expect.poll(() => allFiles(here.site)).toMatchObject([{ status: 'HLD' }, { status: 'SAV' }]);
  await here.cl('CHGRMWTR BRANCH SNDHLD(*YES)');
  await expect.poll(() => allFiles(there.site)).toHaveLength(2);
  await here.cl('RLSSPLF ID(2)');
  await expect.poll(() => allFiles(there.site).map(({ status }) => status)).toEqual(['RDY', 'HLD', 'RDY']);
});

test('a host with another key is refused, and a stored password is sealed', async () => {
  const { here, there, hostKey, start, untilSent } = await twoSites();
  await there.cl("CHGUSRPRF HQ SSHKEY(*NONE) PASSWORD('Correct horse 7')");
  await here.cl(`CHGRMWTR BRANCH HOSTKEY('SHA256:${'A'.repeat(43)}') PASSWORD('Correct horse 7')`);
  await here.submit();
  await start();
  await expect.poll(() => operatorMessages(here.site)).toMatchObject([{ id: 'GBR2905' }]);
  expect(operatorMessages(here.site)[0].cause).toContain(hostKey);
  expect(allFiles(there.site)).toEqual([]);
  expect((await here.refusal(`CHGRMWTR BRANCH HOSTKEY('${hostKey}')`)).id).toBe('GBR2901');
  await here.cl(`CHGRMWTR BRANCH HOSTKEY('${hostKey}') PASSWORD('Correct horse 7')`);
  await here.cl(`SNDRPY MSGKEY(${operatorMessages(here.site)[0].key}) MSGQ(QSYSOPR) RPY(R)`);
  await untilSent();
  await here.cl('HLDOUTQ PRT01');
  await here.cl('LSTRMWTR');
  expect((await allContents(here.site))[0]).toMatch(/Password[ .]+: +\*SET/);
  for (const name of ['greenbar.db', 'greenbar.db-wal'])
    expect(readFileSync(join(here.directory, name), 'latin1')).not.toMatch(/Correct horse|PRIVATE KEY/);
});

test('a sign-on that is refused waits for the operator, who can end the writer', async () => {
  const { here, there, start } = await twoSites();
  await there.cl('CHGUSRPRF HQ SSHKEY(*NONE)');
  await here.submit();
  await start();
  await expect.poll(() => here.rows('MNGRMWTR')).toMatchObject([{ status: 'MSGW' }]);
  const [{ id, key }] = operatorMessages(here.site);
  expect(id).toBe('GBR2906');
  await here.cl(`SNDRPY MSGKEY(${key}) MSGQ(QSYSOPR) RPY(C)`);
  await expect.poll(() => here.rows('MNGRMWTR')).toMatchObject([{ status: 'END' }]);
  expect(allFiles(here.site)).toMatchObject([{ status: 'RDY' }]);
});

test('a job keeps its name, and its files stay together', async () => {
  const { here, there, start, untilSent } = await twoSites();
  const job = here.site.use(Jobs).begin('batch', 'ALICE', 'PAYROLL');
  for (const name of ['ONE', 'TWO'])
    await here.site.use(Receiving).submit([Buffer.from('X')], { name, owner: 'ALICE', queue: 'QPRINT', job });
  await start();
  await untilSent();
  expect((await there.rows('WRKOUTQ QPRINT2')).map((row) => `${row.job.slice(7)} ${row.number}`)).toEqual([
    'ALICE/PAYROLL 1',
    'ALICE/PAYROLL 2',
  ]);
});

test('a profile that is not a site, and a closed queue, keep the file at the sender', async () => {
  const { here, there, start, untilSent } = await twoSites();
  const trouble = async () => here.clock.advance(60_000) ?? (await here.rows('MNGRMWTR'))[0].detail;
  await there.cl('CHGSYSVAL QRMTUSER *NONE');
  await there.cl('CHGOUTQ QPRINT2 ACCEPT(*NO)');
  await there.cl('CHGSYSVAL QRMTOWNER QSECOFR');
  await here.submit('X', { user: 'NOBODY' });
  await start();
  await expect.poll(trouble).toContain('QRMTUSER');
  await there.cl('CHGSYSVAL QRMTUSER HQ');
  await expect.poll(trouble).toContain('not accepting');
  await there.cl('CHGOUTQ QPRINT2 ACCEPT(*YES)');
  await untilSent();
  expect(allFiles(there.site)).toMatchObject([{ owner: 'QSECOFR' }]);
});

test('with RTYDLY(*NONE) a failure ends the writer', async () => {
  const { here, link, start } = await twoSites('RTYDLY(*NONE)');
  link.target = undefined;
  await here.submit();
  await start();
  await expect.poll(() => here.rows('MNGRMWTR')).toMatchObject([{ status: 'END' }]);
  expect(allFiles(here.site)).toMatchObject([{ status: 'RDY' }]);
  expect(await here.rows('WHYSPLF ID(1)')).toMatchObject([{ fix: 'STRRMWTR RMWTR(BRANCH) OUTQ(QGPL/QPRINT)' }]);
  expect(await here.rows('DSPRSLOG OPER(COMERR)')).toHaveLength(1);
});

test.for([
  ['ERRACN(*NONE)', 'RDY', true],
  ['ERRACN(*HOLD) COMPRESS(*NO)', 'HLD', true],
  ['ERRACN(*DELETE)', 'RDY', false],
  ['TEXT(DAMAGED)', 'RDY', false],
])('after a broken link, %s gives a whole file in %s', async ([option, status, isResumed]) => {
  const { here, there, link, start, untilSent } = await twoSites(option);
  const data = randomBytes(600_000);
  const parts = () =>
    readdirSync(join(there.directory, 'incoming')).map((name) => join(there.directory, 'incoming', name));
  link.budget = 300_000;
  await here.submit(data);
  await start();
  await expect.poll(() => statSync(parts()[0]).size).toBeGreaterThanOrEqual(256 * 1024);
  expect([allFiles(here.site)[0].status, allFiles(there.site)]).toEqual(['SND', []]);
  if (option.includes('DAMAGED')) writeFileSync(parts()[0], 'garbled', { flag: 'r+' });
  link.cut();
  await untilSent();
  expect(allFiles(there.site)).toMatchObject([{ status }]);
  expect((await contentOf(there.site, 1)).equals(data)).toBe(true);
  expect(link.passed < 750_000).toBe(isResumed);
  expect(parts()).toEqual([]);
});

test('exit programs change attributes and keep a file, and a bad answer holds it once', async () => {
  const { here, there, start } = await twoSites('SNDHLD(*YES)');
  const script = join(temporaryFolder(), 'exit');
  const answers = `*remoteId*) echo '{"keep":true}';; *BAD*) echo '{"copies":0}';; *) echo '{"outq":"QPRINTS"}';;`;
  writeFileSync(script, `#!/bin/sh\ncase "$(cat)" in ${answers} esac\n`, { mode: 0o755 });
  await here.cl(`ADDEXITPGM EXIT PATH('${script}')`);
  await here.cl('CHGRMWTR BRANCH BEFOREPGM(EXIT) AFTERPGM(EXIT)');
  for (const name of ['BAD', 'GOOD']) await here.submit('X', { name });
  await start();
  await expect.poll(() => allFiles(here.site)).toMatchObject([{ status: 'HLD' }, { status: 'SAV' }]);
  expect(allFiles(there.site)).toMatchObject([{ name: 'GOOD', save: false, queue: { name: 'QPRINTS' } }]);
  expect(await here.rows('DSPRSLOG OPER(REFUSED)')).toHaveLength(1);
});

test('nobody sends or redirects files that they may not read', async () => {
  const { here } = await twoSites();
  await here.cl('CRTOUTQ PAY DSPDTA(*OWNER)');
  await here.cl('CRTUSRPRF OPER SPCAUT(*JOBCTL *IOSYSCFG)');
  expect((await here.as('OPER').refusal('STRRMWTR BRANCH PAY')).id).toBe('CPF2207');
  await here.cl('STRRMWTR BRANCH PAY');
  expect((await here.as('OPER').refusal('CHGRMWTR BRANCH RMTOUTQ(QPRINT)')).id).toBe('CPF2207');
  expect((await here.refusal('DLTRMWTR BRANCH')).id).toBe('GBR2902');
  await here.as('OPER').cl('CNLRMWTR BRANCH');
  await here.cl('DLTRMWTR BRANCH');
});

test("a monitor's copy reaches the other site, and so does a bundle, as a PDF", async () => {
  const { here, there, start } = await twoSites();
  await here.cl('CRTBDL DAILY OUTQ(QPRINT)');
  await here.cl('CRTSOMON M FROMOUTQ(QPRINTS) RMTOUTQ(QPRINT) BUNDLE(DAILY) TOOUTQ(*DLT)');
  await here.cl('STRSOMON M');
  await start();
  await here.submit('FOR THE BRANCH\n', { outq: 'QPRINTS' });
  await expect.poll(() => here.rows('WRKBDLE DAILY')).toHaveLength(1);
  await here.cl('RLSBDL DAILY');
  await expect.poll(() => allFiles(there.site).map(({ span }) => span.count)).toEqual([1, 2]);
  expect(await allContents(there.site)).toEqual(['FOR THE BRANCH\n', expect.stringMatching(/^%PDF/)]);
});
