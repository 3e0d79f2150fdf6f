import { setList } from '../../engine/archive/sets/set-commands.js';
import { volumes } from '../../engine/files/volumes/definition.js';
import { definitionScreenWith } from '../definition-options.js';
import { listScreen, type Screen } from '../screen.js';

export const SAVE_SET_SCREENS: readonly Screen[] = [
  definitionScreenWith(volumes, {
    8: { label: 'Save sets', command: ({ name }) => `WRKSAVSET VOL(${name})` },
    9: { label: 'Check', command: ({ name }) => `CHKVOL VOL(${name})` },
    10: { label: 'Rebuild catalog', command: ({ name }) => `RBLDCAT VOL(${name})` },
  }),
  listScreen(setList, {
    views: [
      ['id', 'volume', 'purpose', 'created', 'files', 'objects'],
      ['id', 'label', 'by', 'expires', 'size'],
      ['id', 'path'],
    ],
    whenWide: ['size', 'expires', 'label'],
    options: {
      4: { label: 'Delete', command: ({ id }) => `DLTSAVSET SET(${id})` },
      9: { label: 'Verify', command: ({ id }) => `VFYSAVSET SET(${id})` },
    },
  }),
];
