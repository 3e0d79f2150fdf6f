import { expect, test } from 'vitest';
import { quote } from '#engine/cl/syntax.js';
import { runExitProgram } from '#engine/jobs/exit-programs.js';
import { openSite } from '../../support/site.js';

const adding = (script) => `ADDEXITPGM HOOK PATH(${quote(process.execPath)}) ARGS('-e' ${quote(script)})`;

test('an exit program gets JSON, and its output comes back', async () => {
  const { site, cl } = await openSite();
  await cl(adding('process.stdin.pipe(process.stdout)'));
  expect(JSON.parse(await runExitProgram(site, 'HOOK', { text: '$(id); é' }))).toEqual({ text: '$(id); é' });
});

test('a status other than 0 is a failure that carries what the program said', async () => {
  const { site, cl } = await openSite();
  await cl(adding('console.error("no such customer"); process.exit(3)'));
  await expect(runExitProgram(site, 'HOOK', {})).rejects.toMatchObject({
    escape: { text: 'Exit program HOOK ended with status 3.', cause: 'It said: no such customer' },
  });
});

test('a program that outlasts its time limit is killed', async () => {
  const { site, cl, clock } = await openSite();
  await cl(adding('setInterval(() => {}, 1000)'));
  const running = runExitProgram(site, 'HOOK', {});
  clock.advance(60_000);
  await expect(running).rejects.toThrow('did not end within 60 seconds');
});

test('not even the security officer can register one over SSH', async () => {
  const { as } = await openSite();
  expect(await as('QSECOFR', 'ssh').refusal(adding('1'))).toMatchObject({ id: 'GBR0411' });
});
