import { expect, test } from 'vitest';
import { WorkItems } from '#engine/jobs/work-items.js';
import { openSite } from '../../support/site.js';

test('a failed item is tried again after a wait that doubles, and done once', async () => {
  const { site, clock } = await openSite();
  const items = site.use(WorkItems);
  const kind = {
    name: 'test',
    attempt: async ({ failures }) => (failures < 3 ? { kind: 'retry', reason: 'busy' } : { kind: 'done' }),
  };
  const id = items.add(kind, { to: 'x' });
  items.serve(kind);
  for (const [index, wait] of [1000, 2000, 4000].entries()) {
    await expect
      .poll(() => items.find(kind, id))
      .toMatchObject({ failures: index + 1, lastFailure: 'busy', dueAt: clock.now() + wait });
    await new Promise(setImmediate);
    clock.advance(wait);
  }
  await expect.poll(() => items.count(kind)).toBe(0);
});

test('an item that was under way when the site closed says so at the next start, with its saved progress', async () => {
  const first = await openSite();
  let hasStarted = false;
  const stuck = {
    name: 'test',
    attempt({ save, markUnderWay, signal }) {
      save({ step: 2 });
      markUnderWay();
      hasStarted = true;
      return new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    },
  };
  first.site.use(WorkItems).add(stuck, { step: 1 });
  first.site.use(WorkItems).serve(stuck);
  await expect.poll(() => hasStarted).toBe(true);

  const { site } = await first.reopen();
  expect(site.use(WorkItems).find(stuck, 1)).toMatchObject({ payload: { step: 2 }, wasInterrupted: true, failures: 0 });
});

test('an item that waits runs when it is hurried', async () => {
  const { site } = await openSite();
  const items = site.use(WorkItems);
  let attempts = 0;
  const kind = { name: 'test', attempt: async () => ({ kind: ++attempts === 1 ? 'wait' : 'done' }) };
  const id = items.add(kind, {});
  items.serve(kind);
  await expect.poll(() => items.find(kind, id).dueAt).toBe(Number.MAX_SAFE_INTEGER);
  items.hurry(kind);
  await expect.poll(() => items.count(kind)).toBe(0);
  expect(attempts).toBe(2);
});
