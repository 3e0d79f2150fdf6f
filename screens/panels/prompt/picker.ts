import { Definitions } from '../../../engine/cl/definitions/definitions.js';
import { visibleObjects } from '../../../engine/cl/definitions/views.js';
import { arrayRows } from '../../../engine/cl/views/array-rows.js';
import { type ListType, ListView } from '../../../engine/cl/views/list.js';
import type { Workstation } from '../../workstation.js';
import { ListPanel } from '../list/list-panel.js';

export interface Choice {
  value: string;
  library: string;
  text: string;
}

const choices: ListType<Choice> = {
  title: 'Select Value',
  id: ({ value, library }) => `${value} ${library}`,
  columns: {
    value: { heading: 'Value', width: 16, help: 'What goes into the field.', value: (row) => row.value },
    library: { heading: 'Library', width: 10, help: 'The library that holds it.', value: (row) => row.library },
    text: { heading: 'Text', width: 40, help: 'What it is.', value: (row) => row.text },
  },
};

/** The objects of a type that the user may see, then the special values. */
export function choicesFor({ session }: Workstation, type: string | undefined, special: readonly string[]): Choice[] {
  const kind = type ? session.site.use(Definitions).kindOf(type) : undefined;
  const objects = kind ? visibleObjects(kind, { library: '*ALL', name: '*ALL' }, session) : [];
  return [
    ...objects.map(({ name, library, attributes }) => ({ value: name, library, text: String(attributes.TEXT ?? '') })),
    ...special.map((value) => ({ value, library: '', text: '' })),
  ];
}

export async function pick(ui: Workstation, label: string, offered: Choice[]): Promise<Choice | undefined> {
  let picked: Choice | undefined;
  const rows = arrayRows(
    choices,
    () => offered,
    (row) => [offered.indexOf(row)],
  );
  const view = new ListView(choices, rows, {
    title: `Select a Value for ${label}`,
    empty: 'There is nothing to choose from.',
  });
  const select = (row: Choice): 'done' => {
    picked = row;
    return 'done';
  };
  const views = [
    offered.some(({ library }) => library)
      ? ['value', 'library', 'text']
      : offered.some(({ text }) => text)
        ? ['value', 'text']
        : ['value'],
  ];
  await new ListPanel(ui, view, {
    isPicker: true,
    views,
    options: { 1: { label: 'Select', help: 'Puts the value in the field.', open: select } },
  }).show();
  return picked;
}
