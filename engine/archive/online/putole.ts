import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { formatDate } from '../../core/dates.js';
import { completion, Failure } from '../../core/messages.js';
import { requireFileUse, usableFiles } from '../../spool/authority.js';
import { ReprintBin } from '../../spool/desk/bin/reprint-bin.js';
import { readableFile } from '../../spool/desk/locate.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import { actOnAll, FILES_PARAMS } from '../../spool/mass-action.js';
import { requireClosed } from '../../spool/open-files/instalments.js';
import { Queues } from '../../spool/queues.js';
import { conditionsOf, selectionOf } from '../../spool/selection.js';
import { Spool } from '../../spool/spool.js';
import { describeFile, type SpooledFile } from '../../spool/spooled-file.js';
import { requireEnrolled } from './authority.js';
import { ENTRY_PARAMS, type EntryValues, keptUntil, newKeeping } from './keeping.js';
import { entries } from './naming.js';
import { type OnlineEntry, OnlineFiles } from './online-files.js';

function guardIdOf({ site }: Session, file: SpooledFile): number {
  if (site.use(Spool).find(file.id)) return site.use(KeptGuards).keep(site.use(Queues).require(file.queue));
  const guardId =
    site.use(ReprintBin).find(file.id)?.guardId ??
    site.use(OnlineFiles).get(file.id)?.guardId ??
    site.db.value<number>('SELECT guard_id FROM saved_files WHERE file_id = ? ORDER BY id DESC', file.id);
  if (guardId === undefined) throw new Error(`file ${file.id} is in no place that has a guard`);
  return guardId;
}

/** A new entry has only the classes that it is given, and would answer for the archived one in its place. */
function refuseIfArchivedWithClasses({ site }: Session, { id }: SpooledFile): void {
  if (site.use(Spool).find(id) || site.use(OnlineFiles).get(id)) return;
  const sql = "SELECT 1 FROM saved_files WHERE file_id = ? AND details ->> '$.keeping.readClasses' <> ''";
  if (!site.db.get(sql, id)) return;
  throw new Failure('GBR3655', `File ${id} is archived with security classes.`, {
    cause: 'PUTOLE would put it online without them.',
    remedy: `RSTARCE ID(${id}) puts it online as it was.`,
  });
}

/** Puts online a file that the user may read. */
export function putOnline(session: Session, file: SpooledFile, values: EntryValues, by = session.user): OnlineEntry {
  const { site } = session;
  requireClosed(file);
  refuseIfArchivedWithClasses(session, file);
  return site.db.transaction(() => {
    const keeping = newKeeping(by, site.clock.now(), values);
    return site.use(OnlineFiles).put({ file, guardId: guardIdOf(session, file), keeping }, by);
  });
}

export const PUTOLE = command({
  name: 'PUTOLE',
  title: 'Put Spooled File Online',
  help: 'Keeps a file in the online database, where it can be found, viewed and reprinted after it has left its queue. The entry shares its data, so this takes no time and no space.',
  params: {
    ...FILES_PARAMS,
    ...ENTRY_PARAMS,
    DLTSPLE: param(type.yesOrNo, {
      prompt: 'Delete from its queue',
      help: 'With *YES the file leaves its queue in the same step.',
      default: '*NO',
    }),
  },
  positional: 3,
  async run(args, context) {
    const { site, session, say } = context;
    requireEnrolled(session);
    const spool = site.use(Spool);
    const put = (file: SpooledFile): OnlineEntry => {
      const entry = putOnline(session, file, args);
      if (args.DLTSPLE && spool.find(file.id)) {
        requireFileUse(session, file, 'control');
        spool.apply(file.id, 'delete', session.user);
      }
      return entry;
    };
    if (args.FILE !== '*SELECT') {
      const file = readableFile(args, session);
      const until = keptUntil(site.db.transaction(() => put(file)).keeping);
      const period = until === null ? 'for good' : `until ${formatDate(until)}`;
      return say(completion('GBR3420', `${describeFile(file)} is online ${period}, with id ${file.id}.`));
    }
    if (args.ID !== undefined || args.JOB !== '*' || args.SPLNBR !== '*ONLY') {
      throw new Failure('GBR0613', 'FILE(*SELECT) does not go with ID, JOB or SPLNBR.', {
        cause: 'Those name one file, and *SELECT names many.',
        remedy: 'Leave them out, and narrow the files with SELECT.',
        keyword: 'FILE',
      });
    }
    const selected = [...conditionsOf(selectionOf(args.SELECT, session)), usableFiles(session, 'read')];
    const { done, skipped } = await actOnAll(selected, context, put);
    const rest = skipped > 0 ? ` ${skipped} skipped: open, online already, or not to be deleted now.` : '';
    say(completion('GBR3421', `${entries(done)} added.${rest}`));
  },
});
