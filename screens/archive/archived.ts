import { type ArchivedRow, archivedHitList, archivedList } from '../../engine/archive/media/entry-list.js';
import type { ListOption, ListScreen } from '../panels/list/list-screen.js';
import { listScreen, type Screen } from '../screen.js';
import { entriesScreen, OTHER_VIEWS, onEntry } from './online.js';

/** Reprint, display, trail, PDF, Excel and mail work as they do online. */
const AS_ONLINE = ['1', '5', '12', '13', '14', '15'];
const shared: [string, ListOption<ArchivedRow>][] = Object.entries(entriesScreen.options);

const archivedScreen: ListScreen<ArchivedRow> = {
  options: {
    ...Object.fromEntries(shared.filter(([option]) => AS_ONLINE.includes(option))),
    3: { label: 'Legal hold', command: onEntry('HLDARCE'), prompt: true },
    6: { label: 'Lift hold', command: onEntry('RLSARCE') },
    7: { label: 'Put online', command: onEntry('RSTARCE') },
  },
  keys: [
    { key: 'F2', label: 'New search', command: ({ options }) => `?${options.about?.COMMAND}` },
    ...(entriesScreen.keys?.filter(({ key }) => key !== 'F2') ?? []),
  ],
  whenWide: ['volume', 'id', 'archive'],
};

const LATER_VIEWS = [['file', 'date', 'volume', 'archive'], ...OTHER_VIEWS];

export const ARCHIVED_SCREENS: readonly Screen[] = [
  listScreen(archivedList, {
    ...archivedScreen,
    views: [['file', 'user', 'userData', 'pages', 'date', 'keptUntil', 'hold'], ...LATER_VIEWS],
  }),
  listScreen(archivedHitList, {
    ...archivedScreen,
    views: [['file', 'user', 'userData', 'pages', 'date', 'page', 'hold'], ...LATER_VIEWS],
  }),
];
