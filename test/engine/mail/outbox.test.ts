import { expect, test } from 'vitest';
import { siteWithMail } from '../../support/mail.js';
import { refusal } from '../../support/mail-server.mjs';

const statuses = async ({ rows }) =>
  (await rows('WRKSNTML')).map((mail) => mail.recipients.map(({ status }) => status));
const settled = (site, expected) => expect.poll(() => statuses(site), { interval: 10 }).toEqual(expected);
const HOUR = 3_600_000;

test('each recipient has a result of their own, and only the deferred one is tried again, after a restart', async () => {
  const first = await siteWithMail();
  const { server } = first;
  const answers = { 'busy@example.com': refusal(450, 'Later'), 'gone@example.com': refusal(550, 'No such user') };
  server.onRecipient = (address) => answers[address];
  await first.cl('CRTUSRPRF ALICE');
  await first.as('ALICE').cl("SNDCMNMSG TO((ok@example.com) (busy@example.com) (gone@example.com)) MSG('Hi')");
  await settled(first, [['SENT', 'WAITING', 'FAILED']]);
  expect(await first.as('ALICE').rows('DSPMSG')).toMatchObject([{ text: 'Mail 1 to gone@example.com failed.' }]);

  const site = await first.reopen();
  server.onRecipient = () => undefined;
  expect(server.messages).toHaveLength(1);
  site.clock.advance(1000);
  await settled(site, [['SENT', 'SENT', 'FAILED']]);
  await site.cl('RSNSNTML 1');
  await settled(site, [['SENT'], ['SENT', 'SENT', 'RESENT']]);
  expect(server.messages.map(({ envelope }) => envelope)).toEqual([
    ['ok@example.com'],
    ['busy@example.com'],
    ['gone@example.com'],
  ]);
});

test('the wait doubles, and in the end the sender and NFYDLVRY are told', async () => {
  const site = await siteWithMail();
  await site.cl('CHGSMTPA GIVEUP(1) NFYDLVRY(postmaster@example.com)');
  site.server.onRecipient = (address) => (address === 'a@example.com' ? refusal(451, 'Not now') : undefined);
  await site.cl('SNDCMNMSG a@example.com');
  const wait = () => site.site.db.value("SELECT due_at FROM work_items WHERE kind = 'mail'") - site.clock.now();
  for (const expected of [1000, 2000, 4000]) {
    await expect.poll(wait, { interval: 10 }).toBe(expected);
    site.clock.advance(expected === 4000 ? HOUR : expected);
  }
  const [notice] = await site.server.received(1);
  expect(notice.envelope).toEqual(['postmaster@example.com']);
  expect(notice.text).toMatch('Given up after 1 hour. 451 Not now');
});

test('a message that the server took without answering is not sent twice', async () => {
  const site = await siteWithMail();
  site.server.onMessage = async () => site.server.dropConnections();
  await site.cl('SNDCMNMSG a@example.com');
  await settled(site, [['UNSURE']]);
  expect(site.site.db.value('SELECT count(*) FROM work_items')).toBe(0);
  expect((await site.rows('DSPMSG'))[0].text).toMatch('may not have been sent');
});

test('the rate limit spaces messages', async () => {
  const site = await siteWithMail();
  await site.cl('CHGSMTPA RATE(2)');
  await site.cl('SNDCMNMSG TO((a@example.com) (b@example.com)) SNDMLTMSG(*YES)');
  await settled(site, [['WAITING'], ['SENT']]);
  await expect.poll(() => [...site.clock.timers].some(({ due }) => due === site.clock.now() + 30_000)).toBe(true);
  site.clock.advance(30_000);
  await settled(site, [['SENT'], ['SENT']]);
  const [second, first] = (await site.rows('WRKSNTML')).map(({ recipients }) => Date.parse(recipients[0].triedAt));
  expect(second - first).toBe(30_000);
});

test('the log keeps mail for its period, for those whom it names', async () => {
  const site = await siteWithMail();
  for (const source of ['CRTUSRPRF ALICE', 'CRTUSRPRF AUDIT1', 'CRTUSRPRF OP SPCAUT(*SPLCTL)']) await site.cl(source);
  const [alice, auditor, operator] = ['ALICE', 'AUDIT1', 'OP'].map((user) => site.as(user));
  const { id } = await alice.submit();
  await alice.cl(`EMLSPLE ID(${id}) TO(a@example.com) KEEP(NM 3) READERS(AUD*)`);
  await alice.cl(`EMLSPLE ID(${id}) TO(b@example.com) KEEP(ME)`);
  await alice.cl(`EMLSPLE ID(${id}) TO(c@example.com) KEEP(*NONE)`);
  await settled(site, [['SENT'], ['SENT']]);
  expect(await auditor.rows('WRKSNTML')).toMatchObject([{ id: 1, expires: '2026-09-15' }]);
  expect((await auditor.refusal('DLTSNTML 1')).id).toBe('GBR3151');
  expect(await operator.rows("WRKSNTML FIND('B@example')")).toMatchObject([{ id: 2, expires: '2026-06-30' }]);
  expect((await operator.refusal('RSNSNTML 2 TO(op@example.com)')).id).toBe('GBR3151');

  await alice.cl(`DLTSPLF ID(${id})`);
  await auditor.cl('RSNSNTML 1 TO(d@example.com)');
  const messages = await site.server.received(4);
  expect(messages[3].attachments[0].content).toEqual(messages[0].attachments[0].content);
  await settled(site, [['SENT'], ['SENT'], ['SENT']]);
  site.clock.advance(16 * 24 * HOUR);
  expect((await site.cl('PURSNTML')).messages[0].text).toMatch('1 message purged');
  site.clock.advance(90 * 24 * HOUR);
  await site.cl('PURSNTML');
  expect(site.site.db.value("SELECT count(*) FROM readings WHERE options ->> 'format' = 'raw'")).toBe(0);
});
