// Installs the dependencies if any is missing, so that `npm start` and `npm test` work alone in a fresh clone.
// With --for-compiling it builds no native code, which packing and installing from git have no use for.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const names = Object.keys({ ...dependencies, ...devDependencies });
const isForCompiling = process.argv.includes('--for-compiling');
const needed = names.map((name) => `${name}/package.json`);
if (!isForCompiling) needed.push('better-sqlite3/build/Release/better_sqlite3.node');

if (!needed.every((path) => existsSync(`node_modules/${path}`))) {
  console.error(
    `Installing dependencies.${isForCompiling ? '' : ' SQLite may have to be compiled, which takes about two minutes.'}`,
  );
  // The flags undo what a surrounding `npm install -g` or NODE_ENV=production would pass down.
  const flags = ['--global=false', '--prefix', '.', '--include=dev', '--include=optional', '--dry-run=false'];
  const args = ['ci', ...flags, `--ignore-scripts=${isForCompiling}`, '--loglevel=error'];
  const { status } = spawnSync('npm', args, { stdio: ['ignore', 2, 2] });
  process.exit(status ?? 1);
}
