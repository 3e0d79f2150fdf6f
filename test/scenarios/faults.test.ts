import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Workers } from '#engine/core/workers/pool.js';
import { WorkItems } from '#engine/jobs/work-items.js';
import { damageChunk } from '../support/damage.js';
import { dyingTask } from '../support/dying-task.mjs';
import { collect, streamFiles } from '../support/files.js';
import { siteWithMail } from '../support/mail.js';
import { signOn } from '../support/operator.js';
import { forPrinting } from '../support/printing.js';
import { openSite, pagesOfText } from '../support/site.js';

const [MINUTE, DAY] = [60_000, 86_400_000];
const names = async (gb, queue) => (await gb.rows(`WRKOUTQ ${queue}`)).map(({ file }) => file);

test('a damaged chunk is refused by every way out, and the files behind it go on', async () => {
  const gb = forPrinting(await siteWithMail());
  const bad = await gb.submit(pagesOfText(6000), { name: 'BAD', outq: 'PRT01', hold: true });
  await gb.cl('ENDMSF');
  await gb.cl(`EMLSPLE ID(${bad.id}) TO(first@example.com)`);
  await gb.cl('SNDCMNMSG TO(second@example.com)');
  damageChunk(gb.site, bad.id, 65536);
  gb.site.db.run("UPDATE chunks SET data = x'00' WHERE content_id > 1");

  expect((await gb.refusal(`CPYSPLF ID(${bad.id}) TOFILE(*TOSTMF) TOSTMF('/a.txt')`)).id).toBe('GBR0601');
  expect(streamFiles(gb.directory, '/').map(({ name }) => name)).not.toContain('a.txt');
  const operator = await signOn(gb);
  await operator.enter(`DSPSPLF ID(${bad.id}) PAGE(5999)`).sees('damaged');

  await gb.cl(`RLSSPLF ID(${bad.id})`);
  await gb.untilStatus(await gb.submit('GOOD', { name: 'GOOD', outq: 'PRT01' }), 'FIN');
  expect(await gb.statusOf(bad)).toBe('HLD');
  expect(streamFiles(gb.directory).map(({ name }) => name.split('_')[0])).toEqual(['GOOD']);

  await gb.cl('STRMSF');
  await gb.server.received(1);
  await expect.poll(() => gb.rows('WRKSNTML *FAILED')).toHaveLength(1);
  await gb.submit('NEEDLE', { name: 'FINDME' });
  expect(await gb.rows('FNDSPLF NEEDLE')).toMatchObject([{ file: 'FINDME' }]);
});

test('work that met a store it could not write to goes on by itself once it can', async () => {
  const gb = forPrinting(await openSite({ serve: true }));
  const { db } = gb.site;
  let attempts = 0;
  const attempt = async ({ save }) => {
    attempts++;
    save(1);
    return { kind: 'done' };
  };
  const kind = { name: 'test', attempt };
  gb.site.use(WorkItems).serve(kind);
  gb.site.use(WorkItems).add(kind, 0, MINUTE);
  await gb.cl("SBMJOB CMD(CRTOUTQ SUBMITTED) SCDTIME('10:01:00')");
  await gb.cl(
    "ADDJOBSCDE JOB(DAILY) CMD(CRTOUTQ SCHEDULED) FRQ(*WEEKLY) SCDDATE(*NONE) SCDDAY(*ALL) SCDTIME('10:01:00')",
  );
  await gb.cl('CHGOUTQ PRT01 MAXPAGES((1 0900 1001))');
  const deferred = await gb.submit(pagesOfText(2), { outq: 'PRT01' });
  mkdirSync(join(gb.directory, 'ifs/in'), { recursive: true });
  await gb.cl("CRTWCHFLR IN PATH('/in') OUTQ(QPRINTS)");
  expect(await gb.statusOf(deferred)).toBe('DFR');

  db.script('PRAGMA query_only = ON');
  writeFileSync(join(gb.directory, 'ifs/in/drop.txt'), 'DROPPED');
  await expect(gb.submit()).rejects.toMatchObject({ code: 'SQLITE_READONLY' });
  for (let step = 0; step < 9; step++) {
    gb.clock.advance(20_000);
    expect(await names(gb, 'PRT01')).toHaveLength(1);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  expect(attempts).toBeLessThan(10);

  db.script('PRAGMA query_only = OFF');
  const state = async () => {
    gb.clock.advance(10_000);
    const queues = JSON.stringify(await gb.rows('WRKOUTQ'));
    return [
      /SUBMITTED/.test(queues),
      /SCHEDULED/.test(queues),
      await gb.statusOf(deferred),
      await names(gb, 'QPRINTS'),
      gb.site.use(WorkItems).count(kind),
    ];
  };
  await expect.poll(state).toEqual([true, true, 'FIN', ['DROP'], 0]);
});

test('a clock that is set back keeps queues in order and delays no work', async () => {
  let gb = await openSite();
  const done = [];
  const attempt = async ({ payload }) => done.push(payload) && { kind: 'done' };
  const kind = { name: 'test', attempt };
  await gb.submit('1', { name: 'FIRST' });
  gb.site.use(WorkItems).add(kind, 'stopped');
  await gb.cl('SBMJOB CMD(CRTOUTQ SUBMITTED)');

  gb.clock.jump(-30 * DAY);
  gb = await gb.reopen({ serve: true });
  await gb.submit('2', { name: 'SECOND' });
  gb.site.use(WorkItems).serve(kind);
  await expect.poll(() => done).toEqual(['stopped']);
  await expect.poll(() => names(gb, 'SUBMITTED')).toEqual([]);

  gb.site.use(WorkItems).add(kind, 'running', MINUTE);
  gb.clock.jump(-30 * DAY);
  await gb.submit('3', { name: 'THIRD' });
  await expect.poll(() => gb.clock.advance(MINUTE) ?? done).toEqual(['stopped', 'running']);
  expect(await names(gb, 'QPRINT')).toEqual(['FIRST', 'SECOND', 'THIRD']);
});

test('a schedule makes up once for a jump forward, follows the clock back, and repeats no run after a small step', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl("ADDJOBSCDE JOB(DAILY) CMD(WRKOUTQ) FRQ(*WEEKLY) SCDDATE(*NONE) SCDDAY(*ALL) SCDTIME('12:00:00')");
  const runsAfter = async (jump, hours) => {
    gb.clock.jump(jump);
    gb.clock.advance(hours * 60 * MINUTE);
    await new Promise(setImmediate);
    return gb.site.db.value("SELECT count(*) FROM jobs WHERE name = 'DAILY'");
  };
  expect(await runsAfter(3650 * DAY, 0.5)).toBe(1);
  expect(await runsAfter(-3650 * DAY, 1)).toBe(1);
  expect(await runsAfter(0, 1)).toBe(2);
  expect(await runsAfter(-120 * MINUTE, 4)).toBe(2);
});

test('a worker that dies fails only its own task, and one that dies idle fails none', async () => {
  const gb = await openSite();
  const workers = gb.site.use(Workers);
  const threads = [];
  const note = (thread) => threads.push(thread);
  process.on('worker', note);
  for (const how of ['exit', 'throw']) {
    await expect(collect(workers.run(dyingTask, how))).rejects.toMatchObject({ escape: { id: 'GBR0013' } });
  }
  expect(await collect(workers.run(dyingTask, 'never'))).toEqual(['alive']);
  await threads.at(-1).terminate();
  expect(await collect(workers.run(dyingTask, 'never'))).toEqual(['alive']);
  await threads.at(-1).terminate();

  process.off('worker', note).once('worker', (thread) => thread.terminate());
  await expect(gb.submit(pagesOfText(9000))).rejects.toMatchObject({ escape: { id: 'GBR0013' } });
  expect(gb.site.db.value('SELECT count(*) FROM contents')).toBe(0);
  expect(await gb.submit(pagesOfText(9000))).toMatchObject({ pages: 9000 });
});
