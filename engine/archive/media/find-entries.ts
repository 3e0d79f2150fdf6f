import type { Context } from '../../cl/command.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { counted, Failure, warning } from '../../core/messages.js';
import { isOnAttribute } from '../../spool/criteria.js';
import type { PageMatch } from '../../spool/desk/search/match-pages.js';
import { folded, wordsOf } from '../../spool/desk/search/query.js';
import { conditionsOf, type Selection } from '../../spool/selection.js';
import { selectionBy } from '../online/criteria.js';
import { type FoundEntries, keepingConditions } from '../online/find-entries.js';
import type { Search } from '../online/stored-searches.js';
import { IS_LISTED, newestOf } from './entries.js';
import type { MediaKind } from './kinds.js';
import { searchEntries } from './search.js';

/** What one of the two catalogs lists, as SQL over ENTRIES. A file that was archived twice is there once. */
export function inCatalog({ purpose }: MediaKind, part: Condition = allOf([])): Condition {
  // Testing the set's id rules an entry out before the join, and the + keeps SQLite on the index of the list's order.
  const inSets = '+set_id IN (SELECT id FROM save_sets WHERE purpose = ?)';
  return newestOf({ sql: `${IS_LISTED} AND ${inSets} AND ${part.sql}`, values: [purpose, ...part.values] });
}

/** A selection as SQL over ENTRIES. */
export function archivedSelected(selection: Selection): Condition[] {
  if (selection.criteria?.every(isOnAttribute) ?? true) return conditionsOf(selection);
  throw new Failure('GBR3640', 'A condition on page text cannot be tested in a catalog.', {
    cause: 'The pages are on volumes, and every file would have to be recalled.',
    remedy: 'Select by attributes, or search with WORDS, which uses the index.',
  });
}

/** The entries in `scope` that meet all of some searches. The caller adds the authority that it needs. */
export async function findArchived(
  scope: Condition[],
  searches: readonly Search[],
  context: Context,
): Promise<FoundEntries> {
  const conditions = [
    ...scope,
    ...searches.flatMap((search) => [...keepingConditions(search), ...archivedSelected(selectionBy(search))]),
  ];
  const words = searches.flatMap(({ WORDS, INDEX }) => [
    ...(WORDS === '*NONE' ? [] : wordsOf(WORDS)),
    // Where on the page a value stood is not known without the page.
    ...INDEX.map(({ value }) => folded(value).trim()),
  ]);
  if (words.length === 0) return { conditions };

  const hits = new Map<number, PageMatch | undefined>();
  let unindexed = 0;
  for await (const finding of searchEntries(conditions, { words, inPages: true, since: 0 }, context)) {
    if (finding.kind === 'found') hits.set(finding.file.id, finding.match);
    else if (finding.kind === 'unreadable') unindexed++;
  }
  if (unindexed > 0) {
    const text = `The words of ${counted(unindexed, 'file')} are not in the index, and were not searched.`;
    context.say(
      warning('GBR3641', text, { remedy: 'RBLSCHIDX reads those that the catalog lists from their volumes.' }),
    );
  }
  return { conditions: [...scope, ...conditionsOf({ ids: [...hits.keys()] })], hits };
}
