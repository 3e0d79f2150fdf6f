// Installs as a stranger would, from the npm registry that this machine uses.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pdfText, ROOT, temporaryFolder } from '../support/files.js';
import { run } from '../support/program.js';

const SQLITE = join(ROOT, 'node_modules/better-sqlite3');
const LONG_ENOUGH = 600_000;

const PROGRAM = `
  import { type CommandResult, open } from 'greenbar';
  const site = await open({ data: process.argv[2] });
  const events = await site.events();
  const { id } = await site.submit('INVOICE 4711\\n', { outq: 'PRT01', name: 'BILL' });
  for await (const { file } of events) if (file.id === id && file.status === 'FIN') break;
  const printed: CommandResult<{ path: string }> = await site.run("WRKLNK '/printed'");
  console.log(printed.rows[0]?.path);
  await site.close();`;

async function succeeded(command, args, options = {}) {
  const result = await run(command, args, options);
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout.trim();
}

/** A repository of the files as they are now, whether or not they have been committed. */
async function cleanCopy() {
  const copy = temporaryFolder();
  const listed = await succeeded('git', ['ls-files', '-co', '--exclude-standard', '--deduplicate'], { cwd: ROOT });
  const deleted = await succeeded('git', ['ls-files', '-d'], { cwd: ROOT });
  for (const path of listed.split('\n')) {
    if (!deleted.split('\n').includes(path)) cpSync(join(ROOT, path), join(copy, path));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    [...identity, 'commit', '-qm', 'All'],
  ]) {
    await succeeded('git', args, { cwd: copy });
  }
  return copy;
}

/** Offers the SQLite that is compiled already as a prebuilt one, which saves two minutes each time. */
async function withPrebuiltSqlite() {
  const folder = temporaryFolder();
  const { version } = JSON.parse(readFileSync(join(SQLITE, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-linux-${process.arch}.tar.gz`;
  await succeeded('tar', ['czf', join(folder, name), '-C', SQLITE, 'build/Release/better_sqlite3.node']);
  return { 'npm_config_better-sqlite3_local_prebuilds': folder, npm_config_better_sqlite3_local_prebuilds: folder };
}

async function installAndPrint(source) {
  const [prefix, project] = [temporaryFolder(), temporaryFolder()];
  const flags = [
    '--global',
    '--prefix',
    prefix,
    '--install-links',
    '--omit=optional',
    '--prefer-offline',
    '--no-audit',
  ];
  await succeeded('npm', ['install', ...flags, source], { cwd: project, env: await withPrebuiltSqlite() });

  mkdirSync(join(project, 'node_modules/@types'), { recursive: true });
  symlinkSync(join(prefix, 'lib/node_modules/greenbar'), join(project, 'node_modules/greenbar'));
  symlinkSync(join(ROOT, 'node_modules/@types/node'), join(project, 'node_modules/@types/node'));
  writeFileSync(join(project, 'print.mts'), PROGRAM);
  const strictly = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
  await succeeded(join(ROOT, 'node_modules/.bin/tsc'), [...strictly, 'print.mts'], { cwd: project });
  const data = join(project, 'data');
  const path = await succeeded(process.execPath, ['print.mjs', data], { cwd: project });
  expect(await pdfText(readFileSync(join(data, 'ifs', path)))).toEqual(['INVOICE 4711']);

  const greenbar = (...args) => succeeded(join(prefix, 'bin/greenbar'), ['--data', data, ...args], { cwd: project });
  expect(await greenbar('cl', 'DSPSPLF ID(1)')).toBe('INVOICE 4711');
  expect(await greenbar('doctor')).toContain('0 faults');
}

test("installed from npm pack's tarball, it prints a report", { timeout: LONG_ENOUGH }, async () => {
  const [copy, packed] = [await cleanCopy(), temporaryFolder()];
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  const name = (await succeeded('npm', ['pack', '--silent', '--pack-destination', packed], { cwd: copy }))
    .split('\n')
    .at(-1);
  await installAndPrint(join(packed, name));
});

test('installed from a git URL, it prints a report', { timeout: LONG_ENOUGH }, async () => {
  await installAndPrint(`git+file://${await cleanCopy()}`);
});
