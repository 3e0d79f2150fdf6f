import type { ListType } from '../engine/cl/views/list.js';
import { ListView } from '../engine/cl/views/list.js';
import type { View } from '../engine/cl/views/view.js';
import { ListPanel } from './panels/list/list-panel.js';
import type { ListScreen } from './panels/list/list-screen.js';
import type { Ending, Workstation } from './workstation.js';

/** Shows a view if it is of the kind that the screen is for, and otherwise returns nothing. */
export type Screen = (view: View, ui: Workstation) => Promise<Ending> | undefined;

export function listScreen<Row extends object>(type: ListType<Row>, declared: ListScreen<NoInfer<Row>>): Screen {
  return (view, ui) =>
    view instanceof ListView && view.type === type ? new ListPanel<Row>(ui, view, declared).show() : undefined;
}

export function screenFor<Shown extends View>(
  kind: new (...args: never[]) => Shown,
  show: (view: Shown, ui: Workstation) => Promise<Ending>,
): Screen {
  return (view, ui) => (view instanceof kind ? show(view, ui) : undefined);
}
