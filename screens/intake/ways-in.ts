import { type WayInRow, wayInList } from '../../engine/intake/wrklsn.js';
import { listScreen, type Screen } from '../screen.js';

/** The type of each kind of way in is also the end of its commands' names. */
const commandFor =
  (verb: string) =>
  ({ type, name }: WayInRow): string =>
    `${verb}${type.slice(1)} ${type.slice(1)}(${name})`;

export const waysInScreen: Screen = listScreen(wayInList, {
  options: {
    2: { label: 'Change', command: commandFor('CHG'), prompt: true },
    5: { label: 'Display', command: commandFor('DSP') },
  },
  keys: [
    { key: 'F6', label: 'Raw ports', command: () => 'WRKRAWPORT' },
    { key: 'F7', label: 'Watched folders', command: () => 'WRKWCHFLR' },
  ],
});
