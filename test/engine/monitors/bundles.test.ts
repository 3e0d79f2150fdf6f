import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bufferSource } from '#engine/core/bytes.js';
import { assembledPage, readAssembled } from '#engine/streams/assembled.js';
import { collect } from '../../support/files.js';
import { monitorsIdle, pdfPages, siteWithMail } from '../../support/mail.js';
import { reportBytes } from '../../support/report.mjs';
import { openSite, pagesOfText } from '../../support/site.js';

test("each recipient's reports become one print job on schedule, with a cover and contents", async () => {
  const site = await openSite({ serve: true });
  await site.cl("CRTBDL MORNING OUTQ(QPRINT2) FRQ(*DAILY) SCDTIME(070000) TEXT('Morning reports')");
  await site.cl('CRTSOMON M FROMOUTQ(QPRINT) BUNDLE(MORNING) TOOUTQ(*DLT)');
  await site.cl('STRSOMON M');
  await site.submit(pagesOfText(2), { user: 'ANN', name: 'SALES' });
  await site.submit('FOR BOB\n', { user: 'BOB', name: 'STOCK' });
  await site.submit(Buffer.concat([...reportBytes(12, 'scs')]), { user: 'ANN', name: 'REGISTER' });
  await monitorsIdle(site);
  expect(await site.rows('WRKBDLE MORNING')).toHaveLength(3);
  expect((await site.refusal('DLTBDL MORNING')).id).toBe('GBR3103');

  site.clock.advance(21 * 3_600_000);
  const files = async () =>
    (await site.rows('WRKOUTQ QPRINT2')).map(({ user, pages, status }) => `${user} ${pages} ${status}`);
  await expect.poll(files).toEqual(['ANN 15 RDY', 'BOB 2 RDY']);
  const lines = await site.rows('DSPSPLF ID(4)');
  const page = (number) => lines.flatMap((line) => (line.page === number ? line.text : [])).join('\n');
  expect(page(1)).toMatch(/Morning reports[\s\S]*For: +ANN[\s\S]*SALES .* 2 +2\nREGISTER .* 12 +4$/);
  expect([page(2), page(4), page(15)]).toMatchObject(
    [/PAGE 1 LINE/, /REGISTER +PAGE +1\n/, /PAGE +12\n/].map((each) => expect.stringMatching(each)),
  );
  expect(await site.rows('WRKBDLE MORNING')).toEqual([]);
  await site.cl('CHGBDL MORNING FRQ(*NONE)');
  expect(await site.rows('WRKJOBSCDE JOB(MORNING)')).toEqual([]);
});

test('a bundle is one PDF, and one that cannot be mailed is held', async () => {
  const site = await siteWithMail();
  await site.cl('ADDEMLADR ANN EMAIL(ann@example.com)');
  await site.cl("CRTEMLSPEC E TO('&KEY')");
  await site.cl("CRTBDL B OUTQ(QPRINT2) EMLSPEC(E) TOSTMF('/b/&KEY.pdf')");
  for (const user of ['ANN', 'BOB', 'ANN'])
    await site.cl(`ADDBDLE B ID(${(await site.submit(`FOR ${user}\n`, { user })).id})`);
  await site.cl('RLSBDL B');
  const [mail] = await site.server.received(1);
  expect((await pdfPages(mail.attachments[0].content)).slice(1)).toEqual(['FOR ANN', 'FOR ANN']);
  expect(await pdfPages(readFileSync(join(site.directory, 'ifs/b/ANN.pdf')))).toHaveLength(3);
  expect(await site.rows('WRKHLDRPT')).toMatchObject([
    { user: 'BOB', pages: 2, reason: expect.stringMatching('for BOB') },
  ]);
  await site.cl('CRTUSRPRF BOB');
  expect((await site.as('BOB').refusal('RLSBDL B')).id).toBe('CPF2218');
});

test('assembled pages keep their pictures, and cannot be submitted from outside', async () => {
  const bitmap = { key: 'k', data: Buffer.from([0, 10, 255]) };
  const page = { width: 1, height: 2, runs: [{ text: '{"base64":"x"}' }], graphics: [{ kind: 'image', bitmap }] };
  const source = bufferSource(Buffer.concat([assembledPage(page), assembledPage(page)]), 7);
  const read = await collect(readAssembled({ source }));
  expect(read.map((each) => each.page)).toEqual([page, page]);
  expect(await collect(readAssembled({ source, from: read[1].start }))).toHaveLength(1);
  const forged = bufferSource(assembledPage({ ...page, runs: [{ text: 'A\x1b[2J\n' }] }));
  expect((await collect(readAssembled({ source: forged })))[0].page.runs).toEqual([{ text: 'A\ufffd[2J\ufffd' }]);
  await expect((await openSite()).submit('{}\n', { hints: { format: 'assembled' } })).rejects.toThrow('cannot read');
});
