import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { underPty } from '../support/operator.js';
import { greenbar, PROGRAM } from '../support/program.js';

test('greenbar demo runs simulated printers on a site that it throws away', async () => {
  const demo = spawn(process.execPath, [PROGRAM, 'demo']);
  onTestFinished(() => void demo.kill());
  const directory = /--data (.*)\n/.exec(String(await once(demo.stdout, 'data')))[1];
  const cl = async (source) => JSON.parse((await greenbar(['--data', directory, 'cl', source, '--json'])).stdout);
  expect((await cl('SIMPRT OFFICE *JAM')).ok).toBe(true);
  expect((await cl('WRKPRTSTS OFFICE')).rows).toMatchObject([{ driver: 'IPP', condition: 'Paper jam' }]);
  const operator = underPty(process.execPath, [PROGRAM, '--data', directory]);
  await operator.sees('Welcome', 'F1=Help');
  expect(operator.screen).not.toContain('SSH');
  demo.kill('SIGTERM');
  expect(await once(demo, 'exit')).toEqual([0, null]);
  expect(existsSync(directory)).toBe(false);
});
