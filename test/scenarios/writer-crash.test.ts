import { expect, test } from 'vitest';
import { simulated } from '../support/printing.js';
import { programOn } from '../support/program.js';
import { pagesOfText } from '../support/site.js';

const patiently = { timeout: 20_000 };

test('killed while an IPP printer has a job, Greenbar asks after it and prints it once', async () => {
  const printer = await simulated();
  printer.mechanism.failAfter(2, 'paper');
  const program = programOn();
  const first = await program.serve();
  await program.cl(`CRTDEVPRT P1 ${printer.reachedBy.ipp} PDL(*PS) AUTOSTRWTR(*YES)`);
  await program.submit(pagesOfText(4), '--outq', 'P1');
  await expect.poll(() => program.cl('WRKOUTQ P1'), patiently).toMatchObject([{ status: 'PRT' }]);
  await first.stop('SIGKILL');
  printer.mechanism.setFault(undefined);
  await program.serve();
  await expect.poll(() => program.cl('WRKOUTQ P1'), patiently).toEqual([]);
  expect(printer.tray()).toEqual([1, 2, 3, 4]);
});
