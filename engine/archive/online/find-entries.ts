import { setImmediate } from 'node:timers/promises';
import type { Context } from '../../cl/command.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { counted, warning } from '../../core/messages.js';
import { isOnAttribute } from '../../spool/criteria.js';
import { searchTable } from '../../spool/desk/search/file-table.js';
import type { PageMatch } from '../../spool/desk/search/match-pages.js';
import { wordsOf } from '../../spool/desk/search/query.js';
import { judge } from '../../spool/matching.js';
import { conditionsOf, type Selection } from '../../spool/selection.js';
import { usableEntries } from './authority.js';
import { selectionBy } from './criteria.js';
import { OnlineFiles } from './online-files.js';
import { onlineTable } from './place.js';
import type { Search } from './stored-searches.js';

/** A selection as SQL over online_files. Page text is searched now, and only in entries that the user may read. */
export async function entriesSelected(selection: Selection, { site, session, signal }: Context): Promise<Condition[]> {
  const { criteria = [] } = selection;
  const conditions = conditionsOf(selection);
  if (criteria.every(isOnAttribute)) return conditions;
  const { sql, values } = allOf([...conditions, usableEntries(session, 'read')]);
  const ids: number[] = [];
  for (const { id } of site.db.all<{ id: number }>(`SELECT id FROM online_files WHERE ${sql}`, ...values)) {
    const entry = site.use(OnlineFiles).get(id);
    if (entry && (await judge(site, entry.file, criteria, signal, 'online_files')).matches) ids.push(id);
    await setImmediate(undefined, { signal });
  }
  return conditionsOf({ ids });
}

/** REMARK, and having each field of INDEX, as SQL over a table with `keeping`. */
export function keepingConditions({ REMARK, INDEX }: Search): Condition[] {
  const hasField = "EXISTS (SELECT 1 FROM json_each(keeping, '$.fields') WHERE value ->> 'name' = ?)";
  return [
    ...(REMARK === '*ALL' ? [] : [{ sql: "instr(lower(keeping ->> 'remark'), lower(?))", values: [REMARK] }]),
    ...INDEX.map(({ name }) => ({ sql: hasField, values: [name] })),
  ];
}

export interface FoundEntries {
  /** SQL over online_files. The caller adds the authority that it needs. */
  conditions: Condition[];
  /** By id. Absent if no words or index values were asked for. */
  hits?: Map<number, PageMatch | undefined>;
}

/** The online entries that meet all of some searches. */
export async function findEntries(searches: readonly Search[], context: Context): Promise<FoundEntries> {
  const conditions = searches.flatMap(keepingConditions);
  for (const search of searches) conditions.push(...(await entriesSelected(selectionBy(search), context)));
  const words = searches.flatMap(({ WORDS }) => (WORDS === '*NONE' ? [] : wordsOf(WORDS)));
  const wanted = searches.flatMap(({ INDEX }) => INDEX);
  if (words.length + wanted.length === 0) return { conditions };
  const table = onlineTable(context.session, wanted);
  const narrowed = { ...table, seen: allOf([table.seen, ...conditions]) };
  const hits = new Map<number, PageMatch | undefined>();
  let unreadable = 0;
  for await (const finding of searchTable(narrowed, { words, inPages: true, since: 0 }, context)) {
    if (finding.kind === 'found') hits.set(finding.file.id, finding.match);
    else if (finding.kind === 'unreadable') unreadable++;
  }
  if (unreadable > 0)
    context.say(warning('GBR2512', `The pages of ${counted(unreadable, 'file')} could not be read, and were skipped.`));
  return { conditions: conditionsOf({ ids: [...hits.keys()] }), hits };
}
