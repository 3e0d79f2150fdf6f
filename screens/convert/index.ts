import { DefinitionListView, type DefinitionRow } from '../../engine/cl/definitions/views.js';
import { quote } from '../../engine/cl/syntax.js';
import { RulesDraft } from '../../engine/convert/rules/edtrulgrp.js';
import { rulesGroups } from '../../engine/convert/rules/groups.js';
import { type RuleRow, ruleList } from '../../engine/convert/rules/wrkrul.js';
import { TableView } from '../../engine/convert/tables/dspspltbl.js';
import { ListPanel } from '../panels/list/list-panel.js';
import { listScreen, type Screen, screenFor } from '../screen.js';

const drawingScreen = screenFor(RulesDraft, async (view, ui) => {
  const { RulesPanel } = await import('./rules-panel.js');
  return new RulesPanel(ui, view).show();
});

const onGroup = (command: string) => (row: DefinitionRow) => `${command} RULGRP(${row.name})`;

const groupsScreen: Screen = (view, ui) => {
  if (!(view instanceof DefinitionListView) || view.kind !== rulesGroups) return undefined;
  return new ListPanel(ui, view, {
    options: {
      2: { label: 'Change', command: onGroup('CHGRULGRP'), prompt: true },
      3: { label: 'Copy', command: onGroup('CPYRULGRP'), prompt: true },
      4: { label: 'Delete', command: onGroup('DLTRULGRP') },
      5: { label: 'Display', command: onGroup('DSPRULGRP') },
      8: { label: 'Draw on a report', command: onGroup('EDTRULGRP'), prompt: true },
      12: { label: 'Rules', command: onGroup('WRKRUL') },
    },
    keys: [{ key: 'F6', label: 'Create', command: () => '?CRTRULGRP' }],
  }).show();
};

function onRule(verb: string): (row: RuleRow) => string {
  return ({ kind, group, record, description }) =>
    kind === 'record'
      ? `${verb}RECRUL RULGRP(${group}) RECORD(${record})`
      : `${verb}DTARUL RULGRP(${group}) DESC(${quote(description)}) RECORD(${record})`;
}

const rulesScreen = listScreen(ruleList, {
  options: {
    2: { label: 'Change', command: onRule('CHG'), prompt: true },
    4: { label: 'Remove', command: onRule('RMV') },
  },
  keys: [
    { key: 'F6', label: 'Add record', command: ({ options }) => `?ADDRECRUL RULGRP(${options.about?.RULGRP})` },
    { key: 'F7', label: 'Add field', command: ({ options }) => `?ADDDTARUL RULGRP(${options.about?.RULGRP})` },
    { key: 'F8', label: 'Draw', command: ({ options }) => `?EDTRULGRP RULGRP(${options.about?.RULGRP})` },
  ],
});

/** A report's table is wider than a screen, so F11 steps through its columns. */
const tableScreen = screenFor(TableView, (view, ui) => {
  const views: string[][] = [];
  let room = 0;
  for (const [id, { heading, width }] of Object.entries(view.type.columns)) {
    const needed = Math.max(width, heading.length) + 2;
    if (needed > room) {
      views.push([]);
      room = ui.display.size.columns - 6;
    }
    views.at(-1)?.push(id);
    room -= needed;
  }
  return new ListPanel(ui, view, { options: {}, views }).show();
});

/** These come before the viewer's and the general screens, whose views they extend. */
export const CONVERT_SCREENS: readonly Screen[] = [drawingScreen, groupsScreen, rulesScreen, tableScreen];
