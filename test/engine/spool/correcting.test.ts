import { expect, test } from 'vitest';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { textOf } from '#engine/core/page/lines.js';
import { storedPages } from '#engine/spool/content/stored-pages.js';
import { Receiving } from '#engine/spool/receiving.js';
import { Spool } from '#engine/spool/spool.js';
import { spanOf } from '#engine/spool/spooled-file.js';
import { collect } from '../../support/files.js';
import { ebcdic, fixed } from '../../support/reading.js';
import { openSite, pagesOfText } from '../../support/site.js';

const GERMAN = ebcdic('Größe\n\fMaß\n\f', 273);
const textsOf = async (site, id) => (await collect(storedPages(site.db, site.use(Spool).require(id).span))).map(textOf);
const countOf = (site, table) => site.db.value(`SELECT count(*) FROM ${table}`);

test("a queue's CCSID applies to data of its kind that brings none", async () => {
  const { site, cl, submit, refusal } = await openSite();
  await cl('CRTOUTQ BERLIN CCSID(273)');
  await submit(GERMAN, { outq: 'BERLIN' });
  await submit('Größe\n', { outq: 'BERLIN' });
  await submit(ebcdic('été\n', 297), { outq: 'BERLIN', hints: { ccsid: 297 } });
  await cl('CHGOUTQ BERLIN CCSID(850)');
  await submit(encode('Größe\n', 850), { outq: 'BERLIN' });
  const firstPages = await Promise.all([1, 2, 3, 4].map(async (id) => (await textsOf(site, id))[0]));
  expect(firstPages).toEqual(['Größe\n', 'Größe\n', 'été\n', 'Größe\n']);
  expect(await refusal('CHGOUTQ BERLIN CCSID(4711)')).toMatchObject({ kind: 'escape' });
});

test('a wrong CCSID is pointed out, corrected and undone, and the bytes are stored once', async () => {
  const { site, cl, rows, submit } = await openSite();
  await submit(GERMAN);
  const wrong = await textsOf(site, 1);
  expect(site.use(Receiving).receiptFor(site.use(Spool).require(1))[1].text).toMatch(/CCSID 37 was assumed/);
  await cl('CHGSPLFA ID(1) CCSID(273) USRDTA(FIXED)');
  expect(await textsOf(site, 1)).toEqual(['Größe\n', 'Maß\n']);
  expect(await rows('WRKSPLFA ID(1)')).toMatchObject([{ ccsid: 273, assumed: [], userData: 'FIXED' }]);
  await cl('CHGSPLFA ID(1) FROMFMT(*RAW)');
  expect(await textsOf(site, 1)).toEqual([]);
  await cl('CHGSPLFA ID(1) FROMFMT(*AUTO)');
  expect(await textsOf(site, 1)).toEqual(['Größe\n', 'Maß\n']);
  await cl('CHGSPLFA ID(1) CCSID(*AUTO)');
  expect(await textsOf(site, 1)).toEqual(wrong);
  expect([countOf(site, 'contents'), countOf(site, 'readings')]).toEqual([1, 1]);
});

test('format, record length and channels are corrected, and the page count follows', async () => {
  const { site, cl, rows, submit } = await openSite();
  await submit(fixed(['1A', '2B', '1C'], 7), { hints: { format: 'text' } });
  await cl('CHGSPLFA ID(1) FROMFMT(*FCFC) RCDLEN(7) CHLVAL((2 3))');
  expect(await textsOf(site, 1)).toEqual(['A\n\nB\n', 'C\n']);
  expect(await rows('WRKSPLF')).toMatchObject([{ pages: 2 }]);
});

test('a correction that fails changes nothing', async () => {
  const { site, rows, submit, refusal } = await openSite();
  await submit(GERMAN);
  expect(await refusal('CHGSPLFA ID(1) CCSID(273) PAGERANGE(9)')).toMatchObject({ id: 'GBR0620' });
  expect(await refusal('CHGSPLFA ID(1) FROMFMT(*SCS) CCSID(1208)')).toMatchObject({ id: 'GBR2101' });
  expect(await rows('WRKSPLFA ID(1)')).toMatchObject([{ ccsid: 37 }]);
  expect(countOf(site, 'readings')).toBe(1);
});

test('many files are corrected at once, large ones too', async () => {
  const { site, cl, submit } = await openSite();
  await submit(GERMAN);
  await submit(Buffer.concat([ebcdic(pagesOfText(100, 60)), ebcdic('\f'), GERMAN]));
  const { messages } = await cl('CHGSPLFA FILE(*SELECT) CCSID(273)');
  expect(messages.at(-1).text).toBe('2 files changed.');
  for (const id of [1, 2]) expect((await textsOf(site, id)).at(-1)).toBe('Maß\n');
});

test('a part of a report is corrected alone, and never reaches the pages beside it', async () => {
  const { site, cl, submit, refusal } = await openSite();
  await submit(GERMAN);
  const whole = site.use(Spool).require(1);
  site.use(Spool).create({ name: 'PART', owner: 'QSECOFR', queue: whole.queue }, spanOf(whole, 2, 2), whole.size);
  await cl('CHGSPLFA ID(2) CCSID(273)');
  expect(await textsOf(site, 2)).toEqual(['Maß\n']);
  expect(await textsOf(site, 1)).not.toContain('Maß\n');
  expect(await refusal('CHGSPLFA ID(2) FROMFMT(*RAW)')).toMatchObject({ id: 'GBR2102' });
  expect(await refusal("CPYSPLF ID(2) TOSTMF('/a') WSCST(*ASIS)")).toMatchObject({ id: 'GBR2106' });
});
