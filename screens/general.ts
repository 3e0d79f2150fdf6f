// The screens that serve any subject.
import { type Action, commandName, type Definition } from '../engine/cl/definitions/definition.js';
import { DefinitionListView, type DefinitionRow } from '../engine/cl/definitions/views.js';
import { commandList } from '../engine/cl/sltcmd.js';
import { DetailsView } from '../engine/cl/views/details.js';
import { ListView } from '../engine/cl/views/list.js';
import { formatQualified } from '../engine/core/names.js';
import { detailsPanel } from './panels/details-panel.js';
import { ListPanel } from './panels/list/list-panel.js';
import type { ListOption } from './panels/list/list-screen.js';
import { listScreen, type Screen, screenFor } from './screen.js';

const DEFINITION_OPTIONS: [option: number, action: Action, label: string][] = [
  [2, 'change', 'Change'],
  [3, 'copy', 'Copy'],
  [4, 'delete', 'Delete'],
  [5, 'display', 'Display'],
];

export function definitionOptions(kind: Definition): Record<number, ListOption<DefinitionRow>> {
  const options: Record<number, ListOption<DefinitionRow>> = {};
  for (const [option, action, label] of DEFINITION_OPTIONS) {
    const name = commandName(kind, action);
    const command = (row: DefinitionRow): string => `${name} ${kind.keyword}(${formatQualified(row)})`;
    if (name) options[option] = { label, command, prompt: action === 'change' || action === 'copy' };
  }
  return options;
}

/** The setup screen of every kind of definition. */
export const definitionsScreen: Screen = screenFor(DefinitionListView, (view, ui) => {
  const { kind } = view;
  const options = definitionOptions(kind);
  const create = commandName(kind, 'create');
  return new ListPanel(ui, view, {
    options,
    keys: create ? [{ key: 'F6', label: 'Create', command: () => `?${create}` }] : [],
  }).show();
});

export const commandsScreen: Screen = listScreen(commandList, {
  options: {
    1: {
      label: 'Select',
      help: "Asks for the command's parameters, and then runs it.",
      open: (row, ui) => ui.run(row.command, { prompt: true, remember: true }),
    },
  },
});

export const detailsScreen: Screen = screenFor(DetailsView, (view, ui) => detailsPanel(ui, view).show());

/** A list that has no screen of its own is shown with all its columns and no options. */
export const plainListScreen: Screen = (view, ui) =>
  view instanceof ListView ? new ListPanel(ui, view, { options: {} }).show() : undefined;
