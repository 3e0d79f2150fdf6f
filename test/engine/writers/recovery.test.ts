import { expect, test } from 'vitest';
import { pagesFrom, simulated, siteWithPrinter } from '../../support/printing.js';
import { rawPrinter } from '../../support/raw-printer.js';

const UNCERTAIN = 'GBR2612';

/** An LPD server that prints each job once, however many print lines it has. */
async function simpleLpdServer() {
  const jobs = [];
  const server = await rawPrinter({
    onConnection(socket) {
      let text = '';
      socket.on('data', (chunk) => {
        text += chunk.toString('latin1');
        if (/[\n\0]$/.test(text)) socket.write('\0');
        if (/\x03\d+ df.*\0$/s.test(text)) jobs.push(text);
      });
    },
  });
  return { jobs, uri: `URI('lpd://127.0.0.1:${server.port}/raw') PDL(*TEXT)` };
}

test.each([
  ['*RESEND', [1, 1, 1]],
  ['*ONEJOB', [3]],
])('three copies go by LPR with LPRCOPIES(%s)', async (way, printLines) => {
  const server = await simpleLpdServer();
  const site = await siteWithPrinter(`${server.uri} LPRCOPIES(${way})`);
  await site.untilStatus(await site.print(1, 'COPIES(3)'), 'FIN');
  expect(server.jobs.map((job) => job.match(/\nldf/g).length)).toEqual(printLines);
});

test.each(['*PCL', '*PS', '*TEXT'])('a dropped line resumes after the confirmed page, in %s', async (language) => {
  const printer = await simulated();
  printer.mechanism.failAfter(4, 'drop');
  const site = await siteWithPrinter(`${printer.reachedBy.pjl} PDL(${language})`);
  await site.untilStatus(await site.print(10), 'FIN');
  expect(printer.tray()).toEqual(pagesFrom(1, 10));
  expect((await site.messages('GBR2616'))[0].text).toContain('resumes at page 5');
});

test('ready-made data resumes by having the printer skip pages', async () => {
  const printer = await simulated();
  printer.mechanism.failAfter(2, 'drop');
  const data = '\x1bEPAGE 1\fPAGE 2\fPAGE 3\fPAGE 4\f\x1bE';
  const site = await siteWithPrinter(`${printer.reachedBy.pjl} PDL(*PS)`);
  await site.untilStatus(await site.print(data), 'FIN');
  expect(printer.tray()).toEqual([1, 2, 3, 4]);
  expect(printer.mechanism.jobs.map((job) => job.data.toString())).toEqual([data, data]);
});

test('a two-sided file resumes at the start of a sheet', async () => {
  const printer = await simulated();
  printer.mechanism.failAfter(3, 'drop');
  const site = await siteWithPrinter(`${printer.reachedBy.pjl} PDL(*PCL)`);
  await site.untilStatus(await site.print(12, 'DUPLEX(*YES) MULTIUP(2)'), 'FIN');
  expect(printer.tray()).toEqual([1, 3, 5, 5, 7, 9, 11]);
});

test('after too many breaks the operator is asked, and can pick the page', async () => {
  const printer = await simulated();
  for (const pages of [2, 4]) printer.mechanism.failAfter(pages, 'drop');
  const site = await siteWithPrinter(`${printer.reachedBy.pjl} PDL(*PCL) RESUMES(1)`);
  const file = await site.print(10);
  await site.untilStatus(file, 'MSGW');
  await site.cl(`CHGSPLFA ID(${file.id}) RESTART(8)`);
  await site.reply(UNCERTAIN, 'R');
  await site.untilStatus(file, 'FIN');
  expect(printer.tray()).toEqual([1, 2, 3, 4, 8, 9, 10]);
});

test.each(['pjl', 'snmp', 'ipp'])('sent is not printed, and paper out resumes by itself, by %s', async (way) => {
  const printer = await simulated();
  printer.mechanism.failAfter(1, 'paper');
  const site = await siteWithPrinter(`${printer.reachedBy[way]} PDL(*PCL)`);
  const [file, next] = [await site.print(3), await site.print(2)];
  await site.until(async () => (await site.writer()).activity === 'Printer: out of paper');
  await site.untilStatus(file, 'PRT');
  expect(await site.statusOf(next)).toBe('RDY');
  expect(JSON.stringify(await site.rows(`WHYSPLF ID(${next.id})`))).toContain('The printer reports: out of paper.');
  printer.mechanism.setFault(undefined);
  await site.untilStatus(next, 'FIN');
  expect(printer.tray()).toEqual([1, 2, 3, 1, 2]);
  expect((await site.messages('GBR2615')).map(({ text }) => text)).toEqual([
    'Printer P1 needs attention: out of paper.',
  ]);
});

test('with PRTERRMSG(*INQ), C holds the file, and RESTART(*NEXT) goes on after the last page', async () => {
  const printer = await simulated();
  printer.mechanism.failAfter(2, 'jam');
  const site = await siteWithPrinter(`${printer.reachedBy.pjl} PDL(*PCL) PRTERRMSG(*INQ)`);
  const file = await site.print(4);
  await site.reply('CPA403D', 'C');
  await site.until(() => !printer.mechanism.isPrinting);
  expect(await site.statusOf(file)).toBe('HLD');
  printer.mechanism.setFault(undefined);
  await site.cl(`CHGSPLFA ID(${file.id}) RESTART(*NEXT)`);
  await site.cl(`RLSSPLF ID(${file.id})`);
  await site.untilStatus(file, 'FIN');
  expect(printer.tray()).toEqual([1, 2, 3, 4]);
});

async function handedOverByIpp() {
  const printer = await simulated();
  printer.ipp.nextJobId = 7;
  printer.mechanism.failAfter(1, 'paper');
  const site = await siteWithPrinter(`${printer.reachedBy.ipp} PDL(*PS)`);
  const file = await site.print(3);
  await site.untilStatus(file, 'PRT');
  return { printer, site, file };
}

test('after a restart an IPP job is asked after, and not sent again', async () => {
  const { printer, site, file } = await handedOverByIpp();
  const again = await site.restart();
  printer.mechanism.setFault(undefined);
  await again.untilStatus(file, 'FIN');
  expect([...printer.ipp.jobs.keys()]).toEqual([7]);
  expect(printer.tray()).toEqual([1, 2, 3]);
});

test.each([
  ['forgets the job', (printer) => printer.ipp.jobs.clear()],
  ['goes away', (printer) => printer.ipp.server.close()],
])('if an IPP printer %s, the operator decides', async (_, mishap) => {
  const { printer, site, file } = await handedOverByIpp();
  mishap(printer);
  await site.untilStatus(file, 'MSGW');
  expect(printer.mechanism.jobs).toHaveLength(1);
  const again = await site.restart();
  await again.reply(UNCERTAIN, 'P');
  expect(await again.statusOf(file)).toBe('FIN');
});

test('holding a file cancels its IPP job', async () => {
  const { printer, site, file } = await handedOverByIpp();
  await site.cl(`HLDSPLF ID(${file.id})`);
  await site.until(() => printer.ipp.jobs.get(7).state === 7);
  expect(await site.statusOf(file)).toBe('HLD');
});

test('IPP takes a format that the printer accepts, waits out busy, and holds what is refused', async () => {
  const printer = await simulated();
  printer.ipp.formats = ['image/urf', 'application/vnd.hp-PCL'];
  printer.ipp.refusals.push(0x0507, 0x0507);
  const site = await siteWithPrinter(printer.reachedBy.ipp);
  await site.untilStatus(await site.print(2, 'DUPLEX(*TUMBLE)'), 'FIN');
  const [operation, job] = printer.ipp.jobs.get(1).request.groups;
  expect(operation.attributes['document-format'].values).toEqual(['application/vnd.hp-PCL']);
  expect(job.attributes.sides.values).toEqual(['two-sided-short-edge']);
  expect(printer.tray()).toEqual([1, 2]);
  printer.ipp.refusals.push(0x040b);
  await site.untilStatus(await site.print(1), 'HLD');
  await site.untilStatus(await site.print('%!PS\nshowpage\n'), 'HLD');
});

test('a counter that stops short leaves the file in doubt', async () => {
  const printer = await simulated();
  printer.mechanism.failAfter(1, 'drop');
  const site = await siteWithPrinter(`${printer.reachedBy.snmp} PDL(*PCL)`);
  const file = await site.print(3);
  await site.until(async () => site.clock.advance(1000) ?? (await site.statusOf(file)) === 'MSGW');
  expect((await site.messages(UNCERTAIN))[0].cause).toContain('moved by only 1');
});

test('an unreachable printer gets one message, and prints when it is back', async () => {
  const gone = await rawPrinter();
  await gone.close();
  const site = await siteWithPrinter(`URI('${gone.uri}') PDL(*TEXT)`);
  const file = await site.print(1);
  const start = site.clock.now();
  await site.until(() => site.clock.advance(20_000) ?? site.clock.now() - start > 600_000);
  const back = await rawPrinter({ port: gone.port });
  await site.until(async () => site.clock.advance(1000) ?? (await site.statusOf(file)) === 'FIN');
  expect(back.jobs.map(String)).toEqual(['PAGE 1 LINE 1\r\f']);
  expect(await site.messages('GBR2610')).toHaveLength(1);
});

test('a raw connection that breaks is not sent again, and the next file prints', async () => {
  const printer = await rawPrinter({
    onConnection(socket) {
      printer.onConnection = undefined;
      socket.once('data', () => socket.resetAndDestroy());
    },
  });
  const site = await siteWithPrinter(`URI('${printer.uri}')`);
  const [broken, next] = [await site.print(2), await site.print(1)];
  await site.untilStatus(next, 'FIN');
  expect(await site.statusOf(broken)).toBe('MSGW');
  await site.cl(`HLDSPLF ID(${broken.id})`);
  expect(await site.messages(UNCERTAIN)).toEqual([]);
  expect(printer.jobs).toHaveLength(1);
});

test('a restart in the middle of a PJL job asks, and keeps the confirmed page', async () => {
  const printer = await simulated();
  printer.mechanism.failAfter(2, 'jam');
  const site = await siteWithPrinter(`${printer.reachedBy.pjl} PDL(*PCL)`);
  const file = await site.print(4);
  await site.until(async () => (await site.writer()).status === 'MSGW');
  const again = await site.restart();
  await again.until(() => !printer.mechanism.isPrinting);
  printer.mechanism.setFault(undefined);
  await again.reply(UNCERTAIN, 'R');
  await again.untilStatus(file, 'FIN');
  expect(printer.tray()).toEqual([1, 2, 3, 4]);
});

test('a stuck printer does not delay another', async () => {
  const stuck = await rawPrinter({ onConnection: (socket) => socket.pause() });
  const site = await siteWithPrinter(`URI('${stuck.uri}')`);
  const waiting = await site.print(3);
  await site.untilStatus(await site.print(1, '', { outq: 'PRT01' }), 'FIN');
  await site.untilStatus(waiting, 'PRT');
});

test('a raw printer that stops reading keeps the file, and one that only never closes does not', async () => {
  const printer = await rawPrinter({ onConnection: (socket) => socket.pause() });
  const site = await siteWithPrinter(`URI('${printer.uri}') PDL(*ASIS)`);
  const file = await site.print(`\x1bE${'X'.repeat(1_000_000)}`);
  const quickly = (reached) => site.until(() => site.clock.advance(10_000) ?? reached());
  await site.until(() => printer.sockets.length > 0);
  await quickly(async () => (await site.writer()).activity === 'Printer: it has stopped taking data');
  expect(await site.statusOf(file)).toMatch(/WTR|PRT/);
  printer.sockets[0].resume();
  await quickly(async () => (await site.statusOf(file)) === 'FIN');
  expect(printer.sockets.map(({ bytesRead }) => bytesRead)).toEqual([1_000_002]);
});
