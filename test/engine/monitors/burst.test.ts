import { expect, test } from 'vitest';
import { originalBytes } from '#engine/convert/documents.js';
import { Spool } from '#engine/spool/spool.js';
import { collect } from '../../support/files.js';
import { invoice, monitorsIdle, pdfPages, siteWithMail } from '../../support/mail.js';
import { openSite } from '../../support/site.js';

const REPORT = [
  'BANNER\n',
  invoice('A1', 'a@example.com', 'first'),
  invoice('A1', '', 'second'),
  invoice('B2', '', 'third'),
  invoice('C3', 'not an address', 'fourth'),
  invoice('', '', 'fifth'),
  invoice('D4', 'd@example.com', 'sixth'),
  invoice('D4', 'other@example.com', 'seventh'),
  invoice('E5', '', 'eighth'),
  invoice('E5', 'e@example.com', 'ninth'),
].join('\f');

test('each part goes to the address on its pages, or is held', async () => {
  const site = await siteWithMail();
  await site.cl("CRTEMLSPEC E TO('{AFTER,E-MAIL:}') SUBJECT('Invoice &KEY') ATTNAME('&TITLE')");
  await site.cl("CRTBSTSPEC B AFTER('CUSTOMER:') EMLSPEC(E) NAME('Inv &KEY')");
  const { id } = await site.submit(REPORT);
  const preview = await site.rows(`BSTSPLF ID(${id}) BSTSPEC(B) PREVIEW(*YES)`);
  expect(preview.map((row) => `${row.key} ${row.firstPage}-${row.lastPage} ${row.held ?? row.recipients}`)).toEqual([
    ' 1-1 Its pages have no key.',
    'A1 2-3 a@example.com',
    'B2 4-4 No e-mail address was found on its pages.',
    'C3 5-5 The e-mail address on its pages is not valid.',
    ' 6-6 Its pages have no key.',
    'D4 7-8 Its pages name different e-mail addresses.',
    'E5 9-10 e@example.com',
  ]);
  expect(await site.rows('WRKSPLF')).toHaveLength(1);

  await site.cl(`BSTSPLF ID(${id}) BSTSPEC(B)`);
  const [mail, last] = await site.server.received(2);
  expect(mail).toMatchObject({
    envelope: ['a@example.com'],
    subject: 'Invoice A1',
    attachments: [{ filename: 'Inv A1.pdf' }],
  });
  expect(await pdfPages(mail.attachments[0].content)).toMatchObject([
    expect.stringMatching('first'),
    expect.stringMatching('second'),
  ]);
  expect(last.envelope).toEqual(['e@example.com']);
  const parts = (await site.rows('WRKSPLF')).slice(1);
  expect(parts.map(({ status }) => status).join()).toBe('HLD,SAV,HLD,HLD,HLD,HLD,SAV');
  expect(parts[1]).toMatchObject({ file: 'INV_A1', userData: 'A1', key: 'A1', pages: 2 });
  expect((await site.rows('WRKHLDRPT')).map(({ reason }) => reason)).toEqual(preview.flatMap(({ held }) => held ?? []));

  await site.cl(`EMLSPLE ID(${parts[2].id}) EMLSPEC(E) TO(b@example.com)`);
  expect(await pdfPages((await site.server.received(3))[2].attachments[0].content)).toMatchObject([
    expect.stringMatching('third'),
  ]);
  expect(await site.rows('WRKHLDRPT')).toHaveLength(4);
});

test('addresses and passwords can be looked up by key', async () => {
  const site = await siteWithMail();
  await site.cl('CRTADRL STAFF');
  await site.cl('ADDADRLE STAFF a@example.com KEY(A1) PASSWORD(alpha)');
  await site.cl('ADDADRLE STAFF b@example.com KEY(B2)');
  await site.cl('CRTEMLSPEC E KEYADRL(STAFF) PASSWORD(*ADRL)');
  await site.cl('CRTBSTSPEC B AT(1 11 2) EMLSPEC(E) PARTSTS(*DLT)');
  const { id } = await site.submit(['A1', 'B2', 'C3'].map((key) => invoice(key, '')).join('\f'));
  await site.cl(`BSTSPLF ID(${id}) BSTSPEC(B)`);
  const [{ attachments }] = await site.server.received(1);
  await expect(pdfPages(attachments[0].content)).rejects.toThrow(/password/i);
  expect(await pdfPages(attachments[0].content, 'alpha')).toHaveLength(1);
  expect((await site.rows('WRKSPLF')).map(({ userData }) => userData)).toEqual(['', 'B2', 'C3']);
  expect((await site.rows('WRKHLDRPT')).map(({ reason }) => reason)).toEqual([
    'Its entry in the list has no password.',
    'Its key is not in address list STAFF.',
  ]);
});

test('NOKEY(*PRV) joins pages without the label, but not one whose key is blank', async () => {
  const site = await openSite();
  await site.cl("CRTBSTSPEC B AFTER('CUSTOMER:') NOKEY(*PRV)");
  const { id } = await site.submit(
    [invoice('A', ''), 'more\n', invoice('', ''), 'more\n', invoice('B', '')].join('\f'),
  );
  await site.cl(`BSTSPLF ID(${id}) BSTSPEC(B)`);
  expect((await site.rows('WRKSPLF')).slice(1).map(({ key, pages, status }) => `${key} ${pages} ${status}`)).toEqual([
    'A 2 RDY',
    ' 2 HLD',
    'B 1 RDY',
  ]);
});

test("a monitor's own parts are not work for it again, unless one that was held is released", async () => {
  const site = await siteWithMail();
  for (const source of [
    'CRTADRL L',
    'ADDADRLE L a@example.com KEY(A)',
    'CRTEMLSPEC E KEYADRL(L)',
    "CRTBSTSPEC B AFTER('CUSTOMER:') EMLSPEC(E) PARTSTS(*RDY)",
    'CRTSOMON M FROMOUTQ(QPRINT) BSTSPEC(B) TOOUTQ(*DLT)',
    'STRSOMON M',
  ]) {
    await site.cl(source);
  }
  await site.submit(`${invoice('A', '')}\f${invoice('B', '')}`);
  await monitorsIdle(site);
  expect(await site.rows('WRKSPLF')).toMatchObject([
    { key: 'A', status: 'RDY' },
    { id: 3, key: 'B', status: 'HLD' },
  ]);
  await site.cl('ADDADRLE L b@example.com KEY(B)');
  await site.cl('RLSSPLF ID(3)');
  expect((await site.server.received(2)).map(({ envelope }) => envelope)).toEqual([
    ['a@example.com'],
    ['b@example.com'],
  ]);
  await monitorsIdle(site);
  expect((await site.rows('WRKSPLF')).map(({ key, status }) => key + status)).toEqual(['ARDY', 'BRDY']);
});

test("no way of reading a part gives another part's pages", async () => {
  const site = await openSite();
  await site.cl("CRTBSTSPEC B AFTER('CUSTOMER:')");
  await site.submit(`${invoice('A', '')}\f${invoice('B', '')}`);
  await site.cl('BSTSPLF ID(1) BSTSPEC(B)');
  const part = site.site.use(Spool).require(2);
  await expect(collect(originalBytes(site.site, part))).rejects.toThrow('no data of its own');
  await site.cl('CHGSPLFA ID(2) CCSID(819)').catch(() => {});
  expect(JSON.stringify(await site.rows('DSPSPLF ID(2)'))).not.toMatch('CUSTOMER: B');
});

test('a burst that is stopped at any part goes on there, and mails each part once', async () => {
  let site = await siteWithMail();
  const { server } = site;
  const keys = ['A', 'B', 'C', 'D'];
  await site.cl('ENDMSF');
  await site.cl("CRTEMLSPEC E TO('{AFTER,E-MAIL:}')");
  await site.cl("CRTBSTSPEC B AFTER('CUSTOMER:') EMLSPEC(E)");
  await site.cl('CRTSOMON M FROMOUTQ(QPRINT) BSTSPEC(B) TOOUTQ(*DLT)');
  await site.submit(keys.map((key) => invoice(key, `${key}@example.com`)).join('\f'));
  await site.cl('STRSOMON M');
  // Once with B made and not yet mailed, and once just after C is mailed.
  for (const [key, status] of [
    ['B', 'HLD'],
    ['C', 'SAV'],
  ]) {
    const running = site;
    await new Promise((resolve) =>
      running.site
        .use(Spool)
        .changed.listen(({ file }) => file.extras.key === key && file.status === status && resolve(running.close())),
    );
    site = await running.reopen();
  }
  await monitorsIdle(site);
  await site.cl('STRMSF');
  expect((await site.rows('WRKSPLF')).map(({ key, status }) => key + status)).toEqual(keys.map((key) => `${key}SAV`));
  expect(await site.rows('WRKSNTML')).toHaveLength(4);
  expect((await server.received(4)).map(({ envelope }) => envelope[0]).sort()).toEqual(
    keys.map((key) => `${key}@example.com`),
  );
  expect(server.connections).toBe(1);
  expect(await site.rows('DSPMSG QSYSOPR')).toEqual([]);
});

test('two bursts of one report cannot run at once', async () => {
  const site = await openSite();
  await site.cl("CRTBSTSPEC B AFTER('CUSTOMER:')");
  await site.submit(`${invoice('A', '')}\f${invoice('B', '')}`);
  const [, second] = await Promise.all([site.cl('BSTSPLF ID(1) BSTSPEC(B)'), site.refusal('BSTSPLF ID(1) BSTSPEC(B)')]);
  expect(second.id).toBe('GBR3212');
  expect(await site.rows('WRKSPLF')).toHaveLength(3);
});
