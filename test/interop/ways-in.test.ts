import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listenForIpp } from '#engine/intake/ipp/server.js';
import { listenForLpd } from '#engine/intake/lpd/server.js';
import { listenForSsh } from '#src/ssh/server.js';
import { streamFiles, temporaryFolder } from '../support/files.js';
import { run } from '../support/program.js';
import { openSite, pagesOfText } from '../support/site.js';
import { allContents, allFiles, listening } from '../support/ways-in.js';

const REPORT = pagesOfText(200, 60);

async function serving(listen) {
  const opened = await openSite({ serve: true });
  const { port } = await listening(listen, opened.site);
  const folder = temporaryFolder();
  const report = join(folder, 'report.txt');
  writeFileSync(report, REPORT);
  return { ...opened, port, folder, report };
}

async function succeeds(command, args, options = {}) {
  const result = await run(command, args, options);
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}

/** A backend takes descriptors 3 and 4 for its channels to cupsd, so a shell fills them. */
function backend(uri, args, input = '') {
  const env = { DEVICE_URI: uri, CONTENT_TYPE: 'text/plain', FINAL_CONTENT_TYPE: 'text/plain' };
  const command = ['-c', 'exec "$@" 3>/dev/null 4</dev/null', 'sh', `/usr/lib/cups/backend/${uri.slice(0, 3)}`];
  return succeeds('sh', [...command, '7', 'alice', 'Invoices', ...args], { env, input });
}

test.for(['QPRINT', 'PRT01'])('ipptool runs ipp-1.1.test against %s with no failure', async (queue) => {
  const { port, report } = await serving(listenForIpp);
  writeFileSync(report, 'HELLO\n');
  const uri = `ipp://127.0.0.1:${port}/printers/${queue}`;
  const { stdout } = await run('ipptool', ['-t', '-I', '-d', 'NOPRINT=1', '-f', report, uri, 'ipp-1.1.test']);
  expect(stdout).not.toContain('[FAIL]');
  expect(stdout.match(/\[PASS\]/g).length).toBeGreaterThanOrEqual(queue === 'PRT01' ? 30 : 24);
});

test("CUPS's ipp backend prints to a queue, and follows a job on a printer to its end", async () => {
  const { site, directory, port, report } = await serving(listenForIpp);
  await backend(`ipp://127.0.0.1:${port}/printers/QPRINT?snmp=false`, ['2', 'job-sheets=none', report]);
  expect(allFiles(site)).toMatchObject([{ name: 'INVOICES', owner: 'ALICE', copies: 2 }]);
  expect(await allContents(site)).toEqual([REPORT]);
  await backend(`ipp://127.0.0.1:${port}/printers/PRT01?snmp=false`, ['1', ''], 'HELLO\n');
  expect(streamFiles(directory)).toHaveLength(1);
});

test.for(['', '&order=data,control', '&mode=stream'])("CUPS's lpd backend prints to us, with %j", async (option) => {
  const { site, port, report } = await serving(listenForLpd);
  const uri = `lpd://127.0.0.1:${port}/QPRINT?reserve=none&snmp=false${option}`;
  await (option.includes('stream') ? backend(uri, ['1', ''], REPORT) : backend(uri, ['1', '', report]));
  await expect.poll(() => allFiles(site)).toMatchObject([{ name: 'INVOICES', owner: 'ALICE' }]);
  expect(await allContents(site)).toEqual([REPORT]);
});

test('rlpr prints copies, rlpq lists them and rlprm removes them', async () => {
  const { site, port, report } = await serving(listenForLpd);
  const to = ['-N', '-H', '127.0.0.1', `--port=${port}`, '-P', 'QPRINT'];
  await succeeds('rlpr', [...to, '-#3', '-J', 'Invoices', report]);
  await succeeds('rlpr', [...to, '--send-data-first', '-U', 'other', report]);
  expect(allFiles(site)).toMatchObject([{ name: 'INVOICES', copies: 3 }, { owner: 'OTHER' }]);
  expect(await allContents(site)).toEqual([REPORT, REPORT]);
  expect(await succeeds('rlpq', to)).toMatch(/RDY .* 1 +Invoices/);
  expect(await succeeds('rlprm', [...to, '1', '2'])).toContain('job 1 dequeued');
  expect(allFiles(site)).toMatchObject([{ owner: 'OTHER' }]);
});

test("OpenSSH's sftp and scp put, list, rename and get stream files", async () => {
  const { cl, rows, port, folder, report } = await serving(listenForSsh);
  const key = join(folder, 'key');
  await succeeds('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  await cl(`CRTUSRPRF ALICE SSHKEY('${readFileSync(`${key}.pub`, 'utf8').trim()}')`);
  const options = [
    'StrictHostKeyChecking=no',
    'UserKnownHostsFile=/dev/null',
    'IdentityAgent=none',
    'IdentitiesOnly=yes',
  ];
  const to = ['-F', '/dev/null', '-P', String(port), '-i', key, ...options.flatMap((option) => ['-o', option])];
  const input = `mkdir in\ncd in\nput -p ${report} a\nrename a b\nchmod 644 b\nls -l\nget b ${folder}/back\n`;
  expect(await succeeds('sftp', [...to, '-b', '-', 'alice@127.0.0.1'], { input })).toMatch(/-rw-r--r-- .* b\n/);
  expect(readFileSync(join(folder, 'back'), 'utf8')).toBe(REPORT);
  await succeeds('scp', [...to, report, 'alice@127.0.0.1:/in/']);
  const uploaded = { name: 'report.txt', owner: 'ALICE', publicAuthority: '*EXCLUDE', size: REPORT.length };
  expect(await rows("WRKLNK '/in'")).toMatchObject([{ name: 'b' }, uploaded]);
});
