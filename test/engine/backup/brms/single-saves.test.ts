import { expect, test } from 'vitest';
import { siteWithBrms } from '../../../support/brms.js';
import { putStreamFile } from '../../../support/mail.js';

test('a library comes back from its latest save, or from one before', async () => {
  const { cl, rows, submit, olga, backUp, clock } = await siteWithBrms();
  const names = async () => (await rows('WRKOUTQ QPRINT')).map(({ file }) => file).sort();
  await submit('A\n', { name: 'FIRST' });
  await olga.cl('SAVLIBBRM QGPL *MEDCLS USUAL');
  await clock.advance(1000);
  await submit('B\n', { name: 'SECOND' });
  await backUp();
  await clock.advance(1000);
  await olga.cl('SAVOBJBRM QPRINT2 QGPL MEDPCY(USUAL)');
  await cl('CLROUTQ QPRINT');

  await cl('RSTLIBBRM QGPL SAVLVL(1)');
  expect(await names()).toEqual(['FIRST']);
  await cl('RSTLIBBRM QGPL');
  expect(await names()).toEqual(['FIRST', 'SECOND']);
  expect(await olga.refusal('RSTLIBBRM QGPL SAVLVL(2)')).toMatchObject({ id: 'GBR4705' });
});

test('versions are counted among saves of the same things', async () => {
  const site = await siteWithBrms({ policy: 'RETAIN(*VERSIONS) VERSIONS(1)' });
  putStreamFile(site, 'a.txt', 'A');
  await site.olga.cl('CRTLBRM QUEUES OBJ((QGPL *ALL *OUTQ))');
  for (const save of ['SAVOBJLBRM QUEUES', "SAVBRM OBJ(('/a.txt'))", 'SAVOBJLBRM QUEUES']) {
    await site.olga.cl(`${save} MEDPCY(USUAL)`);
  }
  expect((await site.media()).map(({ controlGroup, status }) => `${controlGroup} ${status}`)).toEqual([
    '*NONE EXPIRED',
    '*NONE ACTIVE',
    '*NONE ACTIVE',
  ]);
  expect(await site.rows('WRKOBJBRM OBJTYPE(*STMF)')).toMatchObject([{ name: '/a.txt' }]);
  await expect(site.as('ALICE').cl('SAVLIBBRM QGPL MEDPCY(USUAL)')).rejects.toThrow(/not authorized/i);
});
