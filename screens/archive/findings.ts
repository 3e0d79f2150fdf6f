import { findingList } from '../../engine/archive/check/commands.js';
import type { FindingRow } from '../../engine/archive/check/findings.js';
import { DetailsView } from '../../engine/cl/views/details.js';
import { ALERT } from '../display/canvas.js';
import { listScreen, type Screen } from '../screen.js';

function details(row: FindingRow): DetailsView {
  const facts = [
    { label: 'Check', value: row.check },
    { label: 'Object', value: row.object },
    { label: 'Problem', value: row.problem },
    { label: 'State', value: row.state },
    { label: 'What to do', value: row.remedy },
  ].filter(({ value }) => value);
  return new DetailsView('Details of Fault', () => ({ facts, row }));
}

export const findingsScreen: Screen = listScreen(findingList, {
  views: [
    { state: 7, fault: 17 },
    { state: 7, remedy: 17 },
  ],
  wraps: true,
  options: { 5: { label: 'Details', help: 'Shows the whole finding.', open: (row, ui) => ui.open(details(row)) } },
  keys: [{ key: 'F6', label: 'Check again', command: () => '?RCTSPORQ' }],
  style: (row, column) => (column === 'state' && row.state === 'DAMAGED' ? ALERT : undefined),
});
