import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { Definitions } from '../../cl/definitions/definitions.js';
import { reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { isWithin, mounts } from '../../files/mounts.js';

function refusal(path: string, reason: string): Failure {
  return new Failure('GBR3505', `The keys cannot be kept in ${path}: ${reason}.`, {
    cause: 'The key file must be where no user of Greenbar can fetch it. Nothing was changed.',
    remedy: 'Give a full path outside the data directory and its mounted folders, or *DATADIR.',
    keyword: 'KEYFILE',
  });
}

function realPathOf(path: string): string {
  try {
    return join(realpathSync(dirname(path)), basename(path));
  } catch (error) {
    throw refusal(path, reasonOf(error));
  }
}

/** Throws unless `path` is a safe place for the keys, away from the data directory. */
export function checkKeyPlace(site: Site, path: string): void {
  if (!isAbsolute(path)) throw refusal(path, 'its path does not start with /');
  const real = realPathOf(path);
  if (isWithin(real, realpathSync(site.directory))) throw refusal(path, 'it is in the data directory');
  for (const { name, attributes } of site.use(Definitions).list(mounts)) {
    const folder = resolve(attributes.HOSTPATH);
    if (isWithin(real, folder) || isWithin(resolve(path), folder))
      throw refusal(path, `it is in the mounted folder ${name}`);
  }
}
