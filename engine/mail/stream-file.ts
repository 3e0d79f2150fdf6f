import { createReadStream, statSync } from 'node:fs';
import type { Session } from '../cl/session.js';
import { Failure } from '../core/messages.js';
import { StreamFiles } from '../files/stream-files.js';

/** The bytes of a stream file that the user may read. */
export async function* readStreamFile(session: Session, path: string): AsyncGenerator<Buffer> {
  const files = session.site.use(StreamFiles);
  if (!files.exists(path) || !statSync(files.hostPath(path)).isFile()) {
    throw new Failure('CPFA0A9', `Stream file ${files.normalise(path)} not found.`, {
      cause: 'There is no file at that path under ifs/ in the data directory.',
      remedy: 'Correct the path.',
    });
  }
  files.authorize(session, path, 'read');
  yield* createReadStream(files.hostPath(path));
}
