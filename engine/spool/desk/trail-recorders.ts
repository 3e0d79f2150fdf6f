// What puts entries in the trails of files without being asked to.
import type { Invocation, Wrapper } from '../../cl/commands.js';
import { explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import { counted, Failure } from '../../core/messages.js';
import { formatQualified } from '../../core/names.js';
import { Audit, type AuditEntry } from '../../security/audit/audit.js';
import { loggedText, originOf } from '../../security/audit/commands-wrapper.js';
import type { FileChange } from '../spool.js';
import type { SpooledFile } from '../spooled-file.js';
import { outcomeOf } from './bin/reprint-bin.js';
import { FilesAsked } from './files-asked.js';

type Step = Pick<AuditEntry, 'action' | 'detail'>;

const WATCHED: Record<string, (file: SpooledFile) => string | number> = {
  FORMTYPE: (file) => file.formType,
  COPIES: (file) => file.copies,
  OUTPTY: (file) => file.priority,
  USRDTA: (file) => file.userData || '*BLANK',
  SAVE: (file) => (file.save ? '*YES' : '*NO'),
  SCHEDULE: (file) => file.schedule,
  EXPDATE: (file) => file.expiresOn ?? '*NONE',
  PAGERANGE: ({ extras }) => `${extras.firstPageToPrint ?? 1} ${extras.lastPageToPrint ?? '*END'}`,
};

function alterations(before: SpooledFile, file: SpooledFile): Step[] {
  const [from, to] = [formatQualified(before.queue), formatQualified(file.queue)];
  const changed = Object.entries(WATCHED)
    .filter(([, read]) => read(before) !== read(file))
    .map(([keyword, read]) => `${keyword}(${read(file)})`);
  return [
    ...(from === to ? [] : [{ action: 'moved', detail: `From ${from} to ${to}` }]),
    ...(changed.length === 0 ? [] : [{ action: 'changed', detail: changed.join(' ') }]),
  ];
}

/** The steps that a change adds to a trail. Passing from one waiting or printing status to another adds none. */
export function stepsOf(change: FileChange): Step[] {
  const { event, file, before = file } = change;
  const onQueue = `${file.name} on ${formatQualified(file.queue)}`;
  switch (event) {
    case 'create':
      return [{ action: 'received', detail: [onQueue, file.extras.origin].filter(Boolean).join(', ') }];
    case 'restore':
      if (change.savedIn) return [{ action: 'restored', detail: `${onQueue}, from ${change.savedIn}` }];
      return [{ action: 'undeleted', detail: onQueue }];
    case 'change':
      return alterations(before, file);
    case 'hold':
      return [{ action: 'held', detail: onQueue }];
    case 'release':
      return [{ action: 'released', detail: onQueue }];
    case 'delete':
    case 'finish':
    case 'save':
      return [{ action: outcomeOf(change), detail: `${onQueue}, ${counted(file.span.count, 'page')}` }];
    default:
      return [];
  }
}

function recordReads(invocation: Invocation, fileIds: Set<number>, action: string, since: number): void {
  const { site, session } = invocation.context;
  const audit = site.use(Audit);
  for (const fileId of fileIds) {
    // A command that says itself what it did with the file needs no vaguer entry beside that.
    if (audit.hasEntryAfter(since, fileId, session.user)) continue;
    audit.record({ fileId, by: session.user, action, detail: loggedText(invocation), origin: originOf(session) });
  }
}

const READ_ACTIONS: Record<string, string> = { DSPSPLF: 'viewed', CPYSPLF: 'copied' };

/** Stands around every command, and records the files that it read or was refused. */
export const trailReads: Wrapper = async (invocation, proceed) => {
  const { site, session } = invocation.context;
  const asked = session.use(FilesAsked);
  const [outer, fileIds] = [asked.current, new Set<number>()];
  const since = site.use(Audit).lastId();
  const record = (action: string): void => {
    try {
      recordReads(invocation, fileIds, action, since);
    } catch (error) {
      // On a full disk, files must stay readable so that operators can decide what to delete.
      log.error(`Not in the trail: ${session.user} ${action} file ${[...fileIds].join(', ')}: ${explain(error).text}`);
    }
  };
  asked.current = fileIds;
  try {
    const result = await proceed();
    record(READ_ACTIONS[invocation.command.name] ?? 'read');
    return result;
  } catch (error) {
    if (error instanceof Failure && error.escape.id === 'CPF3492') record('denied');
    throw error;
  } finally {
    if (asked.current === fileIds) asked.current = outer;
  }
};
