import assert from 'node:assert/strict';
import { assertKept, wordsOf } from '../documents.mjs';

const MAY_NOT_HAVE_BEEN_SENT = 'GBR3143';
const waitingMail = (site) => site.count("mail_messages WHERE status = 'WAITING'");
const untilSent = (site) => site.until('the outbox is empty', () => waitingMail(site) === 0);

const useMailServer = ({ site, peers }) =>
  site.cl(`CHGSMTPA HOST(127.0.0.1) PORT(${peers.mail.port}) SECURE(*NONE) FROM(reports@example.com)`);

/** Each letter has an address of its own. It arrives there once, with its own text, or its sender is told. */
async function assertMailed({ site, peers, note }, { address, text, isAcknowledged }) {
  const logged = await site.cl(`WRKSNTML FIND('${address}')`);
  const arrived = peers.mail.messages.filter(({ envelope }) => envelope.includes(address));
  assert(logged.length <= 1 && arrived.length <= 1, `Mail to ${address} went more than once`);
  assert(logged.length === 1 || !isAcknowledged, `Mail to ${address} was acknowledged, and is lost`);
  for (const { attachments } of arrived)
    assert(wordsOf(attachments[0].content) === wordsOf(text), `Mail to ${address} has other text than its own`);
  if (logged[0]?.status !== 'UNSURE')
    return assert.equal(arrived.length, logged.length, `Mail to ${address} is not where the log says`);
  const isAboutIt = (message) => message.id === MAY_NOT_HAVE_BEEN_SENT && message.text.includes(address);
  assert((await site.cl('DSPMSG QSECOFR')).some(isAboutIt), `Mail to ${address} is unsure, and no one was told`);
  note('flagged');
}

const addressFor = (name) => `${name.toLowerCase()}@example.com`;

const mail = {
  name: 'mail',
  cues: 4,
  setUp: useMailServer,
  async prepare({ site, newDocument }) {
    for (let file = 0; file < 2; file++) await site.submit(newDocument(), 'INTAKE');
  },
  async act({ site, documents, cue }) {
    for (const document of documents.filter(({ isMailed }) => !isMailed)) {
      await site.cl(`EMLSPLE ID(${document.id}) TO(${addressFor(document.name)}) PARTTYPE(*ATHUNF)`);
      document.isMailed = true;
      cue();
    }
    await untilSent(site);
  },
  wasBusy: ({ site, documents }) => waitingMail(site) > 0 || documents.some(({ isMailed }) => !isMailed),
  async judge(round) {
    await untilSent(round.site);
    for (const { name, bytes, isMailed } of round.documents)
      await assertMailed(round, { address: addressFor(name), text: bytes, isAcknowledged: isMailed });
    assertKept(round.documents, await round.site.take('INTAKE'));
  },
};

const unhandled = (site) => site.count("spooled_files WHERE queue = 'WATCHED' AND status <> 'HLD'");

async function untilHandled(site) {
  await site.until('the monitor is done', () => unhandled(site) === 0);
  await untilSent(site);
}

/** A monitor copies each report, splits it by customer, mails each part, and moves the report on. */
const monitor = {
  name: 'monitor and burst',
  async setUp(round) {
    await useMailServer(round);
    for (const command of [
      ...['WATCHED', 'COPIES', 'PARTS', 'HANDLED'].map((queue) => `CRTOUTQ ${queue}`),
      "CRTEMLSPEC INVOICE TO('{AFTER,E-MAIL:}') PARTTYPE(*ATHUNF)",
      "CRTBSTSPEC CUSTOMER AFTER('CUSTOMER:') EMLSPEC(INVOICE) OUTQ(PARTS) PARTSTS(*HLD)",
      'CRTSOMON INVOICES FROMOUTQ(WATCHED) COPYTO(COPIES) BSTSPEC(CUSTOMER) TOOUTQ(HANDLED)',
      'STRSOMON INVOICES',
    ])
      await round.site.cl(command);
  },
  async act({ site, random, newDocument, newName }) {
    const customers = Array.from({ length: 3 }, () => ({ name: newName(), pages: random.between(1, 3) }));
    const heading = ({ name }) => `CUSTOMER: ${name}   E-MAIL: ${addressFor(name)}`;
    const report = newDocument(customers.flatMap((customer) => Array(customer.pages).fill(heading(customer))));
    report.parts = customers.map((customer) => ({
      address: addressFor(customer.name),
      text: report.pages.filter((page) => page.includes(heading(customer))).join('\f'),
      isAcknowledged: true,
    }));
    await site.submit(report, 'WATCHED');
    await site.until('the monitor is done', () => unhandled(site) === 0);
  },
  wasBusy: ({ site }) => unhandled(site) > 0,
  async judge(round) {
    const { site, documents } = round;
    await untilHandled(site);
    assert.deepEqual(await site.files('WATCHED'), [], 'The monitor has held a report');
    const handled = await site.take('HANDLED');
    assertKept(documents, handled);
    const reports = documents
      .filter(({ bytes }) => handled.some((copy) => copy.equals(bytes)))
      .map((report) => ({ ...report, isAcknowledged: true }));
    assertKept(reports, await site.take('COPIES'));
    const parts = reports.flatMap((report) => report.parts);
    const asWords = (text) => Buffer.from(wordsOf(text));
    assertKept(
      parts.map(({ address, text }) => ({
        name: `The part for ${address}`,
        bytes: asWords(text),
        isAcknowledged: true,
      })),
      (await site.take('PARTS', '*NONE')).map(asWords),
    );
    for (const part of parts) await assertMailed(round, part);
  },
};

export const MAIL = [mail, monitor];
