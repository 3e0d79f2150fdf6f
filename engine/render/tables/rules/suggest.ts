// Writes down as rules what automatic detection found, as a start for drawing a rules group.
import { sliceColumns, widthOf } from '../../../core/text.js';
import type { AsideKind } from '../detect/asides.js';
import { learnLayout, sampleOf, type TableLayout } from '../detect/layout.js';
import { blanked, type Line, type Span } from '../detect/lines.js';
import { best, usual } from '../detect/statistics.js';
import { CONTINUED } from '../detect/vocabulary.js';
import { distinct } from '../table.js';
import { matches } from './matching.js';
import { type DataRule, MOST_LEVELS, type RecordRule, type RulesGroup } from './rules.js';

type Test = Pick<RecordRule, 'from' | 'to' | 'match'>;

const MOST_TRIED = 400;

/** The test that tells these lines from all the others with the fewest mistakes. */
function testFor(own: readonly Line[], all: readonly Line[]): Test {
  const members = new Set(own);
  const models = own.slice(0, 3);
  const tests = models.flatMap(({ words }) =>
    words.flatMap(({ start, end, text, kind, edge }): Test[] => {
      const place = { from: start + 1, to: end };
      if (kind === 'date') return [{ ...place, match: '*DATE' }];
      if (kind === 'text')
        return [
          { ...place, match: text },
          { from: end, to: end, match: '*NUMERIC' },
        ];
      return [
        { ...place, match: '*NUMERIC' },
        { from: edge, to: edge, match: '*NUMERIC' },
        { ...place, match: '*NUMEDIT' },
      ];
    }),
  );
  const last = models.flatMap(({ words }) =>
    words.map(({ start }) => ({ from: start + 1, to: start + 1, match: '*NONBLANK' })),
  );
  const tried = all.slice(0, MOST_TRIED);
  const found = best(
    [...tests, ...last],
    (test) => tried.filter((line) => matches(test, line.text) === members.has(line)).length,
  );
  return found ?? { from: 1, to: 1, match: '*NONBLANK' };
}

/** Gives each column the gutter on the side to which its values grow. */
function widened(spans: readonly Span[], growsRight: (index: number) => boolean): { from: number; to: number }[] {
  const cuts = spans.map((span, index) => {
    const next = spans[index + 1];
    if (!next) return span.end + (growsRight(index) ? 20 : 2);
    return growsRight(index) && growsRight(index + 1)
      ? next.start
      : Math.min(next.start, span.end + (growsRight(index) ? Math.ceil((next.start - span.end) / 2) : 2));
  });
  return spans.map(({ start }, index) => ({
    from: (growsRight(index) ? Math.max(start, cuts[index - 1] ?? 0) : (cuts[index - 1] ?? 0)) + 1,
    to: cuts[index] ?? start + 1,
  }));
}

/** Where a labelled line's values are, judged by where they were seen. */
function spansOf(kind: AsideKind): Span[] {
  return kind.names.map((_, index) => {
    const places = kind.lines.flatMap((line) => {
      const values = kind.read(line);
      const before = values.slice(0, index).reduce((at, value) => line.text.indexOf(value, at) + value.length, 0);
      const value = values[index] ?? '';
      const at = value ? line.text.indexOf(value, before) : -1;
      const start = widthOf(line.text.slice(0, at));
      return at < 0 ? [] : [{ start, end: start + widthOf(value), line }];
    });
    const start =
      usual(
        places.map((place) => place.start),
        0,
      ) ?? 0;
    let end = Math.max(start + 1, ...places.map((place) => place.end));
    const limit = end + 20;
    while (
      end < limit &&
      places.every(({ line }) => sliceColumns(line.text.replace(CONTINUED, blanked), end, end + 2).trim() === '')
    )
      end++;
    return { start, end };
  });
}

function dataOf(
  record: string,
  names: readonly string[],
  places: readonly { from: number; to: number }[],
  line = 0,
): DataRule[] {
  return places.map((place, index) => ({
    record,
    description: names[index]?.slice(0, 46) || `Column ${index + 1}`,
    ...place,
    line,
  }));
}

function asidePlaces(kind: AsideKind): { from: number; to: number }[] {
  const spans = kind.spans ?? spansOf(kind);
  return spans.map(({ start, end }) => ({ from: start + 1, to: Math.min(end, start + 80) }));
}

function rulesOf({ grid, asides, rows }: TableLayout, all: readonly Line[]): RulesGroup {
  const rules: RulesGroup = { records: [], data: [] };
  const groups = asides.kinds.filter(({ use }) => use === 'group').slice(1 - MOST_LEVELS);
  let parent: string | undefined;
  for (const [index, kind] of groups.entries()) {
    const name = `GROUP${index + 1}`;
    rules.records.push({ name, description: kind.names[0] || 'Group', ...testFor(kind.lines, all), parent });
    rules.data.push(...dataOf(name, kind.names, asidePlaces(kind)));
    parent = name;
  }
  rules.records.push({ name: 'DETAIL', description: 'Detail', ...testFor(rows, all), parent });
  const lent = new Set(asides.kinds.flatMap(({ names, spans }) => (spans ? names : [])));
  const columns = grid.columns.filter(({ kind, name }) => kind !== 'empty' || !lent.has(name));
  const places = widened(columns, (index) => columns[index]?.kind !== 'measure');
  rules.data.push(
    ...dataOf(
      'DETAIL',
      columns.map(({ name }) => name),
      places,
    ),
  );
  for (const [index, kind] of asides.kinds.filter(({ key }) => key.startsWith('sequel')).entries()) {
    rules.data.push(...dataOf('DETAIL', kind.names, asidePlaces(kind), index + 1));
  }
  const names = distinct(rules.data.map(({ description }) => description));
  return { ...rules, data: rules.data.map((field, index) => ({ ...field, description: names[index] ?? '' })) };
}

/** Rules for the largest table of these pages. There are none if no table is found. */
export function suggestRules(pages: readonly string[][]): RulesGroup {
  const sample = sampleOf(pages, pages.length);
  const table = best(learnLayout(sample).tables, ({ rows, grid }) => rows.length * grid.columns.length);
  return table && table.rows.length > 0 ? rulesOf(table, sample.flat()) : { records: [], data: [] };
}
