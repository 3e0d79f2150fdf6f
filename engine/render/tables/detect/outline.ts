import { findColumns } from './columns.js';
import { Grid } from './grid.js';
import type { Heading } from './headings.js';
import { indentOf, type Line } from './lines.js';
import type { Habits } from './roles.js';
import { commonestShape, couldBeRow, hasLabel, withoutTotals } from './shapes.js';
import { share } from './statistics.js';
import { TOTAL } from './vocabulary.js';
import type { Outline } from './walk.js';

/** Leaves out the lines that stand between rules, as totals do, unless most lines do. */
function withoutRuledOff(rows: readonly Line[], body: readonly Line[]): readonly Line[] {
  const underRule = new Set(
    body.filter((_, at) => body[at - 1]?.isRule && at > 1 && !TOTAL.test(body[at - 2]?.text ?? '')),
  );
  const plain = rows.filter((row) => !underRule.has(row));
  return plain.length >= rows.length * 0.6 ? plain : rows;
}

function habitsOf(grid: Grid, body: readonly Line[], rows: readonly Line[]): Habits {
  const members = new Set(rows);
  const texts = body.filter(({ isRule }) => !isRule);
  const hasValues = (line: Line): boolean => {
    const { fits, values } = grid.fit(line);
    return fits && values > 0;
  };
  const opening = texts.slice(
    0,
    Math.max(
      0,
      texts.findIndex((line) => members.has(line) || hasValues(line)),
    ),
  );
  const bare = texts.filter((line) => {
    const { fits, values, isRight } = grid.fit(line);
    return fits && values === 0 && isRight.filter(Boolean).length > 1 && !TOTAL.test(line.text);
  });
  const isSetOff = (line: Line): boolean => {
    const before = body[body.indexOf(line) - 1];
    return line.afterBlank || !before || before.isRule || TOTAL.test(before.text) || opening.includes(line);
  };
  const opensGroups = bare.some((line) => opening.includes(line)) && share(bare, isSetOff) >= 0.6;
  return {
    hasBareGroups: grid.hasValues && opensGroups && (bare.length > 1 || texts.some(({ text }) => TOTAL.test(text))),
    groupIndents: new Set(opening.filter((line) => !hasLabel(line) && !bare.includes(line)).map(indentOf)),
    isRuled: body.filter((line, at) => members.has(line) && body[at - 1]?.isRule).length > rows.length * 0.6,
  };
}

/**
 * Finds one table's columns. `body` is every line under its headings, and `close` those on the same pages as them,
 * which are surely its own. `names` is the part of the headings that is about the rows.
 */
export function outlineOf(
  heading: Heading | undefined,
  body: readonly Line[],
  close: readonly Line[],
  names: readonly Line[] = heading?.lines ?? [],
): Outline | undefined {
  const gridOf = (rows: readonly Line[]): Grid => new Grid(findColumns(rows, names), rows);
  const plain = (rows: readonly Line[]): readonly Line[] => withoutRuledOff(withoutTotals(rows), body);
  const shape = plain(commonestShape(close));
  if (shape.length === 0) return undefined;
  const draft = gridOf(shape);
  if (draft.columns.length < 2) return undefined;
  // Rows with many blank cells are unlike the rest, but fit the columns, and may show more of them.
  const members = new Set(shape);
  const fitting = body.filter((line) => {
    if (members.has(line) || !couldBeRow(line) || hasLabel(line)) return members.has(line);
    const { fits, values, crosses } = draft.fit(line);
    return fits && !crosses && (values > 0 || !draft.hasValues);
  });
  const rows = plain(fitting);
  const grid = gridOf(rows);
  return { heading, grid, habits: habitsOf(grid, body, rows) };
}
