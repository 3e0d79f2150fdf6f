import { spawnSync } from 'node:child_process';
import { chmodSync, closeSync, existsSync, fstatSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, temporaryFolder } from '../support/files.js';
import { underPty } from '../support/operator.js';
import { greenbar, PROGRAM, programOn, run } from '../support/program.js';

test('doctor names each fault with its remedy, and creates no site', async () => {
  const missing = join(temporaryFolder(), 'none');
  const lost = await greenbar(['--data', missing, 'doctor']);
  expect(lost).toMatchObject({ status: 1, stdout: expect.stringContaining('No site can be opened') });
  expect(existsSync(missing)).toBe(false);

  const [site, tape] = [programOn(), temporaryFolder()];
  await site.serve();
  await site.cl(`CRTVOL TAPE URI('${tape}')`);
  const textsOf = async (level) =>
    JSON.parse((await site.greenbar(['doctor', '--json'])).stdout)
      .rows.filter((row) => row.level === level)
      .map(({ text, remedy }) => `${text} ${remedy}`);
  expect(await textsOf('fault')).toEqual([]);
  expect((await textsOf('warning')).join()).toMatch(/No one can sign on.*no backup/);

  rmSync(tape, { recursive: true });
  chmodSync(site.directory, 0o755);
  chmodSync(join(site.directory, 'greenbar.db'), 0o644);
  expect(await textsOf('fault')).toEqual([
    expect.stringContaining('chmod 700'),
    expect.stringContaining('Volume TAPE'),
  ]);
});

test('bash completes subcommands, flags, their choices and CL commands', async () => {
  const { stdout: script } = await greenbar(['completion', 'bash']);
  const asks = ['con', '--data /x convert --t', 'convert --to x', 'cl "\'hldsp"', 'submit re'].map(
    (words) =>
      `COMP_WORDS=(greenbar ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); COMPREPLY=(); _greenbar; echo "\${COMPREPLY[*]}"`,
  );
  const { stdout } = await run('bash', [], { input: [script, ...asks].join('\n') });
  expect(stdout.split('\n')).toEqual(['convert', '--to', 'xlsx xml', 'HLDSPLF', '', '']);
});

test('the log has syslog levels when it goes to the journal, and only then', () => {
  const path = join(temporaryFolder(), 'log');
  const file = openSync(path, 'a');
  const { dev, ino } = fstatSync(file, { bigint: true });
  const program = `(await import('${ROOT}dist/engine/core/log.js')).log.error('one\\ntwo')`;
  for (const JOURNAL_STREAM of [`${dev}:${ino}`, '1:1']) {
    spawnSync(process.execPath, ['--input-type=module', '-e', program], {
      env: { JOURNAL_STREAM },
      stdio: [0, 1, file],
    });
  }
  closeSync(file);
  expect(readFileSync(path, 'utf8')).toBe('<3>one\n<3>two\nerror: one\n  two\n');
});

test('long work shows its progress on a terminal, and clears it', async () => {
  const folder = temporaryFolder();
  const feed = `until [ -e ${folder}/seen ]; do echo LINE; sleep 0.05; done`;
  const terminal = underPty('sh', ['-c', `${feed} | "${process.execPath}" ${PROGRAM} --data ${folder}/site submit -`]);
  await expect.poll(() => terminal.screen).toContain('0.0 MB sent');
  writeFileSync(join(folder, 'seen'), '');
  await expect.poll(() => terminal.screen).toContain('is on QPRINT');
  expect(terminal.screen).not.toContain('MB sent');
});
