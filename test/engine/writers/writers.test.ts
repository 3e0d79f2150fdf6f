import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Definitions } from '#engine/cl/definitions/definitions.js';
import { optionSpecs } from '#engine/convert/pdf/option-specs.js';
import { pdfText, streamFiles } from '../../support/files.js';
import { pagesFrom, simulated, siteWithPrinter } from '../../support/printing.js';
import { rawPrinter } from '../../support/raw-printer.js';
import { pagesOfText } from '../../support/site.js';

async function withPjl(writer = '') {
  const printer = await simulated();
  return { printer, site: await siteWithPrinter(`${printer.reachedBy.pjl} PDL(*PCL)`, writer) };
}

test('other forms are asked for once, even across a restart', async () => {
  const { printer, site } = await withPjl();
  const file = await site.print(1, 'FORMTYPE(INVOICE)');
  await site.untilStatus(file, 'MSGW');
  expect(JSON.stringify(await site.rows(`WHYSPLF ID(${file.id})`))).toContain('has *STD loaded, not INVOICE');
  const again = await site.restart();
  expect([(await again.writer()).status, printer.tray()]).toEqual(['MSGW', []]);
  await again.reply('CPA3394', 'G');
  await again.untilStatus(await again.print(1, 'FORMTYPE(INVOICE)'), 'FIN');
  expect(await again.messages('CPA3394')).toHaveLength(1);
});

test.each([
  ['I', 'FIN', 'STR'],
  ['H', 'HLD', 'STR'],
  ['C', 'RDY', 'END'],
])('the reply %s leaves the file %s, the writer %s and the forms as they were', async (reply, status, writer) => {
  const { site } = await withPjl();
  const file = await site.print(1, 'FORMTYPE(CHEQUE)');
  await site.reply('CPA3394', reply);
  await site.untilStatus(file, status);
  await site.until(async () => (await site.writer()).status === writer);
  expect((await site.writer()).loadedForm).toBe('*STD');
});

test('a writer for one form type leaves the others until it is changed', async () => {
  const { site } = await withPjl('FORMTYPE(*STD *INFOMSG)');
  const other = await site.print(1, 'FORMTYPE(LABEL)');
  await site.untilStatus(await site.print(1), 'FIN');
  expect(await site.statusOf(other)).toBe('RDY');
  await site.until(async () => (await site.messages('GBR2619')).length === 1);
  await site.cl('CHGWTR P1 FORMTYPE(LABEL)');
  await site.untilStatus(other, 'FIN');
});

test('FORMTYPE(*FORMS) finishes the loaded form first, and AUTOEND ends the writer', async () => {
  const { printer, site } = await withPjl(null);
  await site.print(2, 'FORMTYPE(LABEL)');
  await site.print(1);
  await site.cl('STRPRTWTR P1 FORMTYPE(*FORMS *NOMSG) AUTOEND(*YES)');
  await site.until(async () => (await site.writer()).status === 'END');
  expect(printer.tray()).toEqual([1, 1, 2]);
});

test('a line printer repeats the first line until it is aligned, and goes on from there', async () => {
  const printer = await rawPrinter();
  const site = await siteWithPrinter(`URI('${printer.uri}') PDL(*TEXT)`);
  const file = await site.print('\n\nHEAD\nBODY\n', 'ALIGN(*YES)');
  for (const reply of ['R', 'N', 'I']) await site.reply('CPA4002', reply);
  await site.untilStatus(file, 'FIN');
  expect(printer.jobs.map(String)).toEqual(['\r\n\r\nHEAD\r', 'HEAD\r', '\f\r\n\r\nHEAD\r', '\r\nBODY\r\f']);
});

test('ALIGN(*WTR) asks for the first file, and not after the reply B', async () => {
  const { printer, site } = await withPjl('ALIGN(*WTR)');
  await site.print(2);
  await site.reply('CPA4002', 'G');
  await site.print(1);
  const file = await site.print(1, 'FORMTYPE(LABEL)');
  await site.reply('CPA3394', 'B');
  await site.untilStatus(file, 'FIN');
  expect(printer.tray()).toEqual([1, 1, 2, 1, 1]);
});

test('a job gets its separator once, and each copy its own', async () => {
  const { printer, site } = await withPjl('SEPDRAWER(2)');
  await site.cl('CHGOUTQ P1 JOBSEP(1)');
  await site.print(1, 'FILESEP(1) COPIES(2)');
  await site.untilStatus(await site.print(3, 'PAGERANGE(2 2)'), 'FIN');
  const kinds = printer.mechanism.pages.map((page) => /(JOB|FILE) SEPARATOR|PAGE \d/.exec(page)[0]);
  expect(kinds).toEqual(['JOB SEPARATOR', 'FILE SEPARATOR', 'PAGE 1', 'FILE SEPARATOR', 'PAGE 1', 'PAGE 2']);
  expect(printer.mechanism.pages[0]).toContain('\x1b&l4H');
});

test.each([
  ['', [1, 2, 3, 4, 5]],
  ['OPTION(*BEGIN)', [1, 2, 1, 2, 3, 4, 5]],
  ['OPTION(-1)', [1, 2, 2, 3, 4, 5]],
  ['PAGE(5)', [1, 2, 5]],
  ['OPTION(*BYPASS)', [1, 2]],
])('a writer that was held after page 2 stays held through a restart: RLSWTR %s', async (option, tray) => {
  const { printer, site } = await withPjl();
  printer.mechanism.failAfter(2, 'door');
  const file = await site.print(5);
  await site.until(async () => (await site.writer()).status === 'MSGW');
  await site.cl('HLDWTR P1');
  const again = await site.restart();
  await again.until(() => !printer.mechanism.isPrinting);
  printer.mechanism.setFault(undefined);
  expect(await again.writer()).toMatchObject({ status: 'HLD', activity: 'Held at page 3/5' });
  await again.cl(`RLSWTR P1 ${option}`);
  await again.untilStatus(file, option.includes('BYPASS') ? 'HLD' : 'FIN');
  expect(printer.tray()).toEqual(tray);
});

test('ENDWTR *CNTRLD finishes the copy and no more', async () => {
  const { printer, site } = await withPjl();
  printer.mechanism.failAfter(1, 'paper');
  const file = await site.print(2, 'COPIES(2)');
  await site.untilStatus(file, 'PRT');
  await site.cl('ENDWTR P1');
  await site.until(() => printer.mechanism.fault);
  printer.mechanism.setFault(undefined);
  await site.untilStatus(file, 'RDY');
  expect([printer.tray(), (await site.writer()).status]).toEqual([[1, 2], 'END']);
});

test('ENDWTR *PAGEEND ends the document cleanly, and the rest prints later', async () => {
  const printer = await simulated();
  printer.mechanism.setFault('offline');
  const site = await siteWithPrinter(`${printer.reachedBy.snmp} PDL(*PS)`);
  const file = await site.print(4);
  await site.until(async () => (await site.writer()).status === 'MSGW');
  await site.cl('ENDWTR P1 *PAGEEND');
  printer.mechanism.setFault(undefined);
  await site.untilStatus(file, 'RDY');
  expect(printer.tray()).toEqual([1]);
  expect(printer.mechanism.jobs[0].data.toString()).toMatch(/%%Pages: 1\n%%EOF\n$/);
  await site.cl('STRPRTWTR P1');
  await site.untilStatus(file, 'FIN');
  expect(printer.tray()).toEqual(pagesFrom(1, 4));
});

test('two writers share a queue, and each file prints once', async () => {
  const { printer, site } = await withPjl();
  const second = await simulated();
  await site.cl(`CRTDEVPRT P2 ${second.reachedBy.pjl} PDL(*PCL)`);
  await site.cl('STRPRTWTR P2 P1');
  await site.cl('HLDOUTQ P1');
  for (const page of pagesFrom(1, 6)) await site.print(`PAGE ${page}\n`);
  await site.cl('RLSOUTQ P1');
  await site.until(async () => (await site.rows('WRKOUTQ P1')).length === 0);
  expect([...printer.tray(), ...second.tray()].sort()).toEqual(pagesFrom(1, 6));
  expect(Math.min(printer.tray().length, second.tray().length)).toBeGreaterThan(0);
});

test("IBM's CRTDEVPRT makes a printer that works, and AUTOSTRWTR brings its writer back", async () => {
  const printer = await simulated();
  const port = /:(\d+)'/.exec(printer.reachedBy.raw)[1];
  const site = await siteWithPrinter(
    `DEVCLS(*LAN) TYPE(3812) MODEL(1) LANATTACH(*IP) RMTLOCNAME('127.0.0.1') PORT(${port}) FONT(011 *NONE) ONLINE(*YES)
     FORMFEED(*AUTOCUT) TRANSFORM(*YES) MFRTYPMDL(*HP4) PPRSRC1(*A4) SYSDRVPGM(*HPPJLDRV) USRDFNOPT(*IBMSHRCNN)
     ACTTMR(170) INACTTMR(*SEC15) MSGQ(QSYS/QSYSOPR) AUTOSTRWTR(*YES)`.replaceAll('\n', ''),
    null,
  );
  await site.cl('ENDWTR P1');
  const again = await site.restart();
  await again.untilStatus(await again.print(1), 'FIN');
  expect(printer.mechanism.pages[0]).toMatch(/^\x1bE\x1b&l26A.*PAGE 1/s);
});

test.each([
  '',
  "URI('ftp://127.0.0.1:1')",
  "URI('lpd://127.0.0.1:1')",
  "URI('socket://127.0.0.1:1') PDL(*XLSX)",
  "URI('file:/a') SYSDRVPGM(*HPPJLDRV)",
  "URI('file:/a') FILENAME('../&USER')",
])('CRTDEVPRT refuses %s', async (parameters) => {
  const site = await siteWithPrinter("URI('file:/out')", null);
  expect((await site.refusal(`CRTDEVPRT P2 ${parameters}`)).id).toMatch(/^GBR260[13]$/);
});

test('a conversion writer names files by substitution, and replaces none', async () => {
  const site = await siteWithPrinter("URI('file:/out') PDL(*CSV) FILENAME('&USER/{AT,1,1,4}')");
  const table = 'Item    Amount\n----    ------\nBolt     12.50\nNut       3.10\nPin       4.00\n';
  await site.untilStatus(await site.print(table, 'COPIES(2) FORMTYPE(OTHER)', { user: 'ALICE' }), 'FIN');
  const folder = join(site.directory, 'ifs/out/ALICE');
  expect(readdirSync(folder).sort()).toEqual(['Item-2.csv', 'Item.csv']);
  expect(readFileSync(join(folder, 'Item.csv'), 'utf8')).toContain('Bolt,12.5');
});

test('a conversion writer follows a PDF option spec', async () => {
  const site = await siteWithPrinter("URI('file:/out') FILENAME('a')");
  site.site.use(Definitions).create(optionSpecs, 'WIDE', 'QSECOFR', { PAPER: '*A3' });
  await site.cl('CHGDEVPRT P1 PDFSPEC(WIDE)');
  await site.untilStatus(await site.print(1), 'FIN');
  expect(readFileSync(join(site.directory, 'ifs/out/a.pdf'), 'latin1')).toMatch(/MediaBox[^\]]*1190/);
});

test('data that cannot be cut is held rather than printed beyond its range', async () => {
  const printer = await rawPrinter();
  const site = await siteWithPrinter(`URI('${printer.uri}') PDL(*ASIS)`);
  await site.untilStatus(await site.print(3, 'PAGERANGE(2 2)'), 'HLD');
  await site.untilStatus(await site.print(3), 'FIN');
  expect(printer.jobs.map(String).filter(Boolean)).toEqual([pagesOfText(3)]);
});

test('RPLUNPRT replaces a character, or holds the file before anything prints', async () => {
  const { printer, site } = await withPjl();
  await site.untilStatus(await site.print('A\fB Ж\n', 'RPLUNPRT(*NO)'), 'HLD');
  await site.untilStatus(await site.print('B Ж\n', "RPLUNPRT(*YES '#') PRTTXT('Internal')"), 'FIN');
  expect(printer.mechanism.pages).toEqual([expect.stringMatching(/B #.*Internal/s)]);
});

test('a printer file gives its print attributes to its files', async () => {
  const site = await siteWithPrinter("URI('file:/out')", null);
  await site.cl('CRTPRTF QGPL/SLIPS OUTQ(P1) DUPLEX(*YES) PAGRTT(*COR) FRONTMGN(.5 1) DRAWER(2)');
  const { id } = await site.submit('A\n', { prtf: 'SLIPS' });
  const [{ printing }] = await site.rows(`WRKSPLFA ID(${id})`);
  expect(printing).toMatchObject({ DUPLEX: '*YES', PAGRTT: '*COR', FRONTMGN: { down: 0.5, across: 1 }, DRAWER: 2 });
});

test('a test finds PJL and prints a page, and the fleet shows each fault', async () => {
  const printer = await simulated();
  const site = await siteWithPrinter(`${printer.reachedBy.raw} PDL(*PCL)`, null);
  const [found] = await site.rows('TSTPRT P1');
  expect(found).toMatchObject({
    model: 'Greenbar Simulated Printer',
    suggestion: 'CHGDEVPRT DEVD(P1) SYSDRVPGM(*HPPJLDRV)',
  });
  await site.until(() => printer.mechanism.pages[0]?.includes('GREENBAR TEST PAGE'));
  await site.cl('CHGDEVPRT P1 SNMP(*V2C)');
  await site.cl(`CRTDEVPRT P2 ${printer.reachedBy.ipp}`);
  const conditions = { jam: 'Paper jam', door: 'Door open', offline: 'Offline', toner: 'Out of toner' };
  for (const [fault, condition] of Object.entries(conditions)) {
    printer.mechanism.setFault(fault);
    const row = { condition, toner: 64, pageCount: 1 };
    expect(await site.rows('WRKPRTSTS')).toMatchObject([row, row, { condition: 'Ready' }]);
  }
});

async function restricted() {
  const site = await siteWithPrinter("URI('file:/pay')", null);
  await site.cl('CRTUSRPRF OPER SPCAUT(*JOBCTL *IOSYSCFG)');
  await site.cl('CHGOUTQ P1 DSPDTA(*OWNER)');
  const operator = site.as('OPER');
  await operator.cl("CRTDEVPRT MINE URI('file:/mine')");
  return { site, operator };
}

test('an operator can run the writer of a restricted queue, and cannot lead it elsewhere', async () => {
  const { site, operator } = await restricted();
  const refused = async (source) => expect((await operator.refusal(source)).id).toBe('CPF2207');
  await refused('STRPRTWTR MINE P1');
  await operator.cl('STRPRTWTR MINE');
  await refused('CHGWTR MINE OUTQ(P1)');
  await refused("CHGDEVPRT P1 URI('file:/mine')");
  await refused("CHGDEVPRT P1 FILENAME('{AT,1,1,60}')");
  await operator.cl('CHGDEVPRT P1 PAPER(*A4)');
  await operator.cl('STRPRTWTR P1');
  await operator.cl('ENDWTR P1');
  await operator.cl('DLTDEVD P1');
  await refused("CRTDEVPRT P1 URI('file:/mine')");
  await refused('CPYDEVPRT MINE P1');
  await site.cl('CHGWTR MINE OUTQ(P1)');
  await refused("CHGDEVPRT MINE URI('file:/other')");
});

test('a writer ends when whoever chose its printer may no longer read the queue', async () => {
  const { site, operator } = await restricted();
  await operator.cl('STRPRTWTR MINE QPRINT2');
  await site.cl('CHGOUTQ QPRINT2 DSPDTA(*OWNER)');
  const file = await site.print(1, '', { outq: 'QPRINT2' });
  await site.until(async () => (await site.writer('MINE')).status === 'END');
  expect(await site.statusOf(file)).toBe('RDY');
});

test('HLDSPLF *PAGEEND holds the file after a whole page, and the writer goes on', async () => {
  const printer = await simulated();
  printer.mechanism.setFault('offline');
  const site = await siteWithPrinter(`${printer.reachedBy.snmp} PDL(*PCL)`);
  const [file, next] = [await site.print(3), await site.print('PAGE 9\n')];
  await site.until(async () => (await site.writer()).status === 'MSGW');
  await site.cl(`HLDSPLF ID(${file.id}) OPTION(*PAGEEND)`);
  printer.mechanism.setFault(undefined);
  await site.untilStatus(next, 'FIN');
  await site.cl(`CHGSPLFA ID(${file.id}) RESTART(*NEXT)`);
  await site.cl(`RLSSPLF ID(${file.id})`);
  await site.untilStatus(file, 'FIN');
  expect(printer.tray()).toEqual([1, 9, 2, 3]);
});

test('a long file that a thread converts stops at a page end, and loses no page', async () => {
  const printer = await simulated();
  printer.mechanism.setFault('offline');
  const site = await siteWithPrinter(`${printer.reachedBy.snmp} PDL(*PCL)`);
  const file = await site.print(pagesOfText(100, 50), 'MULTIUP(2)');
  await site.until(async () => (await site.writer()).status === 'MSGW');
  await site.cl('HLDWTR P1 *PAGEEND');
  printer.mechanism.setFault(undefined);
  await site.until(async () => (await site.writer()).activity === 'Held at page 3/100');
  await site.cl('RLSWTR P1');
  await site.untilStatus(file, 'FIN');
  expect(printer.tray()).toEqual(pagesFrom(1, 50).map((side) => side * 2 - 1));
});

test('a ready-made PDF is sent unchanged, or cut to its page range', async () => {
  const site = await siteWithPrinter("URI('file:/out') FILENAME('a')");
  await site.untilStatus(await site.print(3), 'FIN');
  const [{ bytes }] = streamFiles(site.directory, '/out');
  await site.print(bytes);
  await site.untilStatus(await site.print(bytes, 'PAGERANGE(2 2)'), 'FIN');
  const [whole, part] = streamFiles(site.directory, '/out');
  expect(whole.bytes).toEqual(bytes);
  expect(await pdfText(part.bytes)).toEqual(['PAGE 2 LINE 1']);
});

test('CHGSPLFA RESTART moves a file that is printing', async () => {
  const { printer, site } = await withPjl();
  printer.mechanism.failAfter(1, 'jam');
  const file = await site.print(5);
  await site.until(async () => (await site.writer()).status === 'MSGW');
  await site.cl(`CHGSPLFA ID(${file.id}) RESTART(4)`);
  await site.until(() => printer.mechanism.jobs.length === 2 && printer.mechanism.jobs[0].isCancelled);
  printer.mechanism.setFault(undefined);
  await site.untilStatus(file, 'FIN');
  expect(printer.tray()).toEqual([1, 4, 5]);
});

test('JOBSEP(*MSG) asks before a job, and CHGWTR *FILEEND waits for the file', async () => {
  const { site } = await withPjl();
  await site.cl('CHGOUTQ P1 JOBSEP(*MSG)');
  const [first, second] = [await site.print(1), await site.print(1)];
  await site.untilStatus(first, 'MSGW');
  await site.cl('CHGWTR P1 QPRINT2 OPTION(*FILEEND)');
  expect((await site.writer()).outq).toBe('P1');
  await site.reply('GBR2621', 'G');
  await site.until(async () => (await site.writer()).outq === 'QPRINT2');
  expect([await site.statusOf(first), await site.statusOf(second)]).toEqual(['FIN', 'RDY']);
});
