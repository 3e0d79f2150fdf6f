import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure, information } from '../../core/messages.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import { COPIES, FORMTYPE, OUTPTY, OUTQ, PAGERANGE } from '../attribute-params.js';
import { fileRefusal } from '../authority.js';
import { FILE_PARAMS } from '../naming.js';
import { requireClosed } from '../open-files/instalments.js';
import type { OutputQueue } from '../output-queues.js';
import { checkPageRange } from '../page-range.js';
import { requireQueueUse } from '../queue-authority.js';
import { Queues } from '../queues.js';
import { Spool } from '../spool.js';
import { describeFile, spanOf } from '../spooled-file.js';
import { ReprintBin } from './bin/reprint-bin.js';
import { locate, requireData } from './locate.js';
import type { Located } from './places.js';
import { Trail } from './trail.js';

const TARGET = param(type.orSpecial(OUTQ.type, '*FILE'), {
  prompt: 'Printer or output queue',
  help: "Where it goes. A printer's queue has the printer's name. *FILE is the queue that the file is on, or was on last.",
  default: '*FILE',
});

/** Whoever controls a file that they may not read can put it on its own queue, and nowhere else. */
function targetOf(located: Located, wanted: QualifiedName | '*FILE', session: Session): OutputQueue {
  const { file } = located;
  const wayBack = located.wayBack();
  if (wanted === '*FILE' && wayBack === 'gone') {
    throw new Failure('GBR2521', `The queue ${file.queue.name} that the file was on has been deleted.`, {
      cause: 'Any queue that has its name now is another, and may be open to other people.',
      remedy: 'Name a queue in OUTQ.',
      keyword: 'OUTQ',
    });
  }
  const queue = session.site.use(Queues).require(wanted === '*FILE' ? file.queue : wanted, session);
  const staysPut = wayBack === 'safe' && formatQualified(queue) === formatQualified(file.queue);
  if (!staysPut && !located.permits(session, 'read')) throw fileRefusal(session, 'read');
  requireQueueUse(session, queue);
  return queue;
}

/** What a file's extras say of an earlier printing of it, which must not cut a new one short. */
const NO_PROGRESS = {
  restartPage: undefined,
  lastPagePrinted: undefined,
  wholePages: undefined,
  instalmentEnd: undefined,
  isHeldWithJob: undefined,
};

export const RPRSPLF = command({
  name: 'RPRSPLF',
  title: 'Reprint Spooled File',
  help: 'Prints some or all pages of a file, from the reprint bin or from a queue, as a new file of the same owner. The original stays as it is.',
  params: {
    ...FILE_PARAMS,
    OUTQ: TARGET,
    PAGERANGE,
    COPIES: { ...COPIES, help: 'How many copies to print.' },
    FORMTYPE: param(type.orSpecial(FORMTYPE.type, '*FILE'), {
      prompt: 'Form type',
      help: "The kind of paper. *FILE is the original's.",
      default: '*FILE',
    }),
    OUTPTY: { ...OUTPTY, additional: true },
    HOLD: param(type.yesOrNo, {
      prompt: 'Hold the reprint',
      help: 'With *YES it waits until it is released.',
      default: '*NO',
      additional: true,
    }),
  },
  positional: 3,
  run(args, { site, session, say }) {
    const located = locate(args, session, 'see');
    const { file } = located;
    if (!located.hasData) requireData(located, session);
    const queue = targetOf(located, args.OUTQ, session);
    // Only now, so that a reprint that is refused recalls nothing.
    requireData(located, session);
    requireClosed(file);
    checkPageRange(file, args.PAGERANGE);
    const { first, last } = args.PAGERANGE;
    const span = spanOf(file, first, last === '*END' ? undefined : last);
    const pages = span.count === file.span.count ? 'all pages' : `pages ${first} to ${first + span.count - 1}`;
    const extras = { ...file.extras, ...NO_PROGRESS, firstPageToPrint: undefined, lastPageToPrint: undefined };
    const request = {
      name: file.name,
      owner: file.owner,
      by: session.user,
      queue,
      userData: file.userData,
      formType: args.FORMTYPE === '*FILE' ? file.formType : args.FORMTYPE,
      copies: args.COPIES,
      priority: args.OUTPTY,
      hold: args.HOLD,
      extras: { ...extras, origin: `reprint of ${pages} of file ${file.id}` },
    };
    const reprint = site.db.transaction(() => {
      const made = site.use(Spool).create(request, span, file.size);
      const detail = `File ${made.id} on ${formatQualified(queue)} has ${pages}`;
      site.use(Trail).add(file.id, session.user, 'reprinted', detail);
      return made;
    });
    const extent = span.count > 0 ? `${counted(span.count, 'page')} of ` : '';
    const hasWriter = site.use(Queues).writers.namesOn(queue).length > 0;
    if (!hasWriter) say(information('GBR2524', `${queue.name} has no writer, so the reprint will wait there.`));
    say(completion('GBR2523', `Reprint of ${extent}${file.name} is on ${queue.name} with id ${reprint.id}.`));
  },
});

export const UNDLTSPLF = command({
  name: 'UNDLTSPLF',
  title: 'Undelete Spooled File',
  help: 'Brings a deleted file back from the reprint bin, with its id, its job and its attributes.',
  params: {
    ...FILE_PARAMS,
    OUTQ: TARGET,
    HOLD: param(type.choice('*FILE', '*YES', '*NO'), {
      prompt: 'Hold the file',
      help: '*FILE gives it the status that it had, except that a file that was deleted while printing is held.',
      default: '*FILE',
    }),
  },
  positional: 3,
  run(args, { site, session, say }) {
    const located = locate(args, session, 'control');
    const { file } = located;
    const bin = site.use(ReprintBin);
    const finished = bin.find(file.id);
    if (finished?.outcome !== 'deleted') {
      const state = finished ? `was ${finished.outcome}, not deleted` : `is not deleted: it is on ${file.queue.name}`;
      throw new Failure('GBR2525', `${describeFile(file)} ${state}.`, {
        cause: 'Only a delete can be undone. Someone else may have undone it already.',
        remedy: `RPRSPLF ID(${file.id}) prints it again.`,
      });
    }
    requireData(located, session);
    const queue = targetOf(located, args.OUTQ, session);
    const { lastStatus } = finished;
    const asItWas = lastStatus === 'SAV' ? 'SAV' : ['RDY', 'CLO', 'DFR'].includes(lastStatus) ? 'RDY' : 'HLD';
    const status = ({ '*FILE': asItWas, '*YES': 'HLD', '*NO': 'RDY' } as const)[args.HOLD];
    const restored = site.db.transaction(() => {
      const back = site
        .use(Spool)
        .restore({ ...file, queue, extras: { ...file.extras, ...NO_PROGRESS } }, status, session.user);
      bin.forget(file.id);
      return back;
    });
    say(completion('GBR2526', `${describeFile(restored)} is back on ${queue.name}, with status ${restored.status}.`));
  },
});
