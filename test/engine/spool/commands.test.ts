import { expect, test } from 'vitest';
import { pdfText, streamFiles } from '../../support/files.js';
import { openSite, pagesOfText } from '../../support/site.js';

const statuses = (rows) => rows.map(({ file, status }) => `${file} ${status}`);

test('a queue lists ready files first, by priority, and a released file goes to the back', async () => {
  const { cl, rows, submit } = await openSite();
  for (const name of ['A', 'B', 'C', 'D']) await submit('X\n', { name });
  await cl('HLDSPLF A');
  await cl('CHGSPLFA D OUTPTY(1)');
  expect(statuses(await rows('WRKOUTQ QPRINT'))).toEqual(['D RDY', 'B RDY', 'C RDY', 'A HLD']);
  await cl('RLSSPLF A');
  expect(statuses(await rows('WRKOUTQ QPRINT'))).toEqual(['D RDY', 'B RDY', 'C RDY', 'A RDY']);
});

test('a file is named by name, job and number, or by an id that is never used again', async () => {
  const { cl, rows, submit, refusal } = await openSite();
  const [first, second] = [await submit('1\n', { name: 'R' }), await submit('2\n', { name: 'R' })];
  expect(await refusal('DSPSPLF R')).toMatchObject({ id: 'CPF3340' });
  expect(await refusal('DSPSPLF S')).toMatchObject({ id: 'CPF3303' });
  expect(await refusal('DSPSPLF R 999/NOBODY/NONE')).toMatchObject({ id: 'CPF3342' });
  expect(await rows(`DSPSPLF R ${first.job} ${first.number}`)).toMatchObject([{ text: '1' }]);
  expect(await rows('DSPSPLF R SPLNBR(*LAST)')).toMatchObject([{ text: '2' }]);
  await cl(`DLTSPLF ID(${second.id})`);
  expect(await refusal(`HLDSPLF ID(${second.id})`)).toMatchObject({ id: 'CPF3344' });
  expect((await submit()).id).toBe(second.id + 1);
});

test('a refused change changes nothing', async () => {
  const { rows, submit, refusal } = await openSite();
  await submit(pagesOfText(2));
  expect(await refusal('CHGSPLFA ID(1) COPIES(3) OUTQ(NOSUCH)')).toMatchObject({ id: 'CPF3357' });
  expect(await refusal('CHGSPLFA ID(1) COPIES(3) PAGERANGE(5 6)')).toMatchObject({ id: 'GBR0620' });
  expect(await rows('WRKSPLFA ID(1)')).toMatchObject([{ copies: 1, outq: 'QPRINT', pages: 2 }]);
});

test('FILE(*SELECT) acts on every file that matches, across many commits', async () => {
  const { cl, rows, submit } = await openSite();
  await Promise.all(Array.from({ length: 650 }, (_, index) => submit('X\n', { usrdta: index % 10 ? 'MOST' : 'FEW' })));
  const { messages } = await cl('CHGSPLFA *SELECT SELECT(*ALL *ALL *ALL MOST) OUTQ(QPRINT2)');
  expect(messages).toMatchObject([{ text: '585 files moved to QPRINT2.' }]);
  expect(await rows('WRKOUTQ QPRINT*')).toMatchObject([{ files: 65 }, { files: 585 }, { files: 0 }]);
  expect(new Set((await rows('WRKOUTQ QPRINT2')).map(({ id }) => id)).size).toBe(585);
});

test('a queue is held, released, and deleted only once it has been cleared', async () => {
  const { cl, rows, submit, refusal } = await openSite();
  await cl('CRTOUTQ Q');
  await submit('X\n', { outq: 'qgpl/q' });
  await cl('HLDOUTQ Q');
  expect(await refusal('HLDOUTQ Q')).toMatchObject({ id: 'CPF3426' });
  expect(await rows('WRKOUTQ *ALL/Q')).toMatchObject([{ status: 'HLD', files: 1 }]);
  await cl('RLSOUTQ Q');
  expect(await refusal('DLTOUTQ Q')).toMatchObject({ id: 'CPF3360' });
  await cl('CLROUTQ Q');
  await cl('DLTOUTQ Q');
  expect(await refusal('WRKOUTQ Q')).toMatchObject({ id: 'CPF3357' });
});

test('CPYSPLF writes text or a PDF, replaces only when told to, and stays under ifs/', async () => {
  const { cl, submit, refusal, directory } = await openSite();
  await submit('Grüße (1)\\  \r\n\r\n\fTWO\r\n');
  await cl("CPYSPLF ID(1) TOFILE(*TOSTMF) TOSTMF('/out/a.txt')");
  await cl("CPYSPLF ID(1) TOFILE(*TOSTMF) TOSTMF('/out/b.pdf') WSCST(*PDF)");
  const [text, pdf] = streamFiles(directory, '/out');
  expect(text.bytes.toString()).toBe('Grüße (1)\\\n\fTWO\n');
  expect(await pdfText(pdf.bytes)).toEqual(['Grüße (1)\\', 'TWO']);
  expect(await refusal("CPYSPLF ID(1) TOSTMF('/out/a.txt')")).toMatchObject({ id: 'CPFA0A0' });
  expect(await refusal("CPYSPLF ID(1) TOSTMF('/../greenbar.db') STMFOPT(*REPLACE)")).toMatchObject({ id: 'CPFA0A2' });
});

test("an ordinary user can neither see, read, move nor delete another's file", async () => {
  const { cl, submit, as } = await openSite();
  for (const user of ['ALICE', 'BOB']) await cl(`CRTUSRPRF ${user}`);
  await submit('SALARY\n', { user: 'alice' });
  for (const source of [
    'DSPSPLF ID(1)',
    'WRKSPLFA ID(1)',
    "CPYSPLF ID(1) TOSTMF('/x')",
    'CHGSPLFA ID(1) OUTQ(QPRINT2)',
    'DLTSPLF ID(1)',
  ]) {
    expect(await as('BOB').refusal(source), source).toMatchObject({ id: 'CPF3492' });
  }
  expect(await as('BOB').rows('WRKSPLF *ALL')).toEqual([]);
  expect(await as('ALICE').rows('DSPSPLF ID(1)')).toMatchObject([{ text: 'SALARY' }]);
});
