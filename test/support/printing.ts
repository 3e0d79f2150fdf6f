import { setTimeout as pause } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { simulatePrinter } from '#src/demo/simulator/printer.js';
import { openSite, pagesOfText } from './site.js';

export async function simulated(options = {}) {
  const printer = await simulatePrinter(options);
  onTestFinished(() => printer.close());
  /** The numbers of the pages of `pagesOfText` that are in the tray. */
  const tray = () => printer.mechanism.pages.map((page) => Number(/PAGE (\d+)/.exec(page)?.[1] ?? 0));
  return { ...printer, tray };
}

export const pagesFrom = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

export function forPrinting(site) {
  const messages = async (id, queue = 'QSYSOPR') => (await site.rows(`DSPMSG ${queue}`)).filter((row) => row.id === id);
  const statusOf = async (file) => (await site.rows('WRKSPLF *ALL')).find(({ id }) => id === file.id)?.status ?? 'FIN';
  /** Waits for a state, moving the site's clock so that polls and back-offs fall due. */
  const until = async (reached) => {
    for (const deadline = Date.now() + 15_000; Date.now() < deadline; await pause(2)) {
      const value = await reached();
      if (value) return value;
      site.clock.advance(100);
    }
    throw new Error(
      `Never reached: ${reached}\n${JSON.stringify([await site.rows('WRKWTR'), await site.rows('DSPMSG QSYSOPR')])}`,
    );
  };
  return {
    ...site,
    messages,
    statusOf,
    until,
    untilStatus: (file, status) => until(async () => (await statusOf(file)) === status),
    writer: async (name = 'P1') => (await site.rows('WRKWTR')).find(({ device }) => device === name),
    /** Waits for an inquiry and answers it. */
    async reply(id, reply) {
      const { key } = await until(async () => (await messages(id)).find((message) => !message.reply));
      await site.cl(`SNDRPY ${key} ${reply}`);
    },
    /** Spools pages to P1, with parameters of CHGSPLFA. */
    async print(pages, changes = '', flags = {}) {
      const file = await site.submit(typeof pages === 'number' ? pagesOfText(pages) : pages, {
        outq: 'P1',
        hold: true,
        ...flags,
      });
      if (changes) await site.cl(`CHGSPLFA ID(${file.id}) ${changes}`);
      await site.cl(`RLSSPLF ID(${file.id})`);
      return file;
    },
    restart: async () => forPrinting(await site.reopen()),
  };
}

/** A running site with the printer P1, whose writer is started with those parameters. */
export async function siteWithPrinter(device, writer = '') {
  const site = forPrinting(await openSite({ serve: true }));
  await site.cl(`CRTDEVPRT P1 ${device}`);
  if (writer !== null) await site.cl(`STRPRTWTR P1 ${writer}`);
  return site;
}
