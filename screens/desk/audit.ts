import { DetailsView } from '../../engine/cl/views/details.js';
import { type AuditRow, auditList } from '../../engine/security/audit/audit-list.js';
import { trailList } from '../../engine/spool/desk/dspspltrl.js';
import { ALERT, type Style } from '../display/canvas.js';
import type { ListScreen } from '../panels/list/list-screen.js';
import { listScreen, type Screen } from '../screen.js';
import type { Ending, Workstation } from '../workstation.js';

function showEntry(row: AuditRow, ui: Workstation): Promise<Ending> {
  const facts = Object.values(auditList.columns).map(({ heading, help, value }) => ({
    label: heading,
    value: String(value(row)),
    help,
  }));
  return ui.open(new DetailsView('Display Audit Entry', () => ({ facts, row })));
}

const entries: ListScreen<AuditRow> = {
  views: [
    ['date', 'time', 'user', 'action', 'detail'],
    ['action', 'detail'],
    ['date', 'time', 'user', 'action', 'fileId', 'origin'],
  ],
  options: { 5: { label: 'Details', help: 'Shows the whole entry.', open: showEntry } },
  style: ({ action }, column): Style | undefined =>
    column === 'action' && ['refused', 'denied'].includes(action) ? ALERT : undefined,
};

export const trailScreen: Screen = listScreen(trailList, entries);

export const auditScreen: Screen = listScreen(auditList, {
  ...entries,
  keys: [{ key: 'F2', label: 'Search', command: () => '?DSPAUDLOG' }],
});
