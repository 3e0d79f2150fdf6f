import { expect, test } from 'vitest';
import { programOn } from '../support/program.js';

const asModule = (source) => `data:text/javascript,${encodeURIComponent(source)}`;
const HOOKS = `import { writeSync } from 'node:fs';
  export const load = (url, context, next) => (writeSync(2, url + '\\n'), next(url, context));`;
const LIST_MODULES = asModule(`import { register } from 'node:module'; register(${JSON.stringify(asModule(HOOKS))});`);

test('a command for a running server loads neither the engine nor the database', async () => {
  const program = programOn();
  await program.serve();
  const { status, stderr } = await program.greenbar(['cl', 'WRKOUTQ'], {
    env: { NODE_OPTIONS: `--import=${LIST_MODULES}` },
  });
  const files = stderr.split('\n').filter((url) => url.startsWith('file:'));
  expect(status).toBe(0);
  expect(files.some((url) => url.endsWith('attach/client.js'))).toBe(true);
  expect(files.filter((url) => /sqlite|engine\/engine/.test(url))).toEqual([]);
  expect(files.length).toBeLessThanOrEqual(25);
});
