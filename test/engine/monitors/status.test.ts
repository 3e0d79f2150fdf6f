import { expect, onTestFinished, test, vi } from 'vitest';
import { listenForMetrics } from '#engine/monitors/status/server.js';
import { signOn } from '../../support/operator.ts';
import { openSite, pagesOfText } from '../../support/site.ts';

async function busySite() {
  const gb = await openSite({ serve: true });
  await gb.cl('CRTOUTQ PAY DSPDTA(*OWNER) OPRCTL(*NO)');
  await gb.cl('CRTUSRPRF BOB');
  const slip = await gb.submit('SALARY\n', { outq: 'PAY', name: 'PAYSLIP', user: 'ALICE' });
  gb.clock.advance(10 * 60_000);
  await gb.submit(pagesOfText(3), { outq: 'PRT01' });
  await expect.poll(() => gb.rows('WRKOUTQ PRT01')).toEqual([]);
  const files = [];
  for (const hold of [false, false, false, true]) files.push(await gb.submit('X\n', { outq: 'QPRINT', hold }));
  const listener = await listenForMetrics(gb.site, { host: '127.0.0.1', port: 0 });
  onTestFinished(listener.close);
  const get = (path, options = {}) => fetch(`http://127.0.0.1:${listener.port}${path}`, options);
  return { ...gb, slip, files, get, metrics: async () => (await get('/metrics')).text() };
}

test('the metrics follow the queues, and name no file and no user', async () => {
  const gb = await busySite();
  const text = await gb.metrics();
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      'greenbar_files_received_total 6',
      'greenbar_pages_printed_total 3',
      'greenbar_queue_files{queue="QGPL/QPRINT"} 4',
      'greenbar_queue_waiting_files{queue="QGPL/QPRINT"} 3',
      'greenbar_queue_longest_wait_seconds{queue="QGPL/PAY"} 600',
    ]),
  );
  expect(text).toMatch(/^((# (HELP|TYPE) \w+ .+|\w+(\{\w+="[^"\\]+"\})? [\d.]+)\n)+$/);
  expect(text).not.toMatch(/PAYSLIP|ALICE|SALARY/);

  const [first, second, third, held] = gb.files.map(({ id }) => `ID(${id})`);
  for (const source of [`HLDSPLF ${first}`, `DLTSPLF ${second}`, `CHGSPLFA ${third} OUTQ(PAY)`, `RLSSPLF ${held}`])
    await gb.cl(source);
  expect(await gb.rows('WRKSYSSTS')).toMatchObject([
    { outq: 'QGPL/PAY', waiting: 2, files: 2 },
    { outq: 'QGPL/QPRINT', waiting: 1, files: 2 },
  ]);

  gb.site.db.run("UPDATE queue_states SET waiting = 9 WHERE name = 'PAY'");
  await gb.cl('RCTSPORQ REPAIR(*YES)');
  expect((await gb.rows('WRKSYSSTS'))[0].waiting).toBe(2);
});

test('the health check fails when the disk is full, and the port heeds its ALLOW list', async () => {
  const gb = await busySite();
  expect(await (await gb.get('/health')).json()).toMatchObject({ ok: true });
  expect([(await gb.get('/')).status, (await gb.get('/metrics', { method: 'POST' })).status]).toEqual([404, 405]);
  vi.spyOn(gb.site.db.reserve, 'space').mockReturnValue({ free: 1000, total: 1e9 });
  const full = await gb.get('/health');
  expect([full.status, (await full.json()).checks.disk]).toEqual([503, 'failing']);

  await gb.cl("CHGLSN METRICS ALLOW('192.0.2.1')");
  const other = await listenForMetrics(gb.site, { host: '127.0.0.1', port: 0 });
  onTestFinished(other.close);
  await expect(fetch(`http://127.0.0.1:${other.port}/metrics`)).rejects.toThrow();
});

test('no query behind them walks the spooled files', async () => {
  const gb = await busySite();
  const { db } = gb.site;
  const spies = [vi.spyOn(db, 'all'), vi.spyOn(db, 'get')];
  await gb.metrics();
  (await gb.cl('WRKSYSSTS')).view.options.facts();
  const queries = spies.flatMap(({ mock }) => mock.calls).filter(([sql]) => sql.includes('spooled_files'));
  const steps = queries.flatMap(([sql, ...values]) =>
    db.all(`EXPLAIN QUERY PLAN ${sql}`, ...values).map(({ detail }) => detail),
  );
  expect(steps.join()).toMatch('files_waiting');
  expect(
    steps.filter((step) => /spooled_files|B-TREE/.test(step) && !/^SEARCH.*(files_waiting|rowid=\?)/.test(step)),
  ).toEqual([]);
});

test('WRKSYSSTS draws its charts at both sizes, and names the oldest file only to those who may see it', async () => {
  const gb = await busySite();
  const officer = await signOn(gb);
  await officer
    .enter('WRKSYSSTS')
    .sees(/6 in the last hour +·{19}▂·{9}█$/m, '10 min on PAY: PAYSLIP of ALICE', /QPRINT +3 +■{14} +4 +0 +NO WTR/);
  officer.resize(132, 27);
  await officer.sees('82 min ago');
  await gb.submit('X\n');
  await officer.sees('7 in the last hour');
  await (await signOn(gb, 'BOB')).enter('WRKSYSSTS').sees(/10 min on PAY$/m);
});
