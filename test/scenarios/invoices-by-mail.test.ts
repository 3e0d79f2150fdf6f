import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { mailServerFor, pdfPages } from '../support/mail.js';
import { PROGRAM, programOn, run } from '../support/program.js';
import { reportPages, writeReport } from '../support/report.mjs';

const PAGES = 24;

/** The page numbers that each address should get, and those that it did. */
async function pagesByAddress(messages) {
  const [expected, arrived] = [{}, {}];
  for (const [index, { customer }] of [...reportPages(PAGES)].entries()) {
    expected[customer.email] = [...(expected[customer.email] ?? []), index + 1];
  }
  for (const { envelope, attachments } of messages) {
    const numbers = (await pdfPages(attachments[0].content)).map((text) => Number(/PAGE +(\d+)/.exec(text)[1]));
    arrived[envelope] = [...(arrived[envelope] ?? []), ...numbers];
  }
  return { expected, arrived };
}

test('the recipe in the manual mails every customer their own invoices, through a crash', async () => {
  const recipe = /```sh\n(.*?)\n```/s.exec(readFileSync(join(ROOT, 'docs/monitors.md'), 'utf8'))[1].split('\n');
  expect(recipe.length + 1).toBeLessThan(10);
  const program = programOn();
  const [first, server] = [await program.serve(), await mailServerFor(program)];
  await writeReport(join(program.directory, 'invoices.txt'), PAGES);
  const local = recipe
    .join('\n')
    .replace('HOST(smtp.example.com)', `HOST(127.0.0.1) PORT(${server.port}) CACERT('/ca.pem')`);
  expect(local).toMatch('HOST(127.0.0.1)');

  // It is killed while the server holds the second customer's message, unanswered.
  const crashed = new Promise((resolve) => {
    server.onMessage = async () => server.messages.length === 3 && resolve(await first.stop('SIGKILL'));
  });
  const script = `set -e\ngreenbar() { "${process.execPath}" "${PROGRAM}" "$@"; }\n${local}`;
  const result = await run('sh', ['-c', script], { cwd: program.directory, env: { GREENBAR_DATA: program.directory } });
  expect(result.status, result.stderr).toBe(0);
  expect(result.stdout).toMatch(/0000003 +1 +\d +accounts0000003@example.com/);
  await crashed;
  await program.serve();

  const customers = new Set([...reportPages(PAGES)].map(({ customer }) => customer.email)).size;
  await server.received(1 + customers);
  await expect.poll(() => program.cl('WRKSNTML *WAITING')).toEqual([]);
  const { expected, arrived } = await pagesByAddress(server.messages.slice(1));
  expect(arrived).toEqual(expected);
  expect(server.messages[1]).toMatchObject({ subject: 'Invoices for customer 0000003', secure: true });
  expect(await program.cl('WRKSNTML *FAILED')).toMatchObject([{ id: 2, status: 'UNSURE' }]);
  expect((await program.cl('WRKOUTQ INVOICES')).map(({ status }) => status)).toEqual(Array(1 + customers).fill('SAV'));
});
