import { documentOf, hasOwnBytes, originalBytes } from '../../../convert/documents.js';
import type { Site } from '../../../core/site.js';
import { readingOf, storedPages } from '../../../spool/content/stored-pages.js';
import type { SpooledFile } from '../../../spool/spooled-file.js';
import { ASSEMBLED } from '../../../streams/assembled.js';
import type { ReadOptions } from '../../../streams/format.js';
import { encodeLaidOut, laidOut } from '../../../streams/laid-out.js';
import type { Attempt } from '../../route.js';

/** Their pages hold more than text. */
const GRAPHIC_FORMATS = ['afp', 'pdf', ASSEMBLED.format];

export interface Payload {
  reading?: ReadOptions;
  bytes(): AsyncIterable<Uint8Array>;
}

async function* laidOutPages({ db }: Site, file: SpooledFile): AsyncGenerator<Buffer> {
  for await (const page of storedPages(db, file.span)) yield encodeLaidOut(page);
}

/** What goes to another site: the original bytes or, where those hold other files' pages too, this file's pages alone. */
export function payloadOf(site: Site, { file, signal, warn }: Attempt): Payload {
  const { options } = readingOf(site.db, file.span.readingId);
  if (hasOwnBytes(site, file)) return { reading: options, bytes: () => originalBytes(site, file) };
  if (GRAPHIC_FORMATS.includes(options.format)) return { bytes: () => documentOf(site, file, 'pdf', { signal, warn }) };
  return { reading: { format: laidOut.name, ccsid: 1208 }, bytes: () => laidOutPages(site, file) };
}
