import { param } from '../../../engine/cl/param.js';
import * as type from '../../../engine/cl/types.js';
import type { Arrangement, Key } from '../../../engine/cl/views/list.js';
import { Failure } from '../../../engine/core/messages.js';
import type { Workstation } from '../../workstation.js';
import type { PlacedColumn } from './list-screen.js';

const LIST_ORDER = '*LIST';

const labelOf = ({ heading }: { heading: string }): string => heading.replace('\n', ' ');
const nameOf = (column: { heading: string }): string =>
  labelOf(column)
    .toUpperCase()
    .replace(/[^A-Z0-9]+/g, '');

/** Asks how to sort, filter and position a list. Returns nothing if the user backs out. */
export async function askArrangement<Row>(
  ui: Workstation,
  columns: readonly PlacedColumn<Row>[],
  { sort, filters = {} }: Arrangement,
): Promise<{ arrangement: Arrangement; position: Key | undefined } | undefined> {
  const text = type.text(60, { keepsCase: true });
  const filterParams = columns.map((column) => {
    const help =
      'Shows only rows that hold this text in the column, or that start with it if it ends in *. Letter case does not matter.';
    return [`ONLY${nameOf(column)}`, param(text, { prompt: `Only where ${labelOf(column)} has`, help })] as const;
  });
  const params = {
    POSITION: param(text, {
      prompt: 'Position to',
      help: 'Starts the list at this value of the sort column, or of the first column.',
    }),
    SORT: param(type.choice(LIST_ORDER, ...columns.map(nameOf)), {
      prompt: 'Sort by',
      help: "A column, or *LIST for the list's own order. F16 on the list sorts by the column under the cursor.",
      default: LIST_ORDER,
    }),
    ORDER: param(type.choice('*ASCEND', '*DESCEND'), {
      prompt: 'Order',
      help: 'Smallest first, or largest first.',
      default: '*ASCEND',
    }),
    ...Object.fromEntries(filterParams),
  };
  const sorted = columns.find(({ id }) => id === sort?.column);
  const values = {
    SORT: sorted && nameOf(sorted),
    ORDER: sort?.descending ? ('*DESCEND' as const) : undefined,
    ...Object.fromEntries(columns.map((column) => [`ONLY${nameOf(column)}`, filters[column.id]])),
  };
  const answers = await ui.ask({
    title: 'Sort, Filter and Position',
    help: 'Changes how this list is shown, until you leave it.',
    params,
    values,
    check({ SORT, ORDER, POSITION }) {
      if (SORT !== LIST_ORDER || ORDER === '*ASCEND' || POSITION) return;
      throw new Failure('GBR1010', '*DESCEND needs a column to sort by.', {
        cause: "A list's own order has one direction.",
        remedy: 'Name a column.',
        keyword: 'SORT',
      });
    },
  });
  if (!answers) return undefined;
  const { POSITION, SORT, ORDER } = answers;
  const by = columns.find((column) => nameOf(column) === SORT) ?? (POSITION ? columns[0] : undefined);
  const wanted = columns.map((column) => [
    column.id,
    (answers as Record<string, string | undefined>)[`ONLY${nameOf(column)}`],
  ]);
  return {
    arrangement: {
      sort: by && { column: by.id, descending: ORDER === '*DESCEND' },
      filters: Object.fromEntries(wanted.filter(([, value]) => value)),
    },
    position: POSITION ? [by?.align === 'right' && /^\d+$/.test(POSITION) ? Number(POSITION) : POSITION] : undefined,
  };
}
