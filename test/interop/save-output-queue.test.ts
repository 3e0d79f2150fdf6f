import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { opensshServer } from '../support/openssh-server.js';
import { programOn } from '../support/program.js';
import { s3Server } from '../support/s3-server.js';
import { everythingIn } from '../support/save-sets.js';
import { openSite, pagesOfText } from '../support/site.js';

const VOLUMES = {
  S3: async () => (await s3Server()).attributes,
  SFTP: () => opensshServer().then((server) => `${server.attributes} HOSTKEY('${server.fingerprint}')`),
};

test.each(Object.keys(VOLUMES))('a queue goes to %s, and comes back whole at a new site', async (kind) => {
  const [attributes, old, fresh] = [await VOLUMES[kind](), await openSite(), await openSite()];
  for (const { cl } of [old, fresh]) await cl(`CRTVOL FAR ${attributes}`);
  await old.submit(pagesOfText(3), { name: 'PAY', user: 'ALICE' });
  await old.submit(randomBytes(3000), { name: 'RAW', hold: true, hints: { format: 'raw' } });
  const before = await everythingIn(old);
  expect(await old.rows('SAVOUTQ QPRINT FAR TYPE(*CS) FILE(PAY)')).toMatchObject([{ outcome: 'done' }]);
  await old.cl('SAVOUTQ QPRINT FAR DLTSPLF(*YES)');
  expect(await everythingIn(old)).toEqual([]);
  await fresh.cl('RSTOUTQ I00001 FAR USEOLHF(*NO)');
  expect(await everythingIn(fresh)).toEqual(before);
});

test.each(['PUT', 'GET'])('a kill at the first %s of the set deletes nothing and lists no save', async (method) => {
  const [store, site] = [await s3Server(), programOn()];
  await site.cl(`CRTVOL FAR ${store.attributes}`);
  await site.submit(pagesOfText(3), '--name', 'PAY');
  const server = await site.serve();
  let isSent = false;
  store.intercept = (request, response) => {
    if (!request.url.includes('I00001.zip')) return false;
    isSent ||= request.method === 'PUT';
    if (!isSent || request.method !== method) return false;
    void server.stop('SIGKILL').then(() => response.destroy());
    return true;
  };
  expect((await site.greenbar(['cl', 'SAVOUTQ QPRINT FAR DLTSPLF(*YES)'])).status).toBe(1);
  await server.stop('SIGKILL');
  store.intercept = () => false;
  expect(await site.cl('WRKSPLF')).toMatchObject([{ file: 'PAY' }]);
  expect(await site.cl('WRKSOQH')).toEqual([]);
  expect(await site.cl('WRKSOQRUN')).toMatchObject([{ state: 'stopped', done: 0 }]);
  expect(await site.cl('SAVOUTQ QPRINT FAR')).toMatchObject([{ detail: 'To I00002 on FAR.' }]);
});
