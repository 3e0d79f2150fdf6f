// Reading a file's bytes again with another format or code page. The bytes stay as they are, so it can be undone.
import type { Context } from '../cl/command.js';
import { type Args, orSame } from '../cl/param.js';
import { completion, counted, Failure, type Message } from '../core/messages.js';
import type { Database } from '../core/store/database.js';
import type { Hints } from '../streams/format.js';
import { type FileUse, requireFileUse } from './authority.js';
import { type PreparedReading, Readings, remarksOn } from './content/readings.js';
import { type PageSpan, type Reading, readingOf } from './content/stored-pages.js';
import { actOnNamed, type FILES_PARAMS } from './mass-action.js';
import { Queues } from './queues.js';
import { hintsOf, READING_PARAMS, type ReadingArgs, withQueueDefault } from './reading-params.js';
import { Spool } from './spool.js';
import { describeFile, type SpooledFile } from './spooled-file.js';
import { isWithWriter } from './status.js';

export const CORRECTION_PARAMS = {
  FROMFMT: orSame(READING_PARAMS.FROMFMT),
  CCSID: orSame(READING_PARAMS.CCSID),
  RCDLEN: orSame(READING_PARAMS.RCDLEN),
  PAGELEN: orSame(READING_PARAMS.PAGELEN),
  CHLVAL: orSame(READING_PARAMS.CHLVAL),
};

type Change = (file: SpooledFile) => unknown;

function requireAtRest(file: SpooledFile): void {
  if (!file.isOpen && !isWithWriter(file.status)) return;
  const reason = file.isOpen ? 'it is still open' : 'a writer has it';
  throw new Failure('CPF3341', `${describeFile(file)} not changed: ${reason}.`, {
    cause: 'A file cannot be read in another way while it arrives or prints.',
    remedy: file.isOpen ? 'Try again when it is closed.' : 'Hold the file, change it, and release it.',
  });
}

function startOf(db: Database, readingId: number, page: number): number | undefined {
  return db.value<number>('SELECT offset FROM page_index WHERE reading_id = ? AND page = ?', readingId, page);
}

/** A part of a report must keep to its own bytes: the pages beside it may be someone else's. */
function spanIn(db: Database, file: SpooledFile, old: Reading, next: PreparedReading, readingId: number): PageSpan {
  const { first, count } = file.span;
  if (count === old.pages) return { readingId, first: 1, count: next.pages };
  const keepsStart = (page: number): boolean => startOf(db, old.id, page) === startOf(db, readingId, page);
  if (next.pages === old.pages && keepsStart(first) && keepsStart(first + count)) return { readingId, first, count };
  throw new Failure('GBR2102', `${describeFile(file)} not changed: its pages would move.`, {
    cause: 'It is a part of a larger report, which would break into other pages.',
    remedy: 'Correct the whole report, and split it again.',
  });
}

/** Corrects one file and makes `change` to it, both or neither. */
async function correct(id: number, corrections: Hints, change: Change, context: Context): Promise<SpooledFile> {
  const { site, session, signal } = context;
  const spool = site.use(Spool);
  const before = spool.require(id);
  requireFileUse(session, before, 'read');
  requireAtRest(before);
  const old = readingOf(site.db, before.span.readingId);
  let hints = { ...old.options.given, ...corrections };
  if ('ccsid' in corrections) hints = withQueueDefault(hints, site.use(Queues).require(before.queue));
  return site.use(Readings).reread(old, hints, signal, (next) => {
    const now = spool.require(id);
    requireAtRest(now);
    const span = spanIn(site.db, now, readingOf(site.db, now.span.readingId), next, next.accept());
    change(spool.replacePages(id, span, session.user));
    return spool.require(id);
  });
}

function outcomeOf(file: SpooledFile, { site }: Context): Message[] {
  const reading = readingOf(site.db, file.span.readingId);
  const { format, ccsid } = reading.options;
  const text = `${describeFile(file)} is now read as ${format}, CCSID ${ccsid}: ${counted(file.span.count, 'page')}.`;
  return [completion('GBR2103', text), ...remarksOn(reading)];
}

/** Like `actOnNamed`, but it first reads each file again if any of CORRECTION_PARAMS is given. */
export async function correctAndChange(
  args: Args<typeof FILES_PARAMS> & ReadingArgs,
  context: Context,
  outcome: string,
  change: Change,
  use?: FileUse,
): Promise<void> {
  const corrections = hintsOf(args);
  if (Object.keys(corrections).length === 0) return actOnNamed(args, context, outcome, change, use);
  const ids: number[] = [];
  await actOnNamed(args, { ...context, say() {} }, outcome, (file) => ids.push(file.id));
  let done = 0;
  for (const id of ids) {
    context.signal.throwIfAborted();
    try {
      const file = await correct(id, corrections, change, context);
      if (args.FILE !== '*SELECT') return outcomeOf(file, context).forEach(context.say);
      context.progress(`${counted(++done, 'file')} so far`);
    } catch (error) {
      if (args.FILE !== '*SELECT' || !(error instanceof Failure)) throw error;
    }
  }
  const rest = done < ids.length ? ` ${counted(ids.length - done, 'file')} could not be read that way now.` : '';
  context.say(completion('GBR0612', `${counted(done, 'file')} ${outcome}.${rest}`));
}
