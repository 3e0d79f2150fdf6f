import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { pdfPages, siteWithMail } from '../../../support/mail.js';
import { s3Server } from '../../../support/s3-server.js';

test('mailing one file of an archive in S3 fetches a small part of the set, and only once', async () => {
  const [{ cl, submit, server, site }, store] = await Promise.all([siteWithMail(), s3Server()]);
  await cl(`CRTVOL CLOUD ${store.attributes} SETPWD(secret)`);
  const bulk = () =>
    `${randomBytes(400_000)
      .toString('base64')
      .replace(/.{100}/g, '$&\n')}\n`;
  await submit(bulk());
  const { id } = await submit('Invoice 900212\n');
  await submit(bulk());
  await cl('ARCOUTQ QPRINT CLOUD DLTSPLE(*YES)');

  store.bytesSent = 0;
  await cl(`EMLSPLE ID(${id}) TO(ap@example.com)`);
  const [{ attachments }] = await server.received(1);
  expect(await pdfPages(attachments[0].content)).toEqual([expect.stringContaining('Invoice 900212')]);
  expect(store.bytesSent).toBeGreaterThan(0);
  expect(store.bytesSent).toBeLessThan(site.db.value('SELECT size FROM save_sets') / 4);

  store.requests.length = 0;
  await cl(`DSPSPLF ID(${id})`);
  expect(store.requests).toEqual([]);
});
