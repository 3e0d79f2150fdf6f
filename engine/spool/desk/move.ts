import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure, warning } from '../../core/messages.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import { OUTQ } from '../attribute-params.js';
import { requireFileUse } from '../authority.js';
import { FILE_PARAMS, namedFile } from '../naming.js';
import type { OutputQueue } from '../output-queues.js';
import { queuePermits, requireControl, requireQueueUse } from '../queue-authority.js';
import { Queues } from '../queues.js';
import { Spool } from '../spool.js';
import { describeFile, type SpooledFile } from '../spooled-file.js';
import { isWithWriter } from '../status.js';

const FILES_PER_COMMIT = 200;
const TARGET = { ...OUTQ, prompt: 'To printer or queue', help: "A printer's queue has the printer's name." };

function targetOf(from: QualifiedName, name: QualifiedName, session: Session): OutputQueue {
  const queue = session.site.use(Queues).require(name, session);
  requireQueueUse(session, queue);
  if (formatQualified(queue) !== formatQualified(from)) return queue;
  throw new Failure('GBR2530', `Nothing moved: ${queue.name} is the queue to move from.`, {
    cause: 'Both names stand for the same queue.',
    remedy: 'Name another printer or queue.',
  });
}

/** A file that a writer has is taken from it, and its unfinished copy starts again on the other printer. */
function move({ id, status }: SpooledFile, queue: OutputQueue, { site, user }: Session): void {
  const spool = site.use(Spool);
  site.db.transaction(() => {
    if (isWithWriter(status)) spool.apply(id, 'hold', user);
    spool.change(id, isWithWriter(status) ? { queue, extras: { restartPage: undefined } } : { queue }, user);
    if (isWithWriter(status)) spool.apply(id, 'release', user);
  });
}

export const MOVSPLF = command({
  name: 'MOVSPLF',
  title: 'Move Spooled File',
  help: 'Moves a file to another printer or queue. Unlike CHGSPLFA, it also takes a file from a writer that is stuck on it.',
  params: { ...FILE_PARAMS, OUTQ: TARGET },
  positional: 3,
  run(args, { session, say }) {
    const file = namedFile(args, session, 'read');
    if (isWithWriter(file.status)) requireFileUse(session, file, 'control');
    const queue = targetOf(file.queue, args.OUTQ, session);
    move(file, queue, session);
    say(completion('GBR2531', `${describeFile(file)} moved to ${queue.name}.`));
  },
});

export const MOVOUTQ = command({
  name: 'MOVOUTQ',
  title: 'Move Output Queue Files',
  help: 'Moves everything from a broken printer to another, in order, starting with the file that its writer is stuck on.',
  params: {
    OUTQ: { ...TARGET, prompt: 'From printer or queue' },
    TOOUTQ: TARGET,
    STATUS: param(type.choice('*ALL', '*READY'), {
      prompt: 'Files to move',
      help: '*READY leaves held and saved files where they are. With *ALL they move too, and stay held or saved.',
      default: '*ALL',
    }),
  },
  positional: 2,
  async run(args, { site, session, signal, say, progress }) {
    const from = site.use(Queues).require(args.OUTQ, session);
    requireControl(session, from);
    if (!queuePermits(session, from, 'read')) {
      throw new Failure('CPF2207', `Not authorized to move the files of output queue ${from.name}.`, {
        cause: 'It has DSPDTA(*OWNER), so only their owners and users with *SPLCTL may take them elsewhere.',
        remedy: 'Ask a user with *SPLCTL.',
      });
    }
    const queue = targetOf(from, args.TOOUTQ, session);
    const onQueue = `queue_library = ? AND queue = ?${args.STATUS === '*READY' ? " AND status NOT IN ('HLD', 'SAV')" : ''}`;
    const inOrder = `SELECT id FROM spooled_files WHERE ${onQueue} ORDER BY rank, priority, stamp, id`;
    const ids = site.db.all<{ id: number }>(inOrder, from.library, from.name).map(({ id }) => id);
    // Each file is read again, since it may have been printed, moved or taken by the writer in the meantime.
    const moveSome = (some: number[]): number => {
      const files = some.flatMap((id) => site.use(Spool).select(`id = ? AND ${onQueue}`, id, from.library, from.name));
      for (const file of files) move(file, queue, session);
      return files.length;
    };
    let moved = 0;
    for (let start = 0; start < ids.length; start += FILES_PER_COMMIT) {
      signal.throwIfAborted();
      moved += await site.db.commit(() => moveSome(ids.slice(start, start + FILES_PER_COMMIT)));
      progress(`${counted(moved, 'file')} so far`);
    }
    const outcome = `${counted(moved, 'file')} moved from ${from.name} to ${queue.name}`;
    const hasWriter = site.use(Queues).writers.namesOn(queue).length > 0;
    const cause = `Files that are sent to ${from.name} from now on still arrive there.`;
    say(
      hasWriter
        ? completion('GBR2532', `${outcome}.`, { cause })
        : warning('GBR2533', `${outcome}, which has no writer.`, { cause, remedy: 'STRPRTWTR starts one.' }),
    );
  },
});
