// Fails the build when a file imports from its own row or a higher one, or when files import each other in a circle.
// docs/architecture.md explains the rows.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ROWS_FROM_THE_BOTTOM = [
  ['engine/core'],
  ['engine/streams'],
  ['engine/render'],
  ['engine/cl'],
  ['engine/security'],
  ['engine/jobs', 'engine/files'],
  ['engine/spool', 'engine/transfer'],
  ['engine/convert'],
  ['engine/intake', 'engine/writers', 'engine/mail', 'engine/archive'],
  ['engine/monitors', 'engine/backup'],
  ['engine'],
  ['screens'],
  ['menus'],
  ['src'],
];
const PURE = ['engine/streams', 'engine/render'];
const IMPURE = /^(better-sqlite3|node:(net|http|https|dgram|tls)|engine\/core\/store\/.*)$/;
const IMPORT = /(?:\bfrom|\bimport)\s*\(?\s*'([^'\s]+)'/g;
const COMMENT_LINE = /^\s*(\/\/|\/?\*).*$/gm;

function folderOf(path) {
  const parts = path.split('/');
  return parts[0] === 'engine' && parts.length > 2 ? `engine/${parts[1]}` : parts[0];
}

const rowOf = (folder) => ROWS_FROM_THE_BOTTOM.findIndex((row) => row.includes(folder));

function faultOf(folder, specifier, target) {
  if (PURE.includes(folder) && IMPURE.test(target)) return 'must stay free of the database and the network';
  if (!folder.startsWith('screens') && target === 'neo-blessed') return 'must know nothing of terminals';
  if (specifier.startsWith('#')) return 'must use relative paths; # imports are for tests';
  if (!specifier.startsWith('.') || folderOf(target) === folder) return undefined;
  if (!folder.startsWith('engine') && folder !== 'src' && target.startsWith('engine/core/store/')) {
    return 'must not touch the database';
  }
  const row = rowOf(folderOf(target));
  return row >= 0 && row < rowOf(folder) ? undefined : 'may import only from the rows below its own';
}

const importsOf = new Map();

for (const top of ['engine', 'screens', 'menus', 'src']) {
  for (const name of readdirSync(top, { recursive: true }).filter((entry) => entry.endsWith('.ts'))) {
    const path = join(top, name);
    importsOf.set(path, []);
    for (const [, specifier] of readFileSync(path, 'utf8').replace(COMMENT_LINE, '').matchAll(IMPORT)) {
      const target = specifier.startsWith('.') ? join(dirname(path), specifier) : specifier;
      importsOf.get(path).push(target.replace(/\.js$/, '.ts'));
      const fault = faultOf(folderOf(path), specifier, target);
      if (!fault) continue;
      console.error(`${path} imports ${specifier}, but ${folderOf(path)} ${fault}.`);
      process.exitCode = 1;
    }
  }
}

const walked = new Set();

function reportCycles(path, trail) {
  if (trail.includes(path)) {
    console.error(`Import cycle: ${[...trail.slice(trail.indexOf(path)), path].join(' > ')}`);
    process.exitCode = 1;
  }
  if (walked.has(path)) return;
  walked.add(path);
  for (const target of importsOf.get(path) ?? []) reportCycles(target, [...trail, path]);
}

for (const path of importsOf.keys()) reportCycles(path, []);
