import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY, openHelpDesk } from '../support/help-desk.js';
import { signOn } from '../support/operator.js';

/** Invoice 900212 runs over pages 212 and 213. */
const pageOf = (page) => `INVOICE ${900_000 + (page === 213 ? 212 : page)}\nSheet ${page}\n`;
const INVOICES = Array.from({ length: 300 }, (_, index) => pageOf(index + 1)).join('\f');

async function printedYesterday() {
  const desk = await openHelpDesk({ serve: true });
  await desk.cl('CHGDEVPRT PRT01 PDL(*TEXT)');
  await desk.alice.submit(INVOICES, { outq: 'PRT01', name: 'INVOICES' });
  await expect.poll(() => desk.rows('WRKRPRBIN')).toMatchObject([{ outcome: 'printed' }]);
  desk.clock.advance(DAY);
  const folder = join(desk.directory, 'ifs', 'printed');
  const [original] = readdirSync(folder);
  const reprinted = async () => {
    await expect.poll(() => desk.rows('WRKRPRBIN')).toHaveLength(2);
    const name = readdirSync(folder).find((each) => each !== original);
    return readFileSync(join(folder, name), 'utf8').match(/Sheet \d+/g);
  };
  return { desk, reprinted, helen: await signOn(desk, 'HELEN') };
}

test('from the main menu, an invoice number and four keys reprint its two pages', async () => {
  const { helen, reprinted } = await printedYesterday();
  await helen.type('900212{F2}').sees(/INVOICES +ALICE +PRT01 +printed +2026-06-15 +300 +212-213/);
  await helen.type('1{Enter}').sees(/Starting page.* 212/, /Ending page.* 213/);
  await helen.type('{Enter}').sees('Reprint of 2 pages of INVOICES is on PRT01');
  expect(await reprinted()).toEqual(['Sheet 212', 'Sheet 213']);
});

test('the viewer opens at the hit, and the trail then shows who looked', async () => {
  const { helen } = await printedYesterday();
  await helen.type('900212{F2}5{Enter}').sees('Display Spooled File', 'Sheet 212');
  await helen.type('{F12}12{Enter}').sees(/ALICE +received/, /PRT01 +printed/, /HELEN +viewed/);
});

test('the main menu shows the health of the site as it changes', async () => {
  const desk = await openHelpDesk();
  const helen = await signOn(desk, 'HELEN');
  await helen.sees(/0 files waiting.*disk \d+% used/);
  await desk.alice.submit('X', { outq: 'PRT01' });
  await desk.cl('HLDOUTQ PRT01');
  await helen.sees('1 file waiting', '1 queue held');
});

test('option 9 says why a file is not printing, and option 1 clears each cause', async () => {
  const desk = await openHelpDesk({ serve: true });
  await desk.cl('HLDOUTQ PRT01');
  await desk.alice.submit('X', { outq: 'PRT01', name: 'INVOICES', hold: true });
  desk.clock.advance(41 * 60_000);
  const helen = await signOn(desk, 'HELEN');
  await helen.enter('WRKSPLF *ALL').enter('9');
  await helen.sees('Why Is This Not Printing?', 'Waiting . :   41 min', /The file is held.* RLSSPLF ID\(1\)/);
  await helen.sees(/The queue PRT01 is held \(by QSECOFR at +RLSOUTQ OUTQ\(PRT01\)\n +10:00\)\./);
  await helen.enter('1').seesNo('The file is held');
  await helen.enter('1').sees('It was printed (by PRT01 at 10:41).');
});
