/** The share of the items that pass, which is 0 when there are none. */
export function share<Item>(items: readonly Item[], passes: (item: Item, index: number) => unknown): number {
  return items.length > 0 ? items.filter(passes).length / items.length : 0;
}

export function tally<Value>(values: Iterable<Value>): Map<Value, number> {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** The first of the items that score highest. */
export function best<Item>(items: Iterable<Item>, scoreOf: (item: Item) => number): Item | undefined {
  let winner: Item | undefined;
  let highest = Number.NEGATIVE_INFINITY;
  for (const item of items) {
    const score = scoreOf(item);
    if (score > highest) [winner, highest] = [item, score];
  }
  return winner;
}

/** The value that at least that share of the values have, if there is one. */
export function usual<Value>(values: readonly Value[], least: number): Value | undefined {
  const [value, count = 0] = best(tally(values), ([, times]) => times) ?? [];
  return count >= values.length * least ? value : undefined;
}
