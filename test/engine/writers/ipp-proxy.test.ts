import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { simulated, siteWithPrinter } from '../../support/printing.js';

const PRINT_JOB = 2;

/** A printer behind a proxy that answers the first Print-Job with `status`, having passed it on or not. */
async function behindProxy(status, isPassedOn) {
  const printer = await simulated();
  const { port } = printer.ipp.server.address();
  let hasFailed = false;
  const proxy = createServer(async (incoming, response) => {
    const body = await buffer(incoming);
    const fails = !hasFailed && body.readUInt16BE(2) === PRINT_JOB;
    hasFailed ||= fails;
    if (fails && !isPassedOn) return response.writeHead(status).end();
    const headers = { 'content-type': 'application/ipp' };
    const forwarded = request({ host: '127.0.0.1', port, method: 'POST', path: incoming.url, headers }).end(body);
    const answer = await buffer((await once(forwarded, 'response'))[0]);
    return fails ? response.writeHead(status).end() : response.writeHead(200, headers).end(answer);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close().closeAllConnections());
  const device = printer.reachedBy.ipp.replace(`:${port}`, `:${proxy.address().port}`);
  return { printer, site: await siteWithPrinter(device) };
}

test('a gateway time-out may hide a job that printed, so the operator is asked', async () => {
  const { printer, site } = await behindProxy(504, true);
  await site.untilStatus(await site.print(1), 'MSGW');
  expect(await site.messages('GBR2612')).toHaveLength(1);
  expect(printer.ipp.jobs.size).toBe(1);
});

test('a server that is unavailable has kept nothing, so the job is sent again', async () => {
  const { printer, site } = await behindProxy(503, false);
  await site.untilStatus(await site.print(1), 'FIN');
  expect(printer.tray()).toHaveLength(1);
});
