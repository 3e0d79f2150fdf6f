import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CORPUS, hasCorpus, NO_CORPUS, streamFiles, temporaryFolder } from '../support/files.js';
import { underPty } from '../support/operator.js';
import { programOn, run } from '../support/program.js';

const sshArgs = (port, ...more) => [
  ...['-F', '/dev/null', '-p', String(port)],
  ...['StrictHostKeyChecking=no', 'UserKnownHostsFile=/dev/null', 'LogLevel=ERROR', 'IdentityAgent=none'].flatMap(
    (option) => ['-o', option],
  ),
  ...more,
];
const words = (text) => text.split(/\s+/).filter(Boolean);

test('an IBM i report arrives by rlpr, survives a kill, is read over OpenSSH and prints as a PDF', async ({ skip }) => {
  skip(!hasCorpus, NO_CORPUS);
  const site = programOn();
  await site.cl("CRTUSRPRF OPER PASSWORD('Correct horse 7') USRCLS(*SYSOPR)");
  const first = await site.serve();
  const capture = join(CORPUS, 'scs/ibmi75-dsplibl-sbcs.scs');
  const sent = await run('rlpr', [
    '-N',
    '-H',
    '127.0.0.1',
    `--port=${first.ports.lpd}`,
    '-P',
    'QPRINT',
    '-U',
    'ALICE',
    '-J',
    'QPRTLIBL',
    capture,
  ]);
  expect(sent.status, sent.stderr).toBe(0);
  await first.stop('SIGKILL');

  const second = await site.serve();
  const operator = underPty('ssh', sshArgs(second.ports.ssh, '-o', 'PubkeyAuthentication=no', 'oper@127.0.0.1'));
  await operator.sees('password:');
  await operator.enter('Correct horse 7').sees('Main Menu');
  await operator.enter('WRKOUTQ').sees('Work with All Output Queues');
  (await operator.option(5, 'QPRINT ')).type('{Enter}');
  await operator.sees(/QPRTLIBL +ALICE +RDY +1 /);
  await operator.type('5{Enter}').sees('Display Spooled File', 'Library List');
  await operator.type('{Tab}pub400.com *={F16}').sees('Found on page 1, line 62', 'http://pub400.com');
  await operator.type('{F3}2{Enter}').sees('Change Spooled File Attributes');
  await operator.enter('PRT01').sees('moved to PRT01');
  await operator.type('{F3}90{Enter}');
  expect(await operator.exited).toBe(0);

  await expect.poll(() => streamFiles(site.directory)).toHaveLength(1);
  const [{ path }] = streamFiles(site.directory);
  expect((await run('qpdf', ['--check', path])).status).toBe(0);
  const text = await run('pdftotext', ['-layout', path, '-']);
  expect(words(text.stdout)).toEqual(words(readFileSync(capture.replace('.scs', '.expected.txt'), 'utf8')));
});

test.for(['ed25519', 'rsa', 'ecdsa'])(
  'OpenSSH runs a command with an %s key, and is refused with another',
  async (type) => {
    const site = programOn();
    const [key, other] = ['key', 'other'].map((name) => join(temporaryFolder(), name));
    for (const path of [key, other]) await run('ssh-keygen', ['-q', '-t', type, '-N', '', '-f', path]);
    await site.cl(`CRTUSRPRF ALICE SSHKEY('${readFileSync(`${key}.pub`, 'utf8').trim()}')`);
    const { ports } = await site.serve();
    const ssh = (identity, command) =>
      run(
        'ssh',
        sshArgs(
          ports.ssh,
          '-o',
          'BatchMode=yes',
          '-o',
          'IdentitiesOnly=yes',
          '-i',
          identity,
          'alice@127.0.0.1',
          command,
        ),
      );

    expect(await ssh(key, 'WRKOUTQ')).toMatchObject({ status: 0, stdout: expect.stringMatching(/QPRINT +QGPL +0/) });
    expect(await ssh(key, 'DLTOUTQ QPRINT2')).toMatchObject({ status: 1, stderr: expect.stringContaining('CPF2207') });
    expect(await ssh(other, 'WRKOUTQ')).toMatchObject({ status: 255, stdout: '' });
  },
);
