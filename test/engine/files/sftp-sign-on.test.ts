import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import ssh2 from 'ssh2';
import { expect, onTestFinished, test } from 'vitest';
import { openSite } from '../../support/site.js';

test('a volume gives its password to a server that asks only by keyboard-interactive, as PAM does', async () => {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const answers = [];
  const server = new ssh2.Server({ hostKeys: [privateKey.export({ type: 'sec1', format: 'pem' })] }, (client) => {
    client.on('error', () => {});
    client.on('authentication', (attempt) => {
      if (attempt.method !== 'keyboard-interactive') return attempt.reject(['keyboard-interactive']);
      attempt.prompt([{ prompt: 'Password: ', echo: false }], (given) => {
        answers.push(...given);
        attempt.reject([]);
      });
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());

  const { cl, refusal } = await openSite();
  await cl(`CRTVOL FAR URI('sftp://127.0.0.1:${server.address().port}/sets') USER(me) PASSWORD('Hush')`);
  const [hostKey] = /HOSTKEY\('.*'\)/.exec((await refusal('CHKVOL FAR')).remedy);
  expect(answers).toEqual([]);
  await cl(`CHGVOL FAR ${hostKey}`);
  await refusal('CHKVOL FAR');
  expect(answers).toEqual(['Hush']);
});
