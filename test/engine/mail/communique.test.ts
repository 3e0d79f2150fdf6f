import { expect, test } from 'vitest';
import { putStreamFile, siteWithMail } from '../../support/mail.js';
import { signOn } from '../../support/operator.js';
import { openSite } from '../../support/site.js';

test('SNDCMNMSG sends every parameter', async () => {
  const site = await siteWithMail();
  const binary = Buffer.from(Array.from({ length: 200_000 }, (_, index) => (index * 7) % 256));
  putStreamFile(site, 'März 😊.pdf', binary);
  putStreamFile(site, 'host.txt', Buffer.from('c8c1d3d3d6154a', 'hex'));
  await site.cl(`SNDCMNMSG TO((Sales@example.com 'Sales, "EU"' *PRI) (cc@example.com *NONE *CC) (bcc@example.com *NONE *BCC))
    FROM((me@example.com '@riadne Sales')) SUBJECT('Grüße &USER') MSG('One<br><b>two</b>') PRIORITY(*HIGH) CFMDEL(*YES)
    ATTACH(('/März 😊.pdf' *ATTACH *BINARY) ('/host.txt' *ATTACH *TEXT 273))`);
  const [mail] = await site.server.received(1);
  expect(mail).toMatchObject({
    envelope: ['Sales@example.com', 'cc@example.com', 'bcc@example.com'],
    to: { value: [{ address: 'Sales@example.com', name: 'Sales, "EU"' }] },
    cc: { text: 'cc@example.com' },
    from: { value: [{ address: 'me@example.com', name: '@riadne Sales' }] },
    subject: 'Grüße &USER',
    text: 'One\n<b>two</b>',
    html: '<html><head></head><body>One<br><b>two</b></body></html>',
    attachments: [{ filename: 'März 😊.pdf', contentType: 'application/pdf' }, { filename: 'host.txt' }],
  });
  expect(mail.attachments[0].content.equals(binary)).toBe(true);
  expect(mail.attachments[1].content.toString()).toBe('HALLO\nÄ');
  expect(mail.headers.get('priority')).toBe('high');
  expect(mail.headers.get('disposition-notification-to').text).toBe('me@example.com');
  expect(JSON.stringify(mail.headerLines)).not.toMatch('bcc@');
});

test("lists, users' own addresses and separate messages", async () => {
  const site = await siteWithMail();
  putStreamFile(site, 'note.txt', 'Embedded text');
  await site.cl("CRTUSRPRF ALICE TEXT('Alice A')");
  const alice = site.as('ALICE');
  await alice.cl('ADDEMLADR ALICE EMAIL(alice@example.com)');
  await alice.cl("CRTADRL ADRL(SALES) TEXT('Sales Department')");
  await alice.cl("ADDADRLE ADRL(SALES) EMAIL('Joe@example.com') NAME('Joe') TYPE(*PRI)");
  await alice.cl('ADDADRLE SALES jane@example.com TYPE(*BCC)');
  await alice.cl('SNDCMNMSG TO((Sales *ADRL *ADRL) (joe@example.com)) SNDMLTMSG(*YES)');
  await site.cl("SNDCMNMSG TO(ALICE) MSG('Text:' *TEXT) ATTACH(('/note.txt' *EMBED))");
  const messages = await site.server.received(3);
  expect(messages.map(({ to }) => to.value.map(({ address }) => address))).toEqual([
    ['jane@example.com'],
    ['Joe@example.com'],
    ['alice@example.com'],
  ]);
  expect(messages[0].from.text).toBe('"Alice A" <alice@example.com>');
  expect(messages[2].text).toMatch(/Text:\s+Embedded text/);

  expect((await alice.refusal("SNDCMNMSG TO(a@example.com) ATTACH('/note.txt')")).id).toBe('CPFA09C');
  expect((await alice.refusal('SNDCMNMSG TO(sales.example.com)')).id).toBe('CMQ9105');
  expect((await alice.refusal("SNDCMNMSG TO('a@example.com,b@example.com')")).id).toBe('GBR3110');
  expect((await alice.refusal('ADDEMLADR BOB EMAIL(alice@example.com)')).id).toBe('CPF2218');
  expect((await alice.refusal('ADDADRLE SALES JOE@example.com')).id).toBe('GBR3120');
});

test("entries are changed, copied and removed, by the list's owner alone", async () => {
  const site = await openSite();
  await site.cl('CRTUSRPRF BOB');
  await site.cl('CRTADRL SALES');
  await site.cl('ADDADRLE SALES a@example.com KEY(1 2) PASSWORD(pw)');
  await site.cl("CHGADRLE SALES a@example.com NAME('Ann') TYPE(*CC)");
  const bob = site.as('BOB');
  expect((await bob.refusal('ADDADRLE SALES bob@example.com')).id).toBe('CPF2218');
  await bob.cl('CPYADRL FROMADRL(SALES) TOADRL(SALES_AND_MARKETING) CPYADRLE(*YES)');
  expect(await bob.rows('WRKADRLE SALES_AND_MARKETING')).toMatchObject([
    { name: 'Ann', type: '*CC', keys: ['1', '2'], hasPassword: false },
  ]);
  await site.cl('CPYADRL SALES EMPTY CPYADRLE(*NO)');
  expect(await site.rows('WRKADRLE EMPTY')).toEqual([]);
  await site.cl('CPYADRLE FROMADR(SALES) TOADR(EMPTY)');
  await site.cl('RMVADRLE SALES A@example.com');
  expect([await site.rows('WRKADRLE SALES'), await site.rows('WRKADRLE EMPTY')]).toMatchObject([
    [],
    [{ hasPassword: true }],
  ]);
  await site.cl('CRTEMLSPEC S TO((EMPTY *ADRL *ADRL))');
  expect((await site.refusal('DLTADRL EMPTY')).text).toBe('EMPTY not deleted. E-mail spec S uses it.');
});

const CSV = 'Customer,Name,E-mail\n007,"Müller, Jo",jo@example.com\n008,"Müller, Jo",jo@example.com\n';

test.each([
  ['plain', Buffer.from(CSV)],
  ['with a mark and CRLF', Buffer.from(`\ufeff${CSV.replaceAll('\n', '\r\n')},,\r\n\r\n`)],
  ['in Windows-1252 with semicolons', Buffer.from(CSV.replace(/,(?! )/g, ';'), 'latin1')],
  ['in UTF-16 with tabs', Buffer.from(`\ufeff${CSV.replace(/,(?! )/g, '\t')}`, 'utf16le')],
  ['without headings', Buffer.from('jo@example.com,"Müller, Jo",,007\rjo@example.com,,,008')],
])('a CSV file %s is imported', async (_, bytes) => {
  const site = await openSite();
  putStreamFile(site, 'a.csv', bytes);
  await site.cl("CVTDSTADRL DSTL(ARIADNE SALES) FROMSTMF('/a.csv')");
  expect(await site.rows('WRKADRLE ARIADNE_SALES')).toMatchObject([
    { email: 'jo@example.com', name: 'Müller, Jo', keys: ['007', '008'] },
  ]);
});

test('a bad line imports nothing, and a key moves to its new address', async () => {
  const site = await openSite();
  putStreamFile(site, 'a.csv', CSV);
  putStreamFile(site, 'b.csv', 'email,key\nnew@example.com,008\n');
  putStreamFile(site, 'c.csv', 'email\nok@example.com\nbroken\n');
  await site.cl("IMPADRL L '/a.csv'");
  await site.cl("IMPADRL L '/b.csv'");
  expect((await site.refusal("IMPADRL L '/c.csv' MBROPT(*REPLACE)")).text).toBe(
    'Nothing imported: line 3 has the invalid address broken.',
  );
  expect((await site.rows('WRKADRLE L')).map(({ keys }) => keys)).toEqual([['007'], ['008']]);
});

test('the screens lead from the menu to a new entry', async () => {
  const site = await openSite();
  await site.cl('CRTADRL SALES');
  const operator = await signOn(site);
  operator.enter('GO CMNQUE').enter('10');
  await (await operator.option('8', 'SALES')).type('{Enter}').sees('The list is empty');
  await operator.type('{F6}').sees('Add Address List Entry');
  await operator
    .type('{Home}{Home}{Tab}jo@example.com{Enter}')
    .sees('Work with Address List Entries', 'jo@example.com');
});
