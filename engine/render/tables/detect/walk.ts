import type { Fit, Grid } from './grid.js';
import type { Heading } from './headings.js';
import { keyOf, type Line } from './lines.js';
import { type Habits, Roles } from './roles.js';
import { CONTINUED, END_OF_REPORT, PAGE_NUMBER } from './vocabulary.js';

/** What is known of one table when its columns have been found. */
export interface Outline {
  heading?: Heading;
  grid: Grid;
  habits: Habits;
}

export interface Aside {
  line: Line;
  /** It stands above column headings, or has the page number. */
  isAbove: boolean;
  /** Which line it is after a row, from 1, if nothing parts them. Otherwise 0. */
  follows: number;
}

export type Step<Table> =
  | { role: 'row' | 'wrap' | 'total'; table: Table; line: Line; fit: Fit }
  | { role: 'heading'; table: Table }
  | { role: 'asides'; table: Table | undefined; asides: Aside[] };

const MOST_WAITING = 40;
const MOST_ABOVE = 12;

/** For the lines of one page that are column headings, the table that they head. */
export function headingsOn<Table extends { heading?: Heading }>(
  tables: readonly Table[],
): (lines: readonly Line[]) => Map<Line, Table> {
  const known = tables.flatMap((table) => {
    const { main, lines = [] } = table.heading ?? {};
    return main ? [{ table, word: main.words[0]?.text, key: keyOf(main), keys: new Set(lines.map(keyOf)) }] : [];
  });
  return (lines) => {
    const found = new Map<Line, Table>();
    for (const [at, line] of lines.entries()) {
      const match = known.find(({ word, key }) => line.words[0]?.text === word && keyOf(line) === key);
      if (!match) continue;
      found.set(line, match.table);
      for (const direction of [-1, 1]) {
        for (let next = at + direction; lines[next] && match.keys.has(keyOf(lines[next] as Line)); next += direction) {
          found.set(lines[next] as Line, match.table);
        }
      }
    }
    return found;
  };
}

/** "Continued" and "End of report" say nothing that the table does not. */
export function isSignpost({ text }: Line): boolean {
  if (/\d/.test(text)) return false;
  return END_OF_REPORT.test(text.replaceAll(' ', '')) || !/[\p{L}\d]/u.test(text.replace(CONTINUED, ''));
}

/** Goes through a report and says what each line is. Asides come in batches, with the table whose rows they precede. */
export function* walk<Table extends Outline>(
  pages: Iterable<Line[]>,
  tables: readonly Table[],
  running: ReadonlySet<string>,
): Generator<Step<Table>> {
  const headingsOf = headingsOn(tables);
  const roles = new Map(tables.map((table) => [table, new Roles(table.grid, table.habits)]));
  let table = tables.find(({ heading }) => !heading);
  const firstWords = new Set<string | undefined>([...running].map((key) => key.split(' ')[0]));
  let waiting: Aside[] = [];
  let sinceRow = -1;
  function* flush(): Generator<Step<Table>> {
    if (waiting.length > 0) yield { role: 'asides', table, asides: waiting };
    waiting = [];
  }

  for (const lines of pages) {
    const headings = headingsOf(lines);
    const firstHeading = lines.findIndex((line) => headings.has(line));
    for (let at = 0; at < lines.length; at++) {
      const line = lines[at] as Line;
      const headed = headings.get(line);
      if (headed) {
        if (headings.has(lines[at - 1] as Line)) continue;
        const above = waiting.filter((aside) => aside.line.page === line.page && !aside.follows).slice(-MOST_ABOVE);
        for (const aside of above) aside.isAbove = true;
        if (headed !== table) {
          waiting = waiting.filter((aside) => !above.includes(aside));
          yield* flush();
          waiting = above;
        }
        table = headed;
        roles.get(table)?.passHeading();
        yield { role: 'heading', table };
        continue;
      }
      const own = table && roles.get(table);
      if (line.isRule) {
        own?.passRule();
        sinceRow = -1;
        continue;
      }
      const isRunning = firstWords.has(line.words[0]?.text) && running.has(keyOf(line));
      const isAtMargin = at < firstHeading && firstHeading <= MOST_ABOVE;
      const judged = isRunning || isSignpost(line) ? undefined : own?.of(line, isAtMargin);
      if (isRunning) own?.passMargin();
      const isStray =
        line.number === 1 &&
        firstHeading > 0 &&
        firstHeading <= 6 &&
        judged?.role !== 'total' &&
        !judged?.fit.values &&
        !own?.isRow(lines[1]);
      if (table && judged && judged.role !== 'aside' && !isStray) {
        if (waiting.length > 0) yield* flush();
        yield { role: judged.role, table, line, fit: judged.fit };
        sinceRow = judged.role === 'total' ? -1 : 0;
        continue;
      }
      const isAbove = isRunning || PAGE_NUMBER.test(line.text);
      sinceRow = sinceRow >= 0 && !line.afterBlank && !isAbove ? sinceRow + 1 : -1;
      waiting.push({ line, isAbove, follows: Math.max(0, sinceRow) });
      if (waiting.length >= MOST_WAITING) yield { role: 'asides', table, asides: waiting.splice(0, MOST_WAITING / 2) };
    }
  }
  yield* flush();
}
