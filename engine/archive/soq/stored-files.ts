import { isDeepStrictEqual } from 'node:util';
import { counted, Failure, warning } from '../../core/messages.js';
import { requireFileUse } from '../../spool/authority.js';
import { Trail } from '../../spool/desk/trail.js';
import { Spool } from '../../spool/spool.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { deleteIfIdle } from './delete.js';
import { RUN_KINDS, type Run } from './run.js';

const FILES_PER_COMMIT = 200;

/** A file of which a copy has been written, read back and verified. */
export interface Stored {
  /** As it was when it was copied. */
  file: SpooledFile;
  guardId: number;
  where: string;
  /** What the copy lacks, if anything. */
  loss?: string;
}

/** Deletes the original, or says why it stays. */
function whyKept({ file, loss }: Stored, { context: { site, session } }: Run): string | undefined {
  const now = site.use(Spool).find(file.id);
  if (!now) return undefined;
  if (loss) return 'The copy is not exact.';
  if (!isDeepStrictEqual(now, file)) return 'It has changed since.';
  try {
    requireFileUse(session, now, 'control');
    deleteIfIdle(now, session);
    return undefined;
  } catch (error) {
    if (error instanceof Failure) return error.message;
    throw error;
  }
}

/** Puts stored files in the report and in their trails and, if that was asked for, deletes them. */
export async function recordStored(stored: readonly Stored[], run: Run, deletes: boolean): Promise<void> {
  const { site, session, say, progress } = run.context;
  const isKept = (each: Stored): boolean => {
    const { file, guardId, where, loss } = each;
    site.use(Trail).add(file.id, session.user, run.kind === '*SAV' ? 'archived' : 'exported', `To ${where}`);
    const reason = deletes ? whyKept(each, run) : undefined;
    const fate = reason ? `Not deleted. ${reason}` : deletes && 'Deleted.';
    run.done(file, [`To ${where}.`, loss, fate].filter(Boolean).join(' '), guardId);
    return reason !== undefined;
  };
  let kept = 0;
  for (let start = 0; start < stored.length; start += FILES_PER_COMMIT) {
    progress(`Recording file ${start + 1} of ${stored.length}`);
    kept += await site.db.commit(() => stored.slice(start, start + FILES_PER_COMMIT).filter(isKept).length);
  }
  if (kept === 0) return;
  const text = `${counted(kept, 'file')} ${RUN_KINDS[run.kind].outcome}, but not deleted.`;
  say(warning('GBR3740', text, { remedy: `DSPSOQRPT RUN(${run.id}) says why.` }));
}
