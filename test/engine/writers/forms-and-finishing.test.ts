import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getDocumentProxy } from 'unpdf';
import { expect, test } from 'vitest';
import { GROUP } from '#engine/core/ipp/codes.js';
import { groupOf, numbersOf, stringsOf } from '#engine/core/ipp/message.js';
import { environment, line, object } from '../../support/afp.js';
import { pdfText, streamFiles } from '../../support/files.js';
import { simulated, siteWithPrinter } from '../../support/printing.js';
import { rawPrinter } from '../../support/raw-printer.js';

/** Each has its word one inch down and one across. */
function addOverlays({ directory }) {
  mkdirSync(join(directory, 'afp-resources'));
  for (const word of ['INVOICE', 'TERMS']) {
    const overlay = object('df', `O1${word}`.slice(0, 8), environment(), line(word));
    writeFileSync(join(directory, 'afp-resources', `${word}.ovl`), overlay);
  }
}

const told = async (site) => (await site.rows('DSPMSG QSECOFR')).map(({ text }) => text).join('\n');

test('overlays print on fronts and backs, where the printer file says', async () => {
  const site = await siteWithPrinter("URI('file:/out') PDL(*PDF)");
  addOverlays(site);
  await site.cl('CRTPRTF BILLS OUTQ(P1) FRONTOVL(FORMS/INVOICE 2.54 5.08) BACKOVL(TERMS) DUPLEX(*YES) UOM(*CM)');
  await site.untilStatus(await site.submit('ONE\fTWO\fTHREE\n', { prtf: 'BILLS' }), 'FIN');
  const [{ bytes }] = streamFiles(site.directory, '/out');
  expect((await pdfText(bytes)).map((text) => text.split(/\s+/).sort().join(' '))).toEqual([
    'INVOICE ONE',
    'TERMS TWO',
    'INVOICE THREE',
  ]);
  const page = await (await getDocumentProxy(new Uint8Array(bytes))).getPage(1);
  const { items } = await page.getTextContent();
  const placeOf = (word) =>
    items
      .find(({ str }) => str === word)
      .transform.slice(4)
      .map(Math.round);
  expect(placeOf('INVOICE')).toEqual([3 * 72, page.view[3] - 2 * 72]);
  expect(placeOf('ONE')[0]).toBe(0);
});

test('a file whose overlay is missing is held, and prints in PCL once it is there', async () => {
  const printer = await simulated();
  const site = await siteWithPrinter(`${printer.reachedBy.pjl} PDL(*PCL)`);
  const file = await site.print(2, 'FRONTOVL(INVOICE) BACKOVL(*NONE) DUPLEX(*YES)');
  await site.untilStatus(file, 'HLD');
  expect(JSON.stringify(await site.rows('DSPMSG QSYSOPR'))).toContain('Overlay INVOICE is not in');
  expect(printer.tray()).toEqual([]);
  addOverlays(site);
  await site.cl(`RLSSPLF ID(${file.id})`);
  await site.untilStatus(file, 'FIN');
  expect(printer.mechanism.pages.map((page) => page.includes('INVOICE'))).toEqual([true, false]);
});

test('an IPP printer is asked for the staples and the bin that it has, and the owner is told of the rest', async () => {
  const printer = await simulated();
  const site = await siteWithPrinter(printer.reachedBy.ipp);
  await site.untilStatus(await site.print(1, 'CORNERSTPL(*TOPLEFT) OUTBIN(2)'), 'FIN');
  expect(await told(site)).toBe('');
  await site.untilStatus(await site.print(1, 'EDGESTITCH(*LEFT) OUTBIN(3)'), 'FIN');
  const asked = [...printer.ipp.jobs.values()].map(({ request }) => groupOf(request, GROUP.job));
  expect(asked.map((job) => [...numbersOf(job, 'finishings'), ...stringsOf(job, 'output-bin')])).toEqual([
    [20, 'stacker-1'],
    [],
  ]);
  expect(await told(site)).toMatch('cannot staple');
  expect(await told(site)).toMatch('no output bin 3');
});

test('PCL chooses a bin, and cannot staple', async () => {
  const printer = await rawPrinter();
  const site = await siteWithPrinter(`URI('${printer.uri}') PDL(*PCL)`);
  await site.untilStatus(await site.print(1, 'OUTBIN(2) SADLSTITCH(*DEVD)'), 'FIN');
  expect(printer.jobs.join('')).toContain('\x1b&l2G');
  expect(await told(site)).toMatch('not stapled');
});

test("IBM's CL for turning a spooled file into records and back runs", async () => {
  const site = await siteWithPrinter("URI('file:/out')", 'ALWDRTPRT(*YES)');
  await site.submit('ONE\n\nTWO\fTHREE\n', { name: 'PAY' });
  await site.cl('CRTPF FILE(QGPL/SPOOL) RCDLEN(133)');
  await site.cl('CPYSPLF PAY QGPL/SPOOL CTLCHAR(*FCFC)');
  await site.cl('OVRPRTF FILE(QPRINT) PAGESIZE(*N 133) CTLCHAR(*FCFC) OUTQ(QPRINT2) CHRID(*DEVD) FIDELITY(*CONTENT)');
  await site.cl('CPYF FROMFILE(QGPL/SPOOL) TOFILE(QPRINT)');
  expect(await site.rows('DSPSPLF ID(2)')).toEqual(await site.rows('DSPSPLF ID(1)'));
});
