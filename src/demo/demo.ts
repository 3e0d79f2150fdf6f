import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Commands } from '../../engine/cl/commands.js';
import { Session } from '../../engine/cl/session.js';
import { logTo } from '../../engine/core/log.js';
import { information } from '../../engine/core/messages.js';
import type { Site } from '../../engine/core/site.js';
import { Engine } from '../../engine/engine.js';
import { submit } from '../../engine/intake/submit.js';
import { SECURITY_OFFICER } from '../../engine/security/authority.js';
import { MENU_COMMANDS } from '../../menus/commands.js';
import { openTerminal } from '../cli/terminal.js';
import { listenLocally } from '../server/local-socket.js';
import { simulatorCommand } from './simprt.js';
import { type SimulatedPrinter, simulatePrinter } from './simulator/printer.js';

const HINT = 'Demo: try WRKWTR. LASER runs out of paper; SIMPRT LASER reloads it.';

function report(title: string, pages: number): Buffer {
  const line = (page: number, row: number): string =>
    `${410_000 + page * 40 + row}    Customer ${1200 + ((page * 7 + row) % 90)}${(((page + row * 13) * 37.15) % 9000).toFixed(2).padStart(16)}\n`;
  const page = (number: number): string =>
    `${title.padEnd(60)}Page ${number}\n\nNumber    Name                   Amount\n${Array.from({ length: 40 }, (_, row) => line(number, row)).join('')}\f`;
  return Buffer.from(Array.from({ length: pages }, (_, index) => page(index + 1)).join(''));
}

/** One printer runs out of paper, one loses its connection, and one waits for other forms. */
async function setScene(
  site: Site,
  printers: Record<'LASER' | 'OFFICE' | 'WAREHOUSE', SimulatedPrinter>,
): Promise<void> {
  const { LASER, OFFICE, WAREHOUSE } = printers;
  const session = new Session(site, { user: SECURITY_OFFICER, via: 'local' });
  const context = { site, session, signal: site.stopping, say() {}, progress() {} };
  const devices = [
    `LASER ${LASER.reachedBy.pjl} PDL(*PCL) SNMP(*V2C) TEXT('Simulated: PJL')`,
    `OFFICE ${OFFICE.reachedBy.ipp} TEXT('Simulated: IPP')`,
    `WAREHOUSE ${WAREHOUSE.reachedBy.snmp} PDL(*TEXT) TEXT('Simulated: line printer with SNMP')`,
  ];
  for (const device of devices) await site.use(Commands).run(`CRTDEVPRT ${device} AUTOSTRWTR(*YES)`, context);
  LASER.mechanism.failAfter(6, 'paper');
  LASER.mechanism.failAfter(14, 'drop');
  await submit(session, [report('INVOICE REGISTER', 24)], { name: 'INVREG', outq: 'LASER', user: 'ALICE', save: true });
  await submit(session, [report('CREDIT NOTES', 3)], { name: 'CREDITS', outq: 'LASER', user: 'BOB' });
  await submit(session, [report('STATEMENTS', 90)], { name: 'STATEMENT', outq: 'OFFICE', user: 'ALICE', save: true });
  await submit(session, [report('DELIVERY NOTES', 5)], {
    name: 'DELIVERY',
    outq: 'WAREHOUSE',
    user: 'BOB',
    formtype: 'DELNOTE',
  });
  await submit(session, [report('SALES BY CUSTOMER', 12)], { name: 'SALES', outq: 'QPRINT' });
  session.end();
}

function untilSignalled(directory: string): Promise<number> {
  process.stdout.write(`greenbar demo ready: attach with greenbar --data ${directory}\n`);
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.once(signal, () => resolve(0));
  });
}

/** `greenbar demo`: a site with simulated printers, which is thrown away at the end. It opens no listener. */
export async function runDemo(): Promise<number> {
  const printers = {
    LASER: await simulatePrinter({ millisecondsPerPage: 700 }),
    OFFICE: await simulatePrinter({ millisecondsPerPage: 1000 }),
    WAREHOUSE: await simulatePrinter({ millisecondsPerPage: 1500, speaksPjl: false }),
  };
  const directory = mkdtempSync(join(tmpdir(), 'greenbar-demo-'));
  logTo((line) => appendFileSync(join(directory, 'engine.log'), line));
  let engine: Engine | undefined;
  let local: { close(): Promise<void> } | undefined;
  try {
    engine = (await Engine.open(directory, { commands: [...MENU_COMMANDS, simulatorCommand(printers)] })) as Engine;
    await setScene(engine.site, printers);
    engine.serve();
    local = await listenLocally(engine.site, { stopsWhenEmpty: false, notices: [information('GBR2691', HINT)] });
    return await (process.stdin.isTTY && process.stdout.isTTY ? openTerminal(directory) : untilSignalled(directory));
  } finally {
    await Promise.all([engine?.site.stop(), local?.close()]);
    await engine?.close();
    await Promise.all(Object.values(printers).map((printer) => printer.close()));
    logTo((line) => process.stderr.write(line));
    rmSync(directory, { recursive: true, force: true });
  }
}
