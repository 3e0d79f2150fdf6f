// Commands for single archived entries: legal holds, and the way back online.
import { type Context, command } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { formatDate } from '../../core/dates.js';
import { completion, counted, Failure } from '../../core/messages.js';
import type { FileUse } from '../../spool/authority.js';
import { FilesAsked } from '../../spool/desk/files-asked.js';
import { Trail } from '../../spool/desk/trail.js';
import { describeFile } from '../../spool/spooled-file.js';
import { entryRefusal, requireEnrolled } from '../online/authority.js';
import { keptUntil, type LegalHold } from '../online/keeping.js';
import { OnlineFiles } from '../online/online-files.js';
import { storedSearches, storedSearchNamed } from '../online/stored-searches.js';
import { type ArchivedEntry, archivedCopies, idsFound, setKeeping } from './changing.js';
import { mayUseArchived } from './entries.js';
import { OPTICAL, TAPE } from './kinds.js';
import { Recalls } from './recalls.js';

const FILES_PER_COMMIT = 100;
const fileId = type.integer(1, Number.MAX_SAFE_INTEGER);
const ID = { prompt: 'Spooled file id', help: 'DSPARCE, DSPOPTE and FNDSPLF show it.' };

function namedEntry(id: number, session: Session, use: FileUse): ArchivedEntry {
  requireEnrolled(session);
  const [entry] = archivedCopies(session.site, id);
  if (!entry) {
    throw new Failure('GBR3650', `File ${id} is in neither the archive catalog nor the optical catalog.`, {
      cause: 'It was never archived, or its whole archive has been purged.',
      remedy: 'DSPARCE and DSPOPTE list the entries, and read a named archive from its volume.',
      keyword: 'ID',
    });
  }
  if (use === 'read') session.use(FilesAsked).note(id);
  if (!mayUseArchived(session, entry, use)) throw entryRefusal(session, use);
  return entry;
}

export const RSTARCE = command({
  name: 'RSTARCE',
  title: 'Restore Archived Entry',
  help: 'Recalls an archived file and puts it in the online database, with the remark, classes and index fields that it had. Its online period starts again. It stays in its archive too.',
  params: { ID: param(fileId, { ...ID, required: true }) },
  async run(args, context) {
    const { site, session, say } = context;
    const entry = namedEntry(args.ID, session, 'read');
    const span = await site.use(Recalls).recall(entry, context);
    // The catalog's hold covers the archive, and is lifted there.
    const keeping = { ...entry.keeping, hold: null, putAt: site.clock.now(), putBy: session.user };
    site.use(OnlineFiles).put({ file: { ...entry.file, span }, guardId: entry.guardId, keeping }, session.user);
    const until = keptUntil(keeping);
    const period = until === null ? 'for good' : `until ${formatDate(until)}`;
    say(completion('GBR3651', `${describeFile(entry.file)} is online ${period}.`));
  },
});

const WHICH = {
  ID: param(fileId, { ...ID, help: `${ID.help} It is not needed with SRCHSPEC.` }),
  SRCHSPEC: param(type.name({ of: storedSearches.type }), {
    prompt: 'Stored search spec name',
    help: 'Every entry that this search of a catalog finds now, of those that you may see.',
  }),
};

async function chosenIds(args: Args<typeof WHICH>, context: Context): Promise<number[]> {
  const { session } = context;
  const search = args.SRCHSPEC && storedSearchNamed({ SRCHSPEC: args.SRCHSPEC, SRCHUSER: '*USRPRF' }, session);
  if (!search && args.ID !== undefined) return [namedEntry(args.ID, session, 'see').file.id];
  const kind = search && [TAPE, OPTICAL].find(({ database }) => database === search.attributes.DB);
  if (search && kind && args.ID === undefined) return idsFound(kind, search.attributes, 'see', context);
  throw new Failure('GBR3652', 'Give either ID, or in SRCHSPEC a search of a catalog.', {
    cause: 'ID names one entry, and a stored search with DB(*ARCCAT) or DB(*OPTCAT) many.',
    remedy: 'DSPARCE and DSPOPTE show the ids, and WRKSRCHSPEC the searches.',
    keyword: 'ID',
  });
}

/** Sets or lifts the hold on every copy of some files. Returns in words how many files that changed. */
async function setHolds(ids: number[], hold: LegalHold | null, { site, session, signal }: Context): Promise<string> {
  function setHold(id: number): boolean {
    const copies = archivedCopies(site, id).filter(({ keeping }) => !keeping.hold !== !hold);
    for (const copy of copies) setKeeping(site, copy, { ...copy.keeping, hold });
    if (copies.length === 0) return false;
    const [action, detail] = hold ? ['held', `Legal hold: ${hold.reason}`] : ['released', 'Legal hold lifted'];
    site.use(Trail).add(id, session.user, action, detail);
    return true;
  }
  let count = 0;
  for (let start = 0; start < ids.length; start += FILES_PER_COMMIT) {
    signal.throwIfAborted();
    count += await site.db.commit(() => ids.slice(start, start + FILES_PER_COMMIT).filter(setHold).length);
  }
  return counted(count, 'archived entry', 'archived entries');
}

export const HLDARCE = command({
  name: 'HLDARCE',
  title: 'Hold Archived Entries',
  help: 'Puts archived entries under legal hold. Until RLSARCE lifts it, no purge takes them, and their archives can be neither replaced nor deleted.',
  needs: ['*AUDIT'],
  params: {
    ...WHICH,
    REASON: param(type.text(50), { prompt: 'Reason', help: 'Such as the name of the case.', required: true }),
  },
  async run(args, context) {
    const hold = { reason: args.REASON, by: context.session.user, at: context.site.clock.now() };
    const held = await setHolds(await chosenIds(args, context), hold, context);
    context.say(completion('GBR3653', `${held} newly put under legal hold.`));
  },
});

export const RLSARCE = command({
  name: 'RLSARCE',
  title: 'Release Archived Entries',
  help: 'Lifts the legal hold of archived entries. The next purge takes those whose periods have ended.',
  needs: ['*AUDIT'],
  params: WHICH,
  async run(args, context) {
    const released = await setHolds(await chosenIds(args, context), null, context);
    context.say(completion('GBR3654', `${released} released from legal hold.`));
  },
});
