import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { expect, test } from 'vitest';
import { streamFiles, temporaryFolder } from '../support/files.js';
import { underPty } from '../support/operator.js';
import { PROGRAM, programOn } from '../support/program.js';

const open = (site, options = {}) => underPty(process.execPath, [PROGRAM, '--data', site.directory], options);
const isServed = (site) => existsSync(join(site.directory, 'greenbar.sock'));

test('the first start, and only that, has samples and offers to take a key; a sample prints', async () => {
  const site = programOn(join(temporaryFolder(), 'new'));
  const home = temporaryFolder();
  const key = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).public;
  mkdirSync(join(home, '.ssh'));
  writeFileSync(join(home, '.ssh/id_ecdsa.pub'), `${key}\n`);
  const first = open(site, { env: { HOME: home } });
  await first.sees('Main Menu', 'press F6');
  await first.type('{F6}{Tab}{Tab}*mine{Enter}').sees('You can sign on over SSH');
  await first.enter('WRKSPLF').type('2dev(prt01){Enter}').sees('moved to PRT01');
  await expect.poll(() => streamFiles(site.directory)).toHaveLength(1);
  first.type('{F3}{F3}{F3}{Enter}');
  expect(await first.exited).toBe(0);
  await expect.poll(() => isServed(site)).toBe(false);

  const second = open(site);
  await second.sees('Main Menu');
  expect(second.screen).not.toContain('Welcome');
  expect(await site.cl('WRKOUTQ QPRINT')).toHaveLength(2);
  expect(await site.cl('DSPUSRPRF QSECOFR')).toMatchObject([{ SSHKEY: [key], PASSWORD: '*NONE' }]);
  await second.enter('SIGNOFF').exited;
  await expect.poll(() => isServed(site)).toBe(false);
});

test('the engine outlives the terminal that started it, and the last sign-off says what is unprinted', async () => {
  const site = programOn();
  await site.cl('HLDOUTQ PRT01');
  await site.submit('X\n', '--outq', 'PRT01');
  const first = open(site);
  await first.sees('Main Menu');
  const second = open(site);
  await second.sees('Main Menu');
  await first.enter('SIGNOFF').sees('keeps running');
  await second.enter('WRKOUTQ PRT01').sees('HLD/WTR');
  await second.enter('SIGNOFF').sees('1 file unprinted');
  await expect.poll(() => isServed(site)).toBe(false);
});

test.for([
  ['SIGTERM', 'Greenbar was stopped', 0],
  ['SIGKILL', 'The engine stopped', 1],
])('when the server gets %s, an attached terminal is put back and told', async ([signal, text, status]) => {
  const site = programOn();
  const server = await site.serve();
  const operator = open(site);
  await operator.sees('Main Menu');
  await server.stop(signal);
  await operator.sees(text);
  expect(await operator.exited).toBe(status);
  expect(operator.terminal.buffer.active.type).toBe('normal');
});
