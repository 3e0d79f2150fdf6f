import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractText, getDocumentProxy } from 'unpdf';
import { expect, onTestFinished } from 'vitest';
import { startMailServer } from './mail-server.mjs';
import { openSite } from './site.js';

export function putStreamFile({ directory }, name, data) {
  mkdirSync(join(directory, 'ifs'), { recursive: true });
  writeFileSync(join(directory, 'ifs', name), data);
}

export async function mailServerFor(site, options = {}) {
  const server = await startMailServer(options);
  onTestFinished(server.close);
  putStreamFile(site, 'ca.pem', server.certificate);
  return Object.assign(server, {
    setUp: `CHGSMTPA HOST(127.0.0.1) PORT(${server.port}) CACERT('/ca.pem') USER(mailer) PASSWORD(s3cret) FROM(reports@example.com 'Reports')`,
    /** Waits until exactly that many have arrived. */
    async received(count) {
      await expect.poll(() => server.messages.length, { interval: 10 }).toBe(count);
      return server.messages;
    },
  });
}

/** A serving site that sends through a mail server of its own, with STARTTLS and a password. */
export async function siteWithMail() {
  const site = await openSite({ serve: true });
  const server = await mailServerFor(site);
  await site.cl(server.setUp);
  return { ...site, server };
}

export async function pdfPages(bytes, password = undefined) {
  const { text } = await extractText(await getDocumentProxy(new Uint8Array(bytes), { password }));
  return text;
}

/** Waits until every monitor has nothing left to do. */
export async function monitorsIdle({ rows }) {
  await expect
    .poll(async () => (await rows('DSPSOMSTS')).filter(({ status }) => status === 'RUN'), { interval: 10 })
    .toEqual([]);
}

export const invoice = (customer, address, text = '') => `CUSTOMER: ${customer}\nE-MAIL: ${address}\n${text}\n`;
