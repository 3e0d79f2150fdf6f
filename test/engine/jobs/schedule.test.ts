import { expect, onTestFinished, test, vi } from 'vitest';
import { ManualClock } from '#engine/core/clock.js';
import { formatDateTime } from '#engine/core/dates.js';
import { nextRun } from '#engine/jobs/schedule/calendar.js';
import { Schedule } from '#engine/jobs/schedule/schedule.js';
import { openSite } from '../../support/site.js';

const DAY = 86_400_000;
const submitted = async (gb) => (await gb.rows('WRKSBMJOB')).reverse();

// It is Monday, 15 June 2026, at 10:00.
test.each([
  ['SCDDATE(070426)', ['2026-07-04']],
  ['FRQ(*WEEKLY)', ['2026-06-22', '2026-06-29', '2026-07-06']],
  ['FRQ(*WEEKLY) SCDDATE(*NONE) SCDDAY(*ALL) OMITDATE(061726)', ['2026-06-16', '2026-06-18', '2026-06-19']],
  ['FRQ(*WEEKLY) SCDDAY(*FRI *SUN)', ['2026-06-19', '2026-06-21', '2026-06-26']],
  ['FRQ(*MONTHLY) SCDDATE(*MONTHSTR)', ['2026-07-01', '2026-08-01', '2026-09-01']],
  ['FRQ(*MONTHLY) SCDDATE(*MONTHEND)', ['2026-06-30', '2026-07-31', '2026-08-31']],
  ['FRQ(*MONTHLY) SCDDATE(2027-01-30)', ['2027-01-30', '2027-02-28', '2027-03-30']],
  ['FRQ(*MONTHLY) SCDDAY(*TUE) RELDAYMON(1 *LAST)', ['2026-06-30', '2026-07-07', '2026-07-28']],
])('%s', async (parameters, dates) => {
  const gb = await openSite();
  await gb.cl(`ADDJOBSCDE JOB(J) CMD(DLTEXPSPLF) SCDTIME(0900) ${parameters}`);
  const [{ timing, nextAt }] = gb.site.use(Schedule).select();
  const runs = [];
  for (let run = nextAt; run !== null && runs.length < 3; run = nextRun(timing, run)) runs.push(formatDateTime(run));
  expect(runs).toEqual(dates.map((date) => `${date} 09:00:00`));
});

test.each([
  ['skipped', '2026-03-07', '0230', ['2026-03-07T07:30', '2026-03-08T07:30', '2026-03-09T06:30']],
  ['repeated', '2026-10-31', '0130', ['2026-10-31T05:30', '2026-11-01T05:30', '2026-11-02T06:30']],
])('a time that daylight saving has %s runs once on that day', async (_, start, time, expected) => {
  vi.stubEnv('TZ', 'America/New_York');
  onTestFinished(() => void vi.unstubAllEnvs());
  const gb = await openSite({ serve: true, clock: new ManualClock(new Date(`${start}T00:00`).getTime()) });
  await gb.cl(`ADDJOBSCDE J CMD(DLTEXPSPLF) FRQ(*DAILY) SCDTIME(${time})`);
  gb.clock.advance(2.5 * DAY);
  expect((await submitted(gb)).map(({ enteredAt }) => enteredAt.slice(0, 16))).toEqual(expected);
});

test('after days of downtime each entry follows its recovery action, once', async () => {
  const first = await openSite();
  for (const action of ['SBMRLS', 'SBMHLD', 'NOSBM']) {
    await first.cl(`ADDJOBSCDE ${action} CMD(DLTEXPSPLF) FRQ(*DAILY) SCDTIME(2300) RCYACN(*${action})`);
  }
  first.clock.advance(5 * DAY);
  const gb = await (await first.reopen({ serve: true })).reopen({ serve: true });
  expect(await submitted(gb)).toMatchObject([{ name: 'SBMRLS' }, { name: 'SBMHLD', status: 'HELD' }]);
  expect(await gb.rows('DSPMSG QSYSOPR')).toHaveLength(3);
  for (const { nextAt } of await gb.rows('WRKJOBSCDE')) expect(formatDateTime(nextAt)).toBe('2026-06-20 23:00:00');
});

test('entries can be held, changed and removed, and one that runs once goes unless it is saved', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl('ADDJOBSCDE ONCE CMD(CRTOUTQ MADE) SCDTIME(1100)');
  await gb.cl('ADDJOBSCDE KEPT CMD(DLTEXPSPLF) SCDTIME(1200) SAVE(*YES)');
  await gb.cl('ADDJOBSCDE HELD CMD(DLTEXPSPLF) FRQ(*DAILY) SCDTIME(1300)');
  await gb.cl('HLDJOBSCDE HELD');
  gb.clock.advance(DAY);
  await expect.poll(() => gb.rows('WRKOUTQ MAD*')).toHaveLength(1);
  await gb.cl('RLSJOBSCDE HELD');
  await gb.cl('CHGJOBSCDE HELD SCDTIME(1400)');
  gb.clock.advance(1000);
  expect((await submitted(gb)).map(({ name }) => name)).toEqual(['ONCE', 'KEPT']);
  expect(await gb.rows('WRKJOBSCDE')).toMatchObject([
    { job: 'HELD', status: 'SCD', time: '14:00:00' },
    { job: 'KEPT', status: 'SAV' },
  ]);
  await gb.cl('RMVJOBSCDE HELD');
  for (const more of ['SCDTIME(0900)', 'SCDDATE(*NONE)', 'FRQ(*MONTHLY) SCDDAY(*MON)', 'SCDTIME(2500)']) {
    await gb.refusal(`ADDJOBSCDE BAD CMD(DLTEXPSPLF) ${more}`);
  }
  expect(await gb.rows('WRKJOBSCDE')).toHaveLength(1);
});
