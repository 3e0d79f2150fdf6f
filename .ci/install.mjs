// Installs the dependencies if any is missing, so that `npm start` and `npm test` work alone in a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const names = Object.keys({ ...dependencies, ...devDependencies });

if (!names.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  console.error('Installing dependencies. SQLite may have to be compiled, which takes about two minutes.');
  // The flags undo what a surrounding `npm install -g` or NODE_ENV=production would pass down.
  const args = ['ci', '--global=false', '--prefix', '.', '--include=dev', '--loglevel=error'];
  const { status } = spawnSync('npm', args, { stdio: ['ignore', 2, 2] });
  process.exit(status ?? 1);
}
