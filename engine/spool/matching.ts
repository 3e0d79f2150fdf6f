import type { Session } from '../cl/session.js';
import { allOf } from '../cl/views/sql-rows.js';
import { linesOf } from '../core/page/lines.js';
import type { Site } from '../core/site.js';
import type { Database } from '../core/store/database.js';
import { substitute } from '../core/substitution/substitute.js';
import { Workers } from '../core/workers/pool.js';
import type { Task } from '../core/workers/task.js';
import { usableFiles } from './authority.js';
import { type PageSpan, storedPages } from './content/stored-pages.js';
import { alternativesOf, attributeSql, type Criterion, conditionOf, isOnAttribute, PAGE_TEXT } from './criteria.js';
import { conditionsOf, type Selection } from './selection.js';
import { Spool } from './spool.js';
import type { SpooledFile } from './spooled-file.js';
import { firstPageLines } from './substitution.js';

export interface Verdict {
  criterion: Criterion;
  holds: boolean;
  /** What the file has there, in words. */
  found: string;
}

const POSITIVE: Partial<Record<Criterion['relation'], Criterion['relation']>> = { '*NC': '*CT', '*NE': '*EQ' };
const AMOUNT = /^(-?)([\d,]*\.?\d+)(-|\s?CR)?$/;

/** Page text goes through the same SQL as attributes, so that a relation means the same for both. */
function anyHolds(db: Database, criterion: Criterion, texts: readonly string[]): boolean {
  const { sql, values } = conditionOf(criterion, 'value');
  return db.get(`SELECT 1 FROM json_each(?) WHERE ${sql} LIMIT 1`, JSON.stringify(texts), ...values) !== undefined;
}

function amountOf(text: string): number {
  const [, before, digits, after] = AMOUNT.exec(text) ?? [];
  return Number(digits?.replaceAll(',', '')) * (before || after ? -1 : 1);
}

/** Against a number, "less" and "greater" compare amounts, and hold for no text that is not one. */
function holdsForText(db: Database, criterion: Criterion, text: string): boolean {
  const [amount, wanted] = [amountOf(text), amountOf(criterion.value)];
  const outcomes: Record<string, boolean> = {
    '*LT': amount < wanted,
    '*LE': amount <= wanted,
    '*GT': amount > wanted,
    '*GE': amount >= wanted,
  };
  return (Number.isNaN(wanted) ? undefined : outcomes[criterion.relation]) ?? anyHolds(db, criterion, [text]);
}

/** Yields the number of the first page with a line that meets the criterion. */
export const pageTextTask: Task<{ span: PageSpan; criterion: Criterion }, number> = {
  moduleUrl: import.meta.url,
  name: 'pageTextTask',
  async *run({ span, criterion }, { db }) {
    let number = 0;
    for await (const page of storedPages(db, span)) {
      number++;
      if (
        anyHolds(
          db,
          criterion,
          linesOf(page).map(({ text }) => text.trim()),
        )
      )
        return yield number;
    }
  },
};

async function verdictOn(
  site: Site,
  file: SpooledFile,
  criterion: Criterion,
  signal: AbortSignal,
  table: string,
): Promise<Verdict> {
  if (isOnAttribute(criterion)) {
    const { sql, values } = conditionOf(criterion);
    const query = `SELECT ${sql} AS holds, ${attributeSql(criterion)} AS found FROM ${table} WHERE id = ?`;
    const row = site.db.get<{ holds: number; found: string | number }>(query, ...values, file.id);
    return { criterion, holds: row?.holds === 1, found: `it is ${row?.found === '' ? 'blank' : row?.found}` };
  }
  if (criterion.field !== PAGE_TEXT) {
    const text = substitute(
      criterion.field,
      { now: site.clock.now(), lines: await firstPageLines(site, file.span) },
      'text',
    );
    return { criterion, holds: holdsForText(site.db, criterion, text), found: `it is ${text || 'blank'}` };
  }
  const positive = POSITIVE[criterion.relation];
  const input = { span: file.span, criterion: { ...criterion, relation: positive ?? criterion.relation } };
  for await (const page of site.use(Workers).run(pageTextTask, input, { bytes: file.size, signal })) {
    return { criterion, holds: !positive, found: `it is on page ${page}` };
  }
  return { criterion, holds: Boolean(positive), found: 'it is on no page' };
}

/** Whether a file meets criteria, with the tests that decided it. Pages are read only if attributes leave it open. */
export async function judge(
  site: Site,
  file: SpooledFile,
  criteria: readonly Criterion[],
  signal: AbortSignal,
  table = 'spooled_files',
): Promise<{ matches: boolean; verdicts: Verdict[] }> {
  const verdicts: Verdict[] = [];
  for (const group of alternativesOf(criteria)) {
    let holds = true;
    for (const criterion of [...group.filter(isOnAttribute), ...group.filter((each) => !isOnAttribute(each))]) {
      const verdict = await verdictOn(site, file, criterion, signal, table);
      verdicts.push(verdict);
      holds = verdict.holds;
      if (!holds) break;
    }
    if (holds) return { matches: true, verdicts };
  }
  return { matches: criteria.length === 0, verdicts };
}

/** The same selection as plain SQL can give it. Page text is searched now, and only in files that the user may read. */
export async function resolved(selection: Selection, session: Session, signal: AbortSignal): Promise<Selection> {
  const { site } = session;
  const { criteria = [] } = selection;
  if (criteria.every(isOnAttribute)) return selection;
  const { sql, values } = allOf([...conditionsOf(selection), usableFiles(session, 'read')]);
  const ids: number[] = [];
  for (const { id } of site.db.all<{ id: number }>(`SELECT id FROM spooled_files WHERE ${sql}`, ...values)) {
    const file = site.use(Spool).find(id);
    if (file && (await judge(site, file, criteria, signal)).matches) ids.push(id);
    // Small files are read on this thread, and a long run of them must not keep key presses waiting.
    await new Promise(setImmediate);
    signal.throwIfAborted();
  }
  return { ...selection, criteria: undefined, ids };
}
