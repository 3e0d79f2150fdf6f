import { Definitions } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { SystemValues } from '../../cl/system-values.js';
import type { Message } from '../../core/messages.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { initialAttributes } from '../../jobs/job-attributes.js';
import { requireObjectRights } from '../../jobs/owned-objects.js';
import { QPRTDEV } from '../../jobs/system-values.js';
import { userProfiles } from '../../security/profiles.js';
import type { Hints } from '../../streams/format.js';
import { fromCentimetres, printExtrasOf } from '../print-attributes.js';
import { requireQueueUse } from '../queue-authority.js';
import { DEFAULT_QUEUE, Queues } from '../queues.js';
import { hintsOf } from '../reading-params.js';
import type { NewFile } from '../spool.js';
import { expiryOf, notifyOf } from '../timing-params.js';
import { destinationOf, queueAt } from './destination.js';
import { Overrides } from './overrides.js';
import { type PrinterFileValues, printerFiles } from './printer-files.js';

export const DEFAULT_PRINTER_FILE: QualifiedName = { library: 'QSYS', name: 'QSYSPRT' };

export interface RouteRequest {
  printerFile: QualifiedName;
  /** For output that comes from outside: its user. It then belongs to a QPRTJOB, and not to the session's job. */
  onBehalfOf?: string;
  /** A queue that the caller has named, which must exist and wins over all else. */
  queue?: QualifiedName;
  /** If nobody has chosen a queue or a printer for it, not even in QPRTDEV, it waits on QPRINT and does not print. */
  waitsByDefault?: boolean;
  /** What USRDTA(*SOURCE) gives. */
  source?: string;
  say(message: Message): void;
}

export interface Route {
  file: NewFile;
  hints: Hints;
  /** The printer file's attributes, after overrides. */
  values: PrinterFileValues;
}

function ownerOf(SPLFOWN: PrinterFileValues['SPLFOWN'], session: Session, onBehalfOf = session.user): string {
  const user = SPLFOWN.startsWith('*JOB') ? session.user : onBehalfOf;
  const group = session.site.use(Definitions).find(userProfiles, user)?.attributes.GRPPRF ?? '*NONE';
  return SPLFOWN.endsWith('GRPPRF') && group !== '*NONE' ? group : user;
}

function readingHints({ CTLCHAR, PAGESIZE, CHLVAL, CCSID }: PrinterFileValues): Hints {
  const FROMFMT = CTLCHAR === '*FCFC' ? CTLCHAR : undefined;
  return hintsOf({ FROMFMT, PAGELEN: PAGESIZE === '*AUTO' ? PAGESIZE : PAGESIZE.length, CHLVAL, CCSID });
}

/** Opens a printer file: works out where a new spooled file goes, whose it is, and how it prints. */
export function route(session: Session, request: RouteRequest): Route {
  const { site } = session;
  const current = session.use(CurrentJob);
  const overridden = session.use(Overrides).applyTo(request.printerFile);
  const printerFile = site.use(Definitions).require(printerFiles, overridden.file, session);
  requireObjectRights(session, printerFiles.type, printerFile, '*READ');
  const values = { ...printerFile.attributes, ...overridden.values };
  const owner = ownerOf(values.SPLFOWN, session, request.onBehalfOf);
  const isJobsOwn = owner === session.user && request.onBehalfOf === undefined;
  // A QPRTJOB lives for years, so it follows its user's profile as that is now.
  const job = isJobsOwn ? current.attributes : initialAttributes(site, { user: owner });
  const destination = destinationOf(values, job);
  const isUnrouted = 'printer' in destination && destination.printer === '*SYSVAL' && values.SPOOL;
  const waits = request.waitsByDefault && isUnrouted && !site.use(SystemValues).isSet(QPRTDEV);
  const named = request.queue ?? (waits ? DEFAULT_QUEUE : undefined);
  const queue = named ? site.use(Queues).require(named, session) : queueAt(site, destination, request.say, session);
  requireQueueUse(session, queue);
  const { first, last } = values.PAGERANGE;
  const file: NewFile = {
    name: overridden.spooledName ?? printerFile.name,
    owner,
    by: session.user,
    queue,
    hold: values.HOLD,
    priority: values.OUTPTY === '*JOB' ? job.outputPriority : values.OUTPTY,
    formType: values.FORMTYPE,
    userData: values.USRDTA === '*SOURCE' ? (request.source ?? '') : values.USRDTA,
    copies: values.COPIES,
    save: values.SAVE,
    schedule: values.SCHEDULE,
    expiresOn: expiryOf(values.EXPDATE, values.DAYS, site.clock.now()),
    extras: {
      ...printExtrasOf({
        ...values,
        ...(values.UOM === '*CM' && fromCentimetres(values)),
        PRTTXT: values.PRTTXT === '*JOB' ? job.printText || undefined : values.PRTTXT,
      }),
      printerFile: formatQualified(printerFile),
      jobDate: (request.onBehalfOf === undefined ? current.attributes : job).date ?? undefined,
      firstPageToPrint: first > 1 ? first : undefined,
      lastPageToPrint: last === '*END' ? undefined : last,
      notify: notifyOf(values.NOTIFY),
    },
    job: isJobsOwn ? current.get() : undefined,
  };
  return { file, hints: readingHints(values), values };
}
