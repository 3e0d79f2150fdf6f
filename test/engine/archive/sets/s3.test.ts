import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { Catalog } from '#engine/archive/sets/catalog.js';
import { fetchFiles } from '#engine/archive/sets/fetch-files.js';
import { SaveSets } from '#engine/archive/sets/save-sets.js';
import { Definitions } from '#engine/cl/definitions/definitions.js';
import { addressOf, volumes } from '#engine/files/volumes/definition.js';
import { withVolume } from '#engine/files/volumes/open.js';
import { collect } from '../../../support/files.js';
import { s3Server } from '../../../support/s3-server.js';
import { everythingIn, restoreAll, saveAll } from '../../../support/save-sets.js';
import { openSite, pagesOfText } from '../../../support/site.js';

const SET = { volume: 'CLOUD', path: 'june/a+b ü.zip' };

function refuse(response, status, code) {
  response.writeHead(status, { connection: 'close' }).end(`<Error><Code>${code}</Code></Error>`);
  return true;
}

test('a set goes to S3 in parts through passing faults, and comes back whole or one file at a time', async () => {
  const [store, old, fresh] = [await s3Server(), await openSite(), await openSite()];
  await old.cl(`CRTVOL CLOUD ${store.attributes}`);
  await old.submit(pagesOfText(3), { name: 'PAY', user: 'ALICE' });
  await old.submit(randomBytes(9 * 1024 * 1024), { name: 'RAW', from: 'raw' });

  const faults = [
    (incoming, response) => incoming.url.includes('partNumber=1') && refuse(response, 503, 'SlowDown'),
    (incoming) => incoming.url.includes('partNumber=2') && incoming.socket.destroy(),
    (incoming, response) =>
      incoming.method === 'POST' && incoming.url.includes('uploadId') && refuse(response, 200, 'InternalError'),
  ];
  store.intercept = (incoming, response) => faults[0]?.(incoming, response) && faults.shift();
  await saveAll(old, SET);
  expect(faults).toEqual([]);

  await fresh.cl(`CRTVOL CLOUD ${store.attributes}`);
  await fresh.cl('RBLDCAT CLOUD');
  store.bytesSent = 0;
  const small = fresh.site.use(Catalog).files("name = 'PAY'");
  (await fetchFiles(fresh.site, fresh.site.use(SaveSets).open(SET), small)).release();
  expect(store.bytesSent).toBeLessThan(300_000);

  await restoreAll(fresh, SET);
  expect(await everythingIn(fresh)).toEqual(await everythingIn(old));

  store.intercept = (incoming, response) =>
    incoming.url.includes('partNumber=2') && refuse(response, 403, 'QuotaExceeded');
  await expect(saveAll(old, { ...SET, path: 'b.zip' })).rejects.toThrow(/CLOUD cannot be used.*403 QuotaExceeded/);
  expect(store.requests.at(-1)).toMatch(/^DELETE .*b\.zip\?uploadId/);
  expect(await old.rows('WRKSAVSET')).toMatchObject([SET]);
});

test('a listing is followed over its pages, and a missing bucket is named', async () => {
  const [store, { site, cl, refusal }] = [await s3Server(), await openSite()];
  await cl(`CRTVOL CLOUD ${store.attributes}`);
  await cl('CHKVOL CLOUD');
  store.intercept = (incoming) => {
    if (!incoming.url.includes('list-type')) return false;
    // The signature would no longer fit, and this server also takes requests without one.
    delete incoming.headers.authorization;
    incoming.url += '&max-keys=2';
    return false;
  };
  const paths = ['a.zip', 'b/c +.zip', 'b/d.zip', 'e.zip', 'greenbar-volume.txt'];
  await withVolume(addressOf(site, site.use(Definitions).require(volumes, 'CLOUD')), async (volume) => {
    for (const path of paths.slice(0, -1)) await volume.write(path, [Buffer.from(path)]);
    expect(await collect(volume.list())).toEqual(paths);
  });
  expect(store.requests.filter((line) => line.includes('continuation-token'))).toHaveLength(2);

  await cl("CHGVOL CLOUD URI('s3://other')");
  expect((await refusal('CHKVOL CLOUD')).text).toContain('NoSuchBucket');
});
