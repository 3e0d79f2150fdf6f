import { isDeepStrictEqual } from 'node:util';
import type { Context } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { formatDate } from '../../core/dates.js';
import { information, warning } from '../../core/messages.js';
import { usableEntries } from '../online/authority.js';
import { type ARCID, selectionNamed } from '../online/criteria.js';
import { entriesSelected } from '../online/find-entries.js';
import { countEntries, entries } from '../online/naming.js';
import { IS_HELD, OnlineFiles } from '../online/online-files.js';
import type { Source } from './archive-run.js';
import { mayArchive, not } from './authority.js';
import { EFFECTIVE_DATE, effectiveCondition } from './effective-date.js';
import { EXITPGM, exitFilter } from './exit-program.js';

const ENTRIES_AT_A_TIME = 200;

export const ONLINE_SELECTION = {
  SELECT: param(type.choice('*EXPIRED', '*ALL'), {
    prompt: 'Entries to archive',
    help: '*EXPIRED takes those whose online periods have ended. *ALL takes them whatever their periods.',
    default: '*EXPIRED',
  }),
  DLTOLE: param(type.yesOrNo, {
    prompt: 'Delete archived entries',
    help: 'Takes the entries out of the online database once the archive has been read back and verified. One that has changed or been held meanwhile stays.',
    default: '*YES',
  }),
  ...EFFECTIVE_DATE,
  EXITPGM,
};
type OnlineArgs = Args<{ ARCID: typeof ARCID } & typeof ONLINE_SELECTION>;

/** The entries of the online database that meet an archive spec. */
export function onlineSource(args: OnlineArgs, command: string, context: Context): Source {
  const { site, session, signal, say } = context;
  const online = site.use(OnlineFiles);
  const now = site.clock.now();
  const selection = selectionNamed(site, args.ARCID);
  const isDated = effectiveCondition(args, formatDate(now));
  const passesExit = exitFilter(args.EXITPGM, command, context);
  const isExpired = { sql: 'coalesce(keep_until < ?, FALSE)', values: [now] };
  const isHeld = { sql: IS_HELD, values: [] };

  /** As for PUROLE, whoever set an entry's period has decided what happens at its end. */
  function allowed(): Condition {
    const early = mayArchive(session, (use) => usableEntries(session, use), args.DLTOLE);
    return { sql: `${isExpired.sql} OR (${early.sql})`, values: [...isExpired.values, ...early.values] };
  }

  const choose: Source['choose'] = async function* () {
    const meant = [...(await entriesSelected(selection, context)), isDated, usableEntries(session, 'see')];
    if (args.SELECT === '*EXPIRED') meant.push(isExpired);
    const refused = countEntries([...meant, not(allowed())], context);
    if (refused > 0) say(warning('GBR3626', `${entries(refused)} not archived: ${session.user} is not authorized.`));
    // A held entry cannot leave, so every run would archive it again.
    const held = args.DLTOLE ? countEntries([...meant, isHeld], context) : 0;
    if (held > 0) say(information('GBR3627', `${entries(held)} not archived: under legal hold.`));

    const { sql, values } = allOf([...meant, allowed(), ...(args.DLTOLE ? [not(isHeld)] : [])]);
    for (let after: number | undefined = 0; after !== undefined; ) {
      const found = online.select(`${sql} AND id > ? ORDER BY id LIMIT ${ENTRIES_AT_A_TIME}`, ...values, after);
      for (const entry of found) if (await passesExit(entry.file)) yield entry;
      after = found.at(-1)?.file.id;
      await new Promise(setImmediate);
      signal.throwIfAborted();
    }
  };

  const remove: Source['remove'] = (archived) => {
    const { id } = archived.file;
    const current = online.get(id);
    if (!current) return 'removed meanwhile';
    if (current.keeping.hold) return 'put under legal hold meanwhile';
    if (!isDeepStrictEqual(current, archived)) return 'changed meanwhile';
    online.remove(id, session.user, 'removed', 'From the online database, having been archived');
    return undefined;
  };
  return { choose, remove: args.DLTOLE ? remove : undefined };
}
