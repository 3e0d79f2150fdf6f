import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { Condition } from '../../cl/views/sql-rows.js';
import { completion, information } from '../../core/messages.js';
import { OPERATOR, usableEntries } from './authority.js';
import { ARCID, selectionNamed } from './criteria.js';
import { entriesSelected } from './find-entries.js';
import { actOnEntries, countEntries, ENTRY_ID, entries, namedEntry } from './naming.js';
import { IS_HELD, OnlineFiles } from './online-files.js';

const is = (sql: string): Condition => ({ sql, values: [] });
const AWAITS_ARCHIVE = "keeping ->> 'catalogPeriod' IS NOT NULL";

export const PUROLE = command({
  name: 'PUROLE',
  title: 'Purge Online Entries',
  help: 'Deletes the online entries whose periods have ended, of those that you may see. It never takes one under legal hold.',
  needs: OPERATOR,
  params: {
    ARCID,
    UNARCHIVED: param(type.choice('*KEEP', '*PURGE'), {
      prompt: 'Entries due for archive',
      help: 'An entry with an archive catalog period is meant for ARCOLE or OPTOLE. *KEEP leaves it for them, in case they have failed to run.',
      default: '*KEEP',
    }),
  },
  async run(args, context) {
    const { site, session, say } = context;
    const expired = [
      ...(await entriesSelected(selectionNamed(site, args.ARCID), context)),
      { sql: 'keep_until < ?', values: [site.clock.now()] },
      // Whoever set the period has decided on the deletion, so an operator need not hold the entry's change class.
      usableEntries(session, 'see'),
    ];
    const due = [...expired, is(`NOT (${IS_HELD})`)];
    const purged = await actOnEntries(
      args.UNARCHIVED === '*KEEP' ? [...due, is(`NOT (${AWAITS_ARCHIVE})`)] : due,
      context,
      ({ file }) => site.use(OnlineFiles).remove(file.id, session.user, 'purged', 'Its online period had ended'),
    );
    const held = countEntries([...expired, is(IS_HELD)], context);
    const waiting = countEntries([...due, is(AWAITS_ARCHIVE)], context);
    if (held > 0) say(information('GBR3444', `${entries(held)} kept: under legal hold.`));
    if (waiting > 0) say(information('GBR3445', `${entries(waiting)} kept for ARCOLE or OPTOLE to archive.`));
    say(completion('GBR3443', `${entries(purged)} purged.`));
  },
});

export const DLTOLE = command({
  name: 'DLTOLE',
  title: 'Delete Online Entry',
  help: 'Deletes one online entry for good, whatever its period, unless it is under legal hold. It does not go to the reprint bin.',
  params: { ID: ENTRY_ID },
  run({ ID }, { site, session, say }) {
    namedEntry(ID, session, 'control');
    site.use(OnlineFiles).remove(ID, session.user, 'deleted');
    say(completion('GBR3446', `Online entry ${ID} deleted.`));
  },
});
