import type { Context } from '../cl/command.js';
import { type Args, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { allOf, type Condition } from '../cl/views/sql-rows.js';
import { completion, counted, Failure } from '../core/messages.js';
import { type FileUse, usableFiles } from './authority.js';
import { FILE_PARAMS, namedFile } from './naming.js';
import { conditionsOf, SELECT, selectionOf } from './selection.js';
import { Spool } from './spool.js';
import { describeFile, type SpooledFile } from './spooled-file.js';

/** Like FILE_PARAMS, but FILE(*SELECT) stands for every file that SELECT matches. */
export const FILES_PARAMS = {
  ...FILE_PARAMS,
  FILE: param(type.orSpecial(type.name({ of: '*SPLF' }), '*SELECT'), {
    prompt: 'Spooled file',
    help: 'The name of the file, or *SELECT for all that SELECT matches. It is not needed with ID.',
  }),
  SELECT: { ...SELECT, additional: true },
};

const FILES_PER_COMMIT = 200;

export interface MassOptions {
  /** Only these files, and in this order. Otherwise the oldest goes first. */
  ids?: readonly number[];
  /** Told of each file that is skipped, in the transaction of its batch. */
  onSkipped?(file: SpooledFile, reason: Failure): void;
}

/**
 * Acts on any number of files, a few at a time so that others are not kept waiting.
 * A file for which `act` throws a Failure is left as it was, and counted as skipped.
 */
export async function actOnAll(
  conditions: Condition[],
  { site, signal, progress }: Context,
  act: (file: SpooledFile) => unknown,
  { ids, onSkipped }: MassOptions = {},
): Promise<{ done: number; skipped: number }> {
  const total = { done: 0, skipped: 0 };
  const where = allOf(conditions);
  // Files that arrive from now on were not meant.
  const newest = site.db.value<number>('SELECT max(id) FROM spooled_files') ?? 0;
  const attempt = (file: SpooledFile): boolean => {
    try {
      site.db.transaction(() => act(file));
      return true;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      onSkipped?.(file, error);
      return false;
    }
  };
  const spool = site.use(Spool);
  // Files are read in the commit that acts on them, since they may have been printed or moved in the meantime.
  const filesAfter = (after: number): { files: SpooledFile[]; next?: number } => {
    if (ids) {
      const next = after + FILES_PER_COMMIT;
      const files = ids
        .slice(after, next)
        .flatMap((id) => spool.select(`id = ? AND ${where.sql}`, id, ...where.values));
      return { files, next: next < ids.length ? next : undefined };
    }
    const sql = `${where.sql} AND id > ? AND id <= ? ORDER BY id LIMIT ${FILES_PER_COMMIT}`;
    const files = spool.select(sql, ...where.values, after, newest);
    return { files, next: files.at(-1)?.id };
  };
  for (let after: number | undefined = 0; after !== undefined; ) {
    signal.throwIfAborted();
    const start: number = after;
    const batch = await site.db.commit(() => {
      const { files, next } = filesAfter(start);
      return { next, size: files.length, done: files.filter(attempt).length };
    });
    total.done += batch.done;
    total.skipped += batch.size - batch.done;
    after = batch.next;
    progress(`${counted(total.done, 'file')} so far`);
  }
  return total;
}

/** Runs a command on the file, or the files, that FILES_PARAMS name. `outcome` is "held", "deleted" and the like. */
export async function actOnNamed(
  args: Args<typeof FILES_PARAMS>,
  context: Context,
  outcome: string,
  act: (file: SpooledFile) => unknown,
  use: FileUse = 'control',
): Promise<void> {
  const { session, say } = context;
  if (args.FILE !== '*SELECT') {
    const file = namedFile(args, session, use, { mayBeOpen: true });
    act(file);
    say(completion('GBR0611', `${describeFile(file)} ${outcome}.`));
    return;
  }
  if (args.ID !== undefined || args.JOB !== '*' || args.SPLNBR !== '*ONLY' || (args.CRTDATE ?? '*ONLY') !== '*ONLY') {
    throw new Failure('GBR0613', 'FILE(*SELECT) does not go with ID, JOB, SPLNBR or CRTDATE.', {
      cause: 'Those name one file, and *SELECT names many.',
      remedy: 'Leave them out, and narrow the files with SELECT.',
      keyword: 'FILE',
    });
  }
  const conditions = [...conditionsOf(selectionOf(args.SELECT, session)), usableFiles(session, use)];
  const { done, skipped } = await actOnAll(conditions, context, act);
  const rest = skipped > 0 ? ` ${counted(skipped, 'file')} not ${outcome}, because of status or authority.` : '';
  say(completion('GBR0612', `${counted(done, 'file')} ${outcome}.${rest}`));
}
