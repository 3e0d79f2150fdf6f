import { getPriority } from 'node:os';
import { expect, test, vi } from 'vitest';
import { Indexer } from '#engine/archive/search/indexer.js';
import { Definitions } from '#engine/cl/definitions/definitions.js';
import { Workers } from '#engine/core/workers/pool.js';
import { listenForIpp } from '#engine/intake/ipp/server.js';
import { listenForLpd } from '#engine/intake/lpd/server.js';
import { outputQueues } from '#engine/spool/output-queues.js';
import { Queues } from '#engine/spool/queues.js';
import { Spool } from '#engine/spool/spool.js';
import { collect } from '../../support/files.js';
import { priorityTask } from '../../support/priority-task.mjs';
import { rawPrinter } from '../../support/raw-printer.js';
import { openSite } from '../../support/site.js';
import { askIpp, listening, sendByLpd } from '../../support/ways-in.js';
import { commitsIn, statementsOf } from '../../support/work-done.js';

test('a small job costs one sync and few statements, and jobs that arrive together share a sync', async () => {
  const { site, submit } = await openSite();
  const [ipp, lpd] = [await listening(listenForIpp, site), await listening(listenForLpd, site)];
  const ways = [
    () => askIpp(ipp.port, 'Print-Job', { data: 'HELLO\n' }),
    () => sendByLpd(lpd.port, 'QPRINT', ['Palice', 'ldfA001h']),
  ];
  for (const send of ways) {
    await send();
    await send();
    const statements = await statementsOf(send);
    expect(commitsIn(statements)).toBe(1);
    expect(statements.length).toBeLessThanOrEqual(26);
    expect(statements.filter(({ sql }) => /FROM (definitions|grants|settings)/.test(sql))).toEqual([]);
  }
  await submit();
  expect(commitsIn(await statementsOf(() => Promise.all(Array.from({ length: 8 }, () => submit()))))).toBe(1);
  expect(site.use(Spool).select('TRUE')).toHaveLength(15);
  expect(site.db.value('PRAGMA synchronous')).toBe(2);
});

test('a writer settles one file and takes the next in one sync, and when idle asks the database nothing', async () => {
  const JOBS = 10;
  const { site, cl, submit, clock } = await openSite({ serve: true });
  const printer = await rawPrinter();
  await cl(`CRTDEVPRT P1 URI('${printer.uri}') PDL(*ASIS)`);
  for (let job = 0; job < JOBS; job++) await submit(`JOB ${job}\n`, { outq: 'P1' });
  const printing = await statementsOf(async () => {
    await cl('STRPRTWTR P1');
    await expect.poll(() => site.use(Spool).select('TRUE')).toEqual([]);
  });
  expect(printer.jobs.map(String)).toEqual(Array.from({ length: JOBS }, (_, job) => `JOB ${job}\n`));
  const transactions = printing
    .map(({ sql }) => sql)
    .join('\n')
    .split('COMMIT');
  const settlesAndTakes = /DELETE FROM spooled_files.*UPDATE spooled_files SET status/s;
  expect(transactions.filter((each) => settlesAndTakes.test(each))).toHaveLength(JOBS - 1);

  const resting = await statementsOf(async () => {
    for (let minute = 0; minute < 60; minute++)
      await new Promise((resolve) => setImmediate(resolve, clock.advance(60_000)));
  });
  expect(resting.filter(({ sql }) => /\b(writers|queue_states|rank)\b/.test(sql))).toEqual([]);
});

test('what is remembered of a definition follows every write and every rollback', async () => {
  const { site } = await openSite();
  const textOf = () => site.use(Queues).require('QPRINT').attributes.TEXT;
  const undone = () =>
    site.db.transaction(() => {
      site.use(Definitions).change(outputQueues, 'QPRINT', { TEXT: 'Undone' });
      throw new Error(textOf());
    });
  expect(textOf()).toBe('Default queue');
  expect(undone).toThrow('Undone');
  expect(textOf()).toBe('Default queue');
  site.db.run("UPDATE definitions SET attributes = json_set(attributes, '$.TEXT', 'By SQL') WHERE name = 'QPRINT'");
  expect(textOf()).toBe('By SQL');
  expect(() => Object.assign(site.use(Queues).require('QPRINT').attributes, { DSPDTA: '*YES' })).toThrow(TypeError);
});

test('a task gives way to the main thread, and indexing to files that are being worked on', async () => {
  const { site, cl, submit, clock } = await openSite({ serve: true });
  const before = getPriority();
  expect(await collect(site.use(Workers).run(priorityTask, null))).toEqual([Math.min(19, before + 10)]);
  expect(getPriority()).toBe(before);

  const indexing = vi.spyOn(site.use(Indexer), 'catchUp');
  const { id } = await submit();
  for (const command of ['HLDSPLF', 'RLSSPLF', 'HLDSPLF', 'RLSSPLF']) {
    clock.advance(200);
    await cl(`${command} ID(${id})`);
  }
  expect(indexing).not.toHaveBeenCalled();
  clock.advance(500);
  expect(indexing).toHaveBeenCalled();
});
