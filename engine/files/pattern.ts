/** Whether a file's name fits a pattern in which * is any text and ? any character. Case is ignored. */
export function matchesPattern(pattern: string, name: string): boolean {
  const [wanted, given] = [[...pattern.toLowerCase()], [...name.toLowerCase()]];
  // For each length of the name's start, whether the pattern so far covers it.
  let covered = [true, ...given.map(() => false)];
  for (const symbol of wanted) {
    const first = covered.indexOf(true);
    if (first < 0) return false;
    const before = covered;
    covered = before.map((_, length) =>
      symbol === '*' ? length >= first : before[length - 1] === true && [given[length - 1], '?'].includes(symbol),
    );
  }
  return covered.at(-1) === true;
}
