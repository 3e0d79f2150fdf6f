import type { Cell, Key, ListType, RowSource } from './list.js';

function compareCells(a: Cell, b: Cell): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  const [first, second] = [String(a).toUpperCase(), String(b).toUpperCase()];
  return first < second ? -1 : Number(first > second);
}

export function compareKeys(a: Key, b: Key): number {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const order = compareCells(a[index] ?? '', b[index] ?? '');
    if (order !== 0) return order;
  }
  return 0;
}

export function matchesFilter(filter: string, value: Cell): boolean {
  const [wanted, text] = [filter.toUpperCase(), String(value).toUpperCase()];
  return wanted.endsWith('*') ? text.startsWith(wanted.slice(0, -1)) : text.includes(wanted);
}

/** The rows of a list that is short enough to hold in memory. Its own order is by `order`, or else by id. */
export function arrayRows<Row>(type: ListType<Row>, all: () => Row[], order?: (row: Row) => Key): RowSource<Row> {
  const cell = (row: Row, column: string): Cell => type.columns[column]?.value(row) ?? '';
  return ({ sort, filters = {}, from, backward = false, limit }) => {
    const direction = backward === (sort?.descending ?? false) ? 1 : -1;
    const keyOf = (row: Row): Key => [...(sort ? [cell(row, sort.column)] : (order?.(row) ?? [])), type.id(row)];
    const isAhead = (key: Key): boolean =>
      !from || direction * compareKeys(key, from.key) >= (from.inclusive ? 0 : Number.MIN_VALUE);
    return all()
      .filter((row) => Object.entries(filters).every(([column, filter]) => matchesFilter(filter, cell(row, column))))
      .map((row) => ({ key: keyOf(row), row }))
      .filter(({ key }) => isAhead(key))
      .sort((a, b) => direction * compareKeys(a.key, b.key))
      .slice(0, limit);
  };
}
