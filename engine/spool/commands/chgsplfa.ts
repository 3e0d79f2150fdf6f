import { command } from '../../cl/command.js';
import { given, orSame, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { formatQualified } from '../../core/names.js';
import { COPIES, FORMTYPE, OUTPTY, OUTQ, PAGERANGE, SAVE, USRDTA } from '../attribute-params.js';
import { requireFileUse } from '../authority.js';
import { CORRECTION_PARAMS, correctAndChange } from '../correcting.js';
import { FILES_PARAMS } from '../mass-action.js';
import { type FileName, namedFile } from '../naming.js';
import { checkPageRange } from '../page-range.js';
import { printArgsOf, printExtrasOf, SAME_PRINT_PARAMS } from '../print-attributes.js';
import { requireQueueUse } from '../queue-authority.js';
import { Queues } from '../queues.js';
import { RESTART, restartPageOf } from '../restart-page.js';
import { Spool } from '../spool.js';
import { DAYS, EXPDATE, expiryAsked, expiryOf, NOTIFY, notifyOf, SCHEDULE } from '../timing-params.js';
import { UNUSED_PRINT_PARAMS } from '../unused-params.js';

export const CHGSPLFA = command({
  name: 'CHGSPLFA',
  title: 'Change Spooled File Attributes',
  help: 'Moves a spooled file to another printer or queue, changes how it prints, or corrects how its data is read.',
  params: {
    ...FILES_PARAMS,
    DEV: orSame(
      param(type.orSpecial(type.name({ of: '*DEVD' }), '*OUTQ'), {
        prompt: 'Printer',
        help: "Moves the file to that printer's queue. With *OUTQ, the parameter OUTQ decides.",
      }),
    ),
    PRTSEQ: orSame(
      param(type.choice('*NEXT'), {
        prompt: 'Print sequence',
        help: '*NEXT gives the file priority 1 and puts it before the other ready files. A held file must be released first.',
      }),
    ),
    OUTQ: orSame(OUTQ),
    FORMTYPE: orSame(FORMTYPE),
    COPIES: orSame(COPIES),
    RESTART: orSame(RESTART),
    PAGERANGE: orSame(PAGERANGE),
    SAVE: orSame(SAVE),
    OUTPTY: orSame(OUTPTY),
    USRDTA: orSame(USRDTA),
    SCHEDULE: orSame(SCHEDULE),
    EXPDATE: orSame(EXPDATE),
    DAYS,
    NOTIFY: orSame(NOTIFY),
    ...SAME_PRINT_PARAMS,
    ...CORRECTION_PARAMS,
    ...UNUSED_PRINT_PARAMS,
  },
  positional: 3,

  current(args, { session }) {
    if (args.FILE === '*SELECT') return {};
    const file = namedFile(args as FileName, session, 'see');
    return {
      ...printArgsOf(file.extras),
      RESTART: file.extras.restartPage ?? ('*STRPAGE' as const),
      OUTQ: file.queue,
      FORMTYPE: file.formType,
      COPIES: file.copiesLeft,
      PAGERANGE: { first: file.extras.firstPageToPrint ?? 1, last: file.extras.lastPageToPrint ?? ('*END' as const) },
      SAVE: file.save,
      OUTPTY: file.priority,
      USRDTA: file.userData,
      SCHEDULE: file.schedule,
      EXPDATE: file.expiresOn ?? '*NONE',
    };
  },

  run(args, context) {
    const { site, session } = context;
    const queues = site.use(Queues);
    const printerQueue = args.DEV && args.DEV !== '*OUTQ' ? queues.writers.queueOf(args.DEV) : undefined;
    const queue = args.OUTQ ? queues.require(args.OUTQ, session) : printerQueue;
    if (queue && printerQueue && formatQualified(queue) !== formatQualified(printerQueue)) {
      throw new Failure('GBR0621', `DEV(${args.DEV}) and OUTQ(${queue.name}) name different queues.`, {
        cause: 'A file is on one queue.',
        remedy: 'Give only one of them.',
        keyword: 'DEV',
      });
    }
    if (queue) requireQueueUse(session, queues.require(queue));
    // @compat DSPDTA(*YES) lets anyone move a file, though not change it.
    const isOnlyMove =
      queue && Object.keys(given(args)).every((key) => key in FILES_PARAMS || ['DEV', 'OUTQ'].includes(key));
    const range = args.PAGERANGE;
    const expiry = expiryAsked(args.EXPDATE, args.DAYS);
    const changes = given({
      queue,
      formType: args.FORMTYPE,
      copies: args.COPIES,
      save: args.SAVE,
      priority: args.OUTPTY,
      userData: args.USRDTA,
      schedule: args.SCHEDULE,
      expiresOn: expiry && expiryOf(expiry, args.DAYS, site.clock.now()),
      extras: {
        ...printExtrasOf(args),
        ...(range && {
          firstPageToPrint: range.first,
          lastPageToPrint: range.last === '*END' ? undefined : range.last,
          restartPage: undefined,
        }),
      },
    });
    return correctAndChange(
      args,
      context,
      queue ? `moved to ${queue.name}` : 'changed',
      (file) => {
        if (queue) requireFileUse(session, file, 'read');
        if (range) checkPageRange(file, range);
        const spool = site.use(Spool);
        site.db.transaction(() => {
          const changed = spool.change(file.id, changes, session.user);
          if (args.RESTART)
            spool.change(file.id, { extras: { restartPage: restartPageOf(changed, args.RESTART) } }, session.user);
          if (args.NOTIFY) spool.change(file.id, { extras: { notify: notifyOf(args.NOTIFY) } }, session.user);
          if (args.PRTSEQ) spool.moveToFront(file.id, session.user);
        });
      },
      isOnlyMove ? 'read' : 'control',
    );
  },
});
