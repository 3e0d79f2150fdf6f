import { findColumns } from './columns.js';
import { Grid } from './grid.js';
import type { Heading } from './headings.js';
import { indentOf, type Line, phrasesOf } from './lines.js';
import type { Habits } from './roles.js';
import { commonestShape, couldBeRow, hasLabel, withoutTotals } from './shapes.js';
import { share } from './statistics.js';
import { namesTotal } from './vocabulary.js';
import type { Outline } from './walk.js';

const MOST_LINES_BEFORE_ROWS = 10;

/** Leaves out the lines that stand between rules, as totals do, unless most lines do. */
function withoutRuledOff(rows: readonly Line[], body: readonly Line[]): readonly Line[] {
  const underRule = new Set(
    body.filter((_, at) => body[at - 1]?.isRule && at > 1 && !namesTotal(body[at - 2]?.text ?? '')),
  );
  const plain = rows.filter((row) => !underRule.has(row));
  return plain.length >= rows.length * 0.6 ? plain : rows;
}

/** Lines of prose can line up by chance. A table's rows start right under its headings, and keep to straight edges. */
function isTable(
  { columns }: Grid,
  rows: readonly Line[],
  heading: Heading | undefined,
  close: readonly Line[],
): boolean {
  const members = new Set(rows);
  const lead = close.filter(({ isRule }) => !isRule).findIndex((line) => members.has(line));
  const filled = columns.filter(({ kind }) => kind !== 'empty');
  const hasFigures = filled.some(({ kind }) => kind === 'measure' || kind === 'date');
  if (filled.length < 2 || (heading && lead > (hasFigures ? MOST_LINES_BEFORE_ROWS : 3))) return false;
  const isUnderlined = heading?.lines.at(-1)?.isRule === true;
  const isSpaced = (line: Line): boolean => phrasesOf(line.words).length > 1;
  const isProse = ({ words }: Line): boolean => phrasesOf(words).some((phrase) => phrase.words.length > 7);
  if (share(rows, isProse) > 0.5 && !hasFigures && !isUnderlined) return false;
  const hasSpacedHeading = heading !== undefined && isSpaced(heading.main);
  if (rows.length < 3 && !isUnderlined && !hasSpacedHeading) return false;
  return (
    hasFigures || isUnderlined || (share(rows, isSpaced) >= 0.8 && (hasSpacedHeading || !heading) && rows.length > 1)
  );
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
    return fits && values === 0 && isRight.filter(Boolean).length > 1 && !namesTotal(line.text);
  });
  const isSetOff = (line: Line): boolean => {
    const before = body[body.indexOf(line) - 1];
    return line.afterBlank || !before || before.isRule || namesTotal(before.text) || opening.includes(line);
  };
  const opensGroups = bare.some((line) => opening.includes(line)) && share(bare, isSetOff) >= 0.6;
  return {
    hasBareGroups: grid.hasValues && opensGroups && (bare.length > 1 || texts.some(({ text }) => namesTotal(text))),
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
  if (!isTable(grid, rows, heading, close)) return undefined;
  return { heading, grid, habits: habitsOf(grid, body, rows) };
}
