import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Secrets } from '#engine/security/secrets.js';
import { openSite } from '../../support/site.js';

test('a sealed secret opens after a restart, and not without the key file', async () => {
  const first = await openSite();
  const [sealed, again] = await Promise.all([1, 2].map(() => first.site.use(Secrets).seal('pässword')));
  expect(sealed).not.toEqual(again);
  const { site, directory } = await first.reopen();
  expect([sealed, again].map((each) => site.use(Secrets).open(each))).toEqual(['pässword', 'pässword']);
  rmSync(join(directory, 'secrets.key'));
  expect(() => site.use(Secrets).open(sealed)).toThrow('cannot be decrypted');
});
