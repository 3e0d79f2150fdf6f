// How much one new spooled file may hold. A restore is not bound by these, so lowering them strands nothing.
import { SystemValues, systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import type { Bytes } from '../../core/atomic-file.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';

const MEBIBYTE = 1024 * 1024;
export const TOO_LARGE = 'GBR4401';
export const TOO_MANY_PAGES = 'GBR4402';

export const QMAXSPLSIZ = systemValue('QMAXSPLSIZ', type.integer(1, 999_999_999), {
  prompt: 'Megabytes in a spooled file',
  help: 'A larger file is refused, by every way in, and stays with its sender.',
  default: '32768',
});

export const QMAXSPLPAG = systemValue('QMAXSPLPAG', type.integer(1, 16_000_000), {
  prompt: 'Pages in a spooled file',
  help: 'A file with more pages is refused, by every way in, and stays with its sender.',
  default: '5000000',
});

export function checkSize(site: Site, size: number): void {
  const megabytes = site.use(SystemValues).get(QMAXSPLSIZ);
  if (size <= megabytes * MEBIBYTE) return;
  throw new Failure(TOO_LARGE, `The file is larger than ${megabytes} MB, which is the limit (QMAXSPLSIZ).`, {
    cause: 'The limit keeps a program that prints without end from filling the disk.',
    remedy: 'Send it in parts, or raise the limit with CHGSYSVAL QMAXSPLSIZ.',
  });
}

export function checkPages(site: Site, pages: number): void {
  const most = site.use(SystemValues).get(QMAXSPLPAG);
  if (pages <= most) return;
  throw new Failure(TOO_MANY_PAGES, `The file has more pages than ${most}, which is the limit (QMAXSPLPAG).`, {
    cause: 'It is very long, or is being read in the wrong format.',
    remedy: 'Send it in parts, or raise the limit with CHGSYSVAL QMAXSPLPAG.',
  });
}

/** The same bytes, which throw as soon as they pass the limit. `stored` bytes of the file came before them. */
export async function* withinSize(site: Site, bytes: Bytes, stored = 0): AsyncGenerator<Uint8Array> {
  let size = stored;
  for await (const piece of bytes) {
    size += piece.length;
    checkSize(site, size);
    yield piece;
  }
}
