import { commandName, type Definition } from '../engine/cl/definitions/definition.js';
import { DefinitionListView, type DefinitionRow } from '../engine/cl/definitions/views.js';
import { definitionOptions } from './general.js';
import { ListPanel } from './panels/list/list-panel.js';
import type { ListOption } from './panels/list/list-screen.js';
import type { Screen } from './screen.js';

/** The setup screen of one kind of definition, with options of its own beside the usual ones. */
export function definitionScreenWith(kind: Definition, more: Record<number, ListOption<DefinitionRow>>): Screen {
  return (view, ui) => {
    if (!(view instanceof DefinitionListView) || view.kind !== kind) return undefined;
    return new ListPanel(ui, view, {
      options: { ...definitionOptions(kind), ...more },
      keys: [{ key: 'F6', label: 'Create', command: () => `?${commandName(kind, 'create')}` }],
    }).show();
  };
}
