import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Commands } from '#engine/cl/commands.js';
import { param } from '#engine/cl/param.js';
import { runScript } from '#engine/cl/script.js';
import { name } from '#engine/cl/types.js';
import { MENUS } from '#menus/menus.js';
import { MenuPanel } from '#screens/panels/menu-panel.js';
import { everyKind, restOfTheKinds } from '../support/every-kind.ts';
import { rawPrinter } from '../support/raw-printer.js';
import { openSite, pagesOfText } from '../support/site.js';
import { Crawler } from './crawler.js';

/** A site whose lists have rows, so that their options can be tried. Every host in it is one mock that hangs up. */
async function busySite() {
  const opened = await openSite();
  const { site, session, cl, submit } = opened;
  const { port } = await rawPrinter({ onConnection: (socket) => socket.destroy() });
  const setUp = everyKind().replaceAll("('127.0.0.1')", `('127.0.0.1') PORT(${port})`);
  await runScript(setUp, { site, session, signal: site.stopping, say() {}, progress() {} }, async () => {});
  const report = () => submit(pagesOfText(3), { name: 'INVOICES' });
  const [kept, deleted] = [await report(), await report()];
  for (const command of [
    ...restOfTheKinds(site),
    `PUTOLE ID(${kept.id})`,
    `DLTSPLF ID(${deleted.id})`,
    'SNDCMNMSG jo@example.com SUBJECT(Hello) MSG(Hello)',
    'SNDMSG Hello TOUSR(QSECOFR)',
    'SBMJOB CMD(DSPLIBL)',
    'OVRPRTF QSYSPRT COPIES(2)',
    'SAVLIB QGPL DISK',
    'STRBKUBRM NIGHTLY',
    'SAVOUTQ OUTQ(QPRINT) DEV(DISK)',
    'ARCOUTQ OUTQ(QPRINT) DEV(DISK)',
    'RCTSPORQ REPAIR(*NO)',
  ])
    await cl(command);
  await report();
  return opened;
}

test('from the main menu on, no option or key fails, no text is clipped, and every field has help', async () => {
  const { site } = await busySite();
  const crawler = new Crawler(site);
  await crawler.ui.run('GO MAIN');
  const commands = site.use(Commands).all();
  await crawler.ui.run('EDTRULGRP LEDGER INVOICES SPLNBR(*LAST)');
  for (const { name } of commands) await crawler.ui.run(`?${name}`);
  if (process.env.GREENBAR_SCREENS)
    writeFileSync(process.env.GREENBAR_SCREENS, [...crawler.seen.values()].join('\n\f'));

  expect([...crawler.faults]).toEqual([]);
  const titles = [...MENUS.map(({ title }) => title), ...commands.map(({ name, title }) => `${title} (${name})`)];
  expect(titles.filter((title) => !crawler.titles.has(title))).toEqual([]);
}, 240_000);

test('the crawl notices a menu that is too long, a wide option, a failing option and a field without help', async () => {
  const { site } = await openSite();
  const crawler = new Crawler(site);
  const items = Array.from({ length: 19 }, (_, index) => ({ option: index + 1, text: 'Text', command: 'DSPLIBL' }));
  items[0].text = 'Wide '.repeat(16);
  items[1].command = 'WRKOUTQ NOSUCH';
  await new MenuPanel(crawler.ui, { name: 'BAD', title: 'Bad', items }).show();
  await crawler.ui.ask({
    title: 'Form',
    help: 'A form.',
    params: { NAME: param(name(), { prompt: 'Name', help: '' }) },
  });
  const faults = [...crawler.faults].join('\n');
  for (const fault of [/Bad: Selection or command covers/, /Bad: off the edge/, /Bad: option 2 gives/, /Form: no help/])
    expect(faults).toMatch(fault);
});
