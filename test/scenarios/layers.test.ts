import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, temporaryFolder } from '../support/files.js';
import { run } from '../support/program.js';

test.for([
  ['screens/a.ts', '../engine/spool/b.js', 0],
  ['engine/spool/a.ts', '../jobs/b.js', 0],
  ['engine/spool/a.ts', '../../screens/b.js', 1],
  ['engine/spool/deep/a.ts', '../../writers/b.js', 1],
  ['engine/jobs/a.ts', '../files/b.js', 1],
  ['engine/render/a.ts', '../core/store/database.js', 1],
  ['screens/a.ts', '../engine/core/store/database.js', 1],
])('the build checks %s importing %s', async ([path, specifier, status]) => {
  const folder = temporaryFolder();
  for (const top of ['engine', 'screens', 'menus', 'src', dirname(path)])
    mkdirSync(join(folder, top), { recursive: true });
  writeFileSync(join(folder, path), `import { b } from '${specifier}';\n`);
  expect((await run(process.execPath, [join(ROOT, '.ci/check-imports.mjs')], { cwd: folder })).status).toBe(status);
});
