import { type Command, type Context, command } from '../../cl/command.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { completion, counted, information } from '../../core/messages.js';
import { Trail } from '../../spool/desk/trail.js';
import { OPERATOR } from '../online/authority.js';
import { ARCID, selectionNamed } from '../online/criteria.js';
import { KeptWords } from '../search/kept-words.js';
import { Catalog } from '../sets/catalog.js';
import { countEntries, IS_UNDER_HOLD, not } from './authority.js';
import { ENTRIES, IS_LISTED, IS_SEARCHED, UNLISTED, usableArchived } from './entries.js';
import { archivedSelected } from './find-entries.js';
import { type MediaKind, OPTICAL, TAPE } from './kinds.js';
import { Recalls } from './recalls.js';

const ENTRIES_PER_COMMIT = 100;
const entries = (count: number): string => counted(count, 'entry', 'entries');

interface Due {
  entry_id: number;
  id: number;
  set_id: number;
}

function unlist({ entry_id, id }: Due, kind: MediaKind, { site, session }: Context): void {
  site.db.run(`UPDATE saved_files SET listed_until = ${UNLISTED} WHERE id = ?`, entry_id);
  site.use(Trail).add(id, session.user, 'purged', `Its period in the ${kind.catalog} had ended`);
  if (countEntries(site, { sql: `id = ? AND ${IS_SEARCHED}`, values: [id] }) > 0) return;
  site.use(KeptWords).forget(id);
  site.use(Recalls).drop(id);
}

/** An archive is forgotten when the last of its entries goes. Until then the catalog mirrors all of its manifest. */
async function purge(kind: MediaKind, due: Condition, context: Context): Promise<number> {
  const { site, signal, progress } = context;
  const catalog = site.use(Catalog);
  const sql = `SELECT entry_id, id, set_id FROM ${ENTRIES} WHERE ${due.sql} AND entry_id > ?
    ORDER BY entry_id LIMIT ${ENTRIES_PER_COMMIT}`;
  const touched = new Set<number>();
  let total = 0;
  for (let after: number | undefined = 0; after !== undefined && !signal.aborted; ) {
    const from: number = after;
    const batch = await site.db.commit(() => {
      const found = site.db.all<Due>(sql, ...due.values, from);
      for (const entry of found) unlist(entry, kind, context);
      return found;
    });
    for (const { set_id } of batch) touched.add(set_id);
    total += batch.length;
    after = batch.at(-1)?.entry_id;
    progress(`${entries(total)} so far`);
  }
  for (const id of touched) {
    const isNeeded = { sql: `set_id = ? AND (${IS_LISTED} OR ${IS_UNDER_HOLD})`, values: [id] };
    if (countEntries(site, isNeeded) === 0) await catalog.forget(id);
  }
  catalog.changed.announce();
  signal.throwIfAborted();
  return total;
}

function purgeCommand(kind: MediaKind): Command<{ ARCID: typeof ARCID }> {
  return command({
    name: `PUR${kind.prefix}CAT`,
    title: `Purge ${kind.catalog}`,
    help: `Takes out of the ${kind.catalog.toLowerCase()} the entries whose catalog periods have ended, of those that you may see. It never takes one under legal hold, and it deletes nothing from a volume.`,
    needs: OPERATOR,
    params: { ARCID },
    async run(args, context) {
      const { site, session, say } = context;
      const expired = allOf([
        ...archivedSelected(selectionNamed(site, args.ARCID)),
        { sql: `purpose = ? AND ${IS_LISTED} AND keep_until < ?`, values: [kind.purpose, site.clock.now()] },
        usableArchived(session, 'see'),
      ]);
      const isHeld = { sql: IS_UNDER_HOLD, values: [] };
      const purged = await purge(kind, allOf([expired, not(isHeld)]), context);
      const held = countEntries(site, expired, isHeld);
      if (held > 0) say(information('GBR3642', `${entries(held)} kept: under legal hold.`));
      say(completion('GBR3643', `${entries(purged)} purged from the ${kind.catalog}.`));
    },
  });
}

export const PURARCCAT = purgeCommand(TAPE);
export const PUROPTCAT = purgeCommand(OPTICAL);
