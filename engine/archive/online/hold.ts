import { type Context, command } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { Condition } from '../../cl/views/sql-rows.js';
import { completion, Failure } from '../../core/messages.js';
import { usableEntries } from './authority.js';
import { findEntries } from './find-entries.js';
import { actOnEntries, ENTRY_ID, entries, namedEntry } from './naming.js';
import { IS_HELD, OnlineFiles } from './online-files.js';
import { requireDatabase, storedSearches, storedSearchNamed } from './stored-searches.js';

const WHICH = {
  ID: param(ENTRY_ID.type, { prompt: ENTRY_ID.prompt, help: `${ENTRY_ID.help} It is not needed with SRCHSPEC.` }),
  SRCHSPEC: param(type.name({ of: storedSearches.type }), {
    prompt: 'Stored search spec name',
    help: 'Every entry that this search finds now, of those that you may see.',
  }),
};

async function chosen({ ID, SRCHSPEC }: Args<typeof WHICH>, context: Context): Promise<Condition[]> {
  const { session } = context;
  const search = SRCHSPEC && storedSearchNamed({ SRCHSPEC, SRCHUSER: '*USRPRF' }, session);
  if (search && ID === undefined) {
    requireDatabase(search, '*ONLINE');
    return [...(await findEntries([search.attributes], context)).conditions, usableEntries(session, 'see')];
  }
  if (!search && ID !== undefined) return [{ sql: 'id = ?', values: [namedEntry(ID, session, 'see').file.id] }];
  throw new Failure('GBR3440', 'Give either ID or SRCHSPEC.', {
    cause: 'ID names one entry, and a stored search many.',
    remedy: 'DSPOLE shows the ids, and WRKSRCHSPEC the searches.',
    keyword: 'ID',
  });
}

export const HLDOLE = command({
  name: 'HLDOLE',
  title: 'Hold Online Entries',
  help: 'Puts online entries under legal hold. Until RLSOLE lifts it, no purge, archive or delete removes them, whoever runs it.',
  needs: ['*AUDIT'],
  params: {
    ...WHICH,
    REASON: param(type.text(50), { prompt: 'Reason', help: 'Such as the name of the case.', required: true }),
  },
  async run(args, context) {
    const { site, session, say } = context;
    const hold = { reason: args.REASON, by: session.user, at: site.clock.now() };
    const unheld = [...(await chosen(args, context)), { sql: `NOT (${IS_HELD})`, values: [] }];
    const count = await actOnEntries(unheld, context, ({ file, keeping }) =>
      site.use(OnlineFiles).change(file.id, { ...keeping, hold }, session.user, 'held', `Legal hold: ${hold.reason}`),
    );
    say(completion('GBR3441', `${entries(count)} newly put under legal hold.`));
  },
});

export const RLSOLE = command({
  name: 'RLSOLE',
  title: 'Release Online Entries',
  help: 'Lifts the legal hold of online entries. The next purge takes those whose periods have ended.',
  needs: ['*AUDIT'],
  params: WHICH,
  async run(args, context) {
    const { site, session, say } = context;
    const held = [...(await chosen(args, context)), { sql: IS_HELD, values: [] }];
    const count = await actOnEntries(held, context, ({ file, keeping }) =>
      site.use(OnlineFiles).change(file.id, { ...keeping, hold: null }, session.user, 'released', 'Legal hold lifted'),
    );
    say(completion('GBR3442', `${entries(count)} released from legal hold.`));
  },
});
