import { DetailsView } from '../../engine/cl/views/details.js';
import type { Fact } from '../../engine/cl/views/view.js';
import { information } from '../../engine/core/messages.js';
import { dotted, fit, printable } from '../../engine/core/text.js';
import { type CauseRow, causeList } from '../../engine/spool/desk/whysplf.js';
import { type Canvas, HEADING } from '../display/canvas.js';
import { listScreen, type Screen } from '../screen.js';
import type { Ending, Workstation } from '../workstation.js';

const FACT_COLUMNS = [
  { start: 2, labelWidth: 10 },
  { start: 30, labelWidth: 8 },
  { start: 55, labelWidth: 9 },
];

/** Two rows of three, right under the title. */
function drawFacts(canvas: Canvas, facts: readonly Fact[]): number {
  for (const [index, { label, value }] of facts.entries()) {
    const { start, labelWidth } = FACT_COLUMNS[index % FACT_COLUMNS.length] ?? { start: 2, labelWidth: 10 };
    const row = 2 + Math.floor(index / FACT_COLUMNS.length);
    const after = canvas.put(row, start, `${dotted(label, labelWidth)} :   `);
    canvas.put(row, after, fit(printable(value), 11), HEADING);
  }
  return 5;
}

function fix({ fix: command, advice }: CauseRow, ui: Workstation): Promise<Ending> | Ending {
  if (command) return ui.run(command);
  ui.tell(information('GBR2540', `No command clears this. ${advice}`));
  return 'done';
}

function details(row: CauseRow, ui: Workstation): Promise<Ending> {
  const facts = [
    { label: 'Cause', value: row.cause },
    { label: 'Details', value: row.details },
    { label: 'Fix', value: row.fix ?? '' },
    { label: 'What to do', value: row.advice },
  ].filter(({ value }) => value);
  return ui.open(new DetailsView('Details of Cause', () => ({ facts, row })));
}

export const causesScreen: Screen = listScreen(causeList, {
  drawFacts,
  wraps: true,
  options: {
    1: { label: 'Fix', help: 'Runs the command that clears the cause.', open: fix },
    5: { label: 'Details', help: 'Says more about the cause, and what to do.', open: details },
  },
  keys: [
    {
      key: 'F14',
      label: 'Move to another printer',
      command: ({ options }) => `?MOVSPLF ${options.about?.FILE}`,
      isFixed: true,
    },
    {
      key: 'F19',
      label: 'Move all its files',
      command: ({ options }) => `?MOVOUTQ OUTQ(${options.about?.OUTQ})`,
      isFixed: true,
    },
  ],
});
