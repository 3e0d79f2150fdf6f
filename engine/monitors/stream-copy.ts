import type { Context } from '../cl/command.js';
import { type DocumentSpecs, specifiedDocument } from '../convert/typed-documents.js';
import { warning } from '../core/messages.js';
import { StreamFiles } from '../files/stream-files.js';
import { Trail } from '../spool/desk/trail.js';
import { requirePages } from '../spool/report/report-view.js';
import type { SpooledFile } from '../spool/spooled-file.js';

export interface StreamCopy extends DocumentSpecs {
  path: string;
  type: string;
  replace: boolean;
}

/** Writes a file as a document that belongs to the session's user. The caller checks authority to the file. */
export async function writeStreamCopy(context: Context, file: SpooledFile, copy: StreamCopy): Promise<void> {
  const { site, session, signal, say } = context;
  const files = site.use(StreamFiles);
  requirePages(file);
  files.authorize(session, copy.path, 'write');
  const bytes = specifiedDocument(session, file, copy.type, copy, {
    signal,
    warn: (text) => say(warning('GBR0702', text)),
  });
  await files.write(copy.path, bytes, { owner: session.user, replace: copy.replace });
  site.use(Trail).add(file.id, session.user, 'converted', `To ${copy.type}`);
}
