import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { Clock } from '#engine/core/clock.js';
import { Secrets } from '#engine/security/secrets.js';
import { follow, reportOn } from '../support/brms.js';
import { temporaryFolder } from '../support/files.js';
import { lpdClient } from '../support/lpd-client.js';
import { programOn } from '../support/program.js';
import { openSite, pagesOfText } from '../support/site.js';

const SET_PASSWORD = 'Tape "$ecret" 1';

const FILL = `
CRTLIB PAYLIB
CRTUSRPRF CLERKS
CRTUSRPRF ALICE PASSWORD('correct horse') GRPPRF(CLERKS)
CRTUSRPRF BOB
CRTUSRPRF OLGA SPCAUT(*SAVSYS)
CRTOUTQ PAYLIB/PAY DSPDTA(*OWNER) AUT(*EXCLUDE)
GRTOBJAUT PAYLIB/PAY *OUTQ USER(CLERKS QTMPLPD) AUT(*USE)
GRTOBJAUT PAYLIB/PAY *OUTQ USER(BOB) AUT(*CHANGE)
CRTOUTQ INVOICES
CRTOUTQ DOOMED
CRTJOBD PAYLIB/WEEKLY
CHGSYSVAL QSYSNAME PLANT1
CRTMEDPCY USUAL VOL(TAPE)
CRTCTLGBRM NIGHTLY MEDPCY(USUAL) INCTYPE(*INCR)
ADDJOBSCDE JOB(NIGHTLY) CMD(STRBKUBRM NIGHTLY) FRQ(*ONCE) SCDDATE(2039-01-01) USER(OLGA)`;

/** What changes after the full save, and after the first incremental one. */
const CHANGES = [
  `CHGSPLFA ID(1) COPIES(3) USRDTA(CHANGED)
   HLDSPLF ID(2)
   DLTSPLF ID(3)
   PUTOLE ID(4)
   CPYSPLF ID(1) TOFILE(*TOSTMF) TOSTMF('/out/first.txt')
   CRTUSRPRF CAROL USRCLS(*SYSOPR)
   CHGOUTQ INVOICES SEQ(*JOBNBR)`,
  `DLTOUTQ DOOMED
   DLTSPLF ID(4)
   MOVSPLF ID(5) OUTQ(QPRINT2)
   RVKOBJAUT PAYLIB/PAY *OUTQ USER(BOB) AUT(*ALL)
   CHGOBJOWN INVOICES *OUTQ NEWOWN(CAROL)
   HLDOUTQ QPRINT2`,
];

function tablesOf(directory) {
  const db = new Sqlite(join(directory, 'greenbar.db'), { readonly: true });
  const all = (table, order) => db.prepare(`SELECT * FROM ${table} ORDER BY ${order}`).all();
  const tables = {
    definitions: all('definitions', 'type, library, name'),
    grants: all('grants', '1, 2, 3, 4'),
    streamFiles: all('stream_files', '1'),
    schedule: all('schedule_entries', '1'),
    online: all('online_files', 'id'),
    heldQueues: all('queue_states', 'library, name').map(({ name, held_by }) => [name, held_by]),
    files: all('spooled_files', 'id'),
  };
  db.close();
  return tables;
}

const textOf = (number) => `REPORT ${number} \u00c5\u20ac\n${pagesOfText(1 + (number % 4), 30)}`;

/** Sends one numbered file after another over LPD, so that file n has the id n. */
function keepSending(port) {
  const sender = { acknowledged: 0, isStopping: false };
  const sending = (async () => {
    while (!sender.isStopping) {
      const number = sender.acknowledged + 1;
      const client = await lpdClient(port);
      expect(await client.open(number % 2 ? 'INVOICES' : 'PAYLIB/PAY')).toBe(0);
      expect(await client.control(['Hhost', 'PALICE', `JR${number}`, 'ldfA001h'])).toBe(0);
      expect(await client.data(textOf(number))).toBe(0);
      client.socket.end();
      await client.reply();
      sender.acknowledged = number;
      // Ever slower, or a slow machine would have ever more files to save.
      await new Promise((resolve) => setTimeout(resolve, 40 + 4 * number));
    }
  })();
  const stop = () => {
    sender.isStopping = true;
    return sending;
  };
  return Object.assign(sender, { stop });
}

test("a site that has been lost is rebuilt by its recovery report's commands", { timeout: 240_000 }, async () => {
  const directory = join(temporaryFolder(), 'the site');
  const tape = join(temporaryFolder(), "Bob's $tape `1`!");
  mkdirSync(tape);
  const program = programOn(directory);
  const server = await program.serve();
  const script = async (input, ...flags) => {
    const { status, stderr } = await program.greenbar(['run', '-', ...flags], { input });
    expect(status, stderr).toBe(0);
  };
  const backUp = (activity) => program.cl(`STRBKUBRM NIGHTLY ACTIVITY(${activity})`, '--user', 'OLGA');
  await script(`CRTVOL TAPE URI('${tape.replaceAll("'", "''")}') SETPWD('${SET_PASSWORD}')${FILL}`);

  const sender = keepSending(server.ports.lpd);
  await expect.poll(() => sender.acknowledged, { timeout: 60_000 }).toBeGreaterThan(5);
  await backUp('*FULL');
  await script(CHANGES[0]);
  await backUp('*INCR');
  await script(CHANGES[1]);
  const beforeLastBackup = sender.acknowledged;
  await backUp('*INCR');
  await sender.stop();
  const expected = tablesOf(directory);
  const firstText = readFileSync(join(directory, 'ifs/out/first.txt'));
  await script('CRTOUTQ TOOLATE\nDLTSPLF ID(1)');
  await server.stop('SIGKILL');
  rmSync(directory, { recursive: true });

  const report = readFileSync(reportOn(tape), 'utf8');
  expect(report.match(/^# {3}\*\w+/gm).slice(0, 3)).toEqual(['#   *FULL', '#   *INCR', '#   *INCR']);
  expect(report).not.toContain('$ecret');
  const recovery = await follow(reportOn(tape), { TAPE_SETPWD: SET_PASSWORD });
  expect(recovery.status, recovery.stderr).toBe(0);

  // The snapshot was taken at some moment of the last backup: it has every file up to then, and none after.
  const recovered = tablesOf(directory);
  const lastId = recovered.files.at(-1).id;
  expect(lastId).toBeGreaterThanOrEqual(beforeLastBackup);
  expect(recovered).toEqual({ ...expected, files: expected.files.filter(({ id }) => id <= lastId) });
  expect(recovered.online.map(({ id }) => id)).toEqual([4]);
  expect(readFileSync(join(directory, 'ifs/out/first.txt'))).toEqual(firstText);

  const { site, cl, as, rows } = await openSite({ directory, clock: new Clock() });
  for (const { id } of [...recovered.files, ...recovered.online]) {
    await cl(`CPYSPLF ID(${id}) TOFILE(*TOSTMF) TOSTMF('/check/${id}.txt')`);
    expect(readFileSync(join(directory, `ifs/check/${id}.txt`), 'utf8')).toBe(textOf(id));
  }
  expect(await as('ALICE').rows('DSPSPLF ID(2)')).not.toEqual([]);
  for (const user of ['BOB', 'OLGA', 'CAROL']) expect((await as(user).refusal('DSPSPLF ID(2)')).id).toBe('CPF3492');
  const { SETPWD } = JSON.parse(recovered.definitions.find(({ type }) => type === '*VOL').attributes);
  expect(site.use(Secrets).open(SETPWD)).toBe(SET_PASSWORD);
  expect((await rows('WRKMEDBRM')).map(({ type }) => type)).toEqual(['*INCR', '*INCR', '*FULL']);
  expect((await cl('STRBKUBRM NIGHTLY ACTIVITY(*INCR)')).messages[0].text).toMatch(
    /full one: the site has been restored/,
  );
});
