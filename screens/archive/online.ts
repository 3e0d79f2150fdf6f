import { type IndexRow, indexValueList } from '../../engine/archive/online/details.js';
import { onlineHitList, onlineList } from '../../engine/archive/online/dspole.js';
import type { EntryRow } from '../../engine/archive/online/entry-list.js';
import { commandFor, storedSearches } from '../../engine/archive/online/stored-searches.js';
import { Definitions } from '../../engine/cl/definitions/definitions.js';
import { quote } from '../../engine/cl/syntax.js';
import { definitionScreenWith } from '../definition-options.js';
import { displayAtHit, pagesFound } from '../desk/found.js';
import type { ListScreen } from '../panels/list/list-screen.js';
import { listScreen, type Screen } from '../screen.js';
import { onFile } from '../spool/file-options.js';

export const onEntry =
  (name: string) =>
  ({ id }: { id: number }): string =>
    `${name} ID(${id})`;

export const OTHER_VIEWS = [
  ['file', 'id', 'formType', 'readClasses', 'changeClasses', 'title'],
  ['job', 'jobUser', 'jobNumber', 'file', 'number', 'queue'],
];

export const entriesScreen: ListScreen<EntryRow> = {
  options: {
    1: { label: 'Reprint', command: onFile('RPRSPLF'), prompt: true, offers: pagesFound },
    2: { label: 'Change', command: onEntry('CHGOLE'), prompt: true },
    3: { label: 'Legal hold', command: onEntry('HLDOLE'), prompt: true },
    4: { label: 'Delete', command: onEntry('DLTOLE') },
    5: { label: 'Display', command: displayAtHit },
    6: { label: 'Lift hold', command: onEntry('RLSOLE') },
    8: { label: 'Attributes', command: onEntry('DSPOLEA') },
    9: { label: 'Index', command: onEntry('DSPOLEIDX') },
    12: { label: 'Trail', command: onFile('DSPSPLTRL') },
    13: { label: 'Copy to PDF', command: (row) => `${onFile('CPYSPLF')(row)} WSCST(*PDF)`, prompt: true },
    14: { label: 'To Excel', command: onFile('CVTSPLXLS'), prompt: true },
    15: { label: 'Mail', command: onFile('EMLSPLE'), prompt: true, offers: pagesFound },
  },
  keys: [
    { key: 'F2', label: 'New search', command: () => '?DSPOLE' },
    { key: 'F6', label: 'Store search', command: ({ options }) => `?CRTSRCHSPEC ${options.about?.SEARCH ?? ''}` },
    { key: 'F14', label: 'Stored searches', command: () => 'WRKSRCHSPEC' },
  ],
};

const pagesOf = ({ page, lastPage }: IndexRow): Record<string, string> => ({ PAGERANGE: `${page} ${lastPage}` });

export const ONLINE_SCREENS: readonly Screen[] = [
  listScreen(onlineList, {
    ...entriesScreen,
    views: [['file', 'user', 'userData', 'pages', 'date', 'keptUntil', 'hold'], ...OTHER_VIEWS],
    whenWide: ['id', 'title'],
  }),
  listScreen(onlineHitList, {
    ...entriesScreen,
    views: [['file', 'user', 'userData', 'pages', 'date', 'page', 'hold'], ['file', 'page', 'line'], ...OTHER_VIEWS],
    whenWide: ['line'],
  }),
  listScreen(indexValueList, {
    options: {
      1: { label: 'Reprint', command: onEntry('RPRSPLF'), prompt: true, offers: pagesOf },
      5: { label: 'Display', command: (row) => `DSPSPLF ID(${row.id}) PAGE(${row.page}) FIND(${quote(row.value)})` },
      15: { label: 'Mail', command: onEntry('EMLSPLE'), prompt: true, offers: pagesOf },
    },
  }),
  definitionScreenWith(storedSearches, {
    1: {
      label: 'Search',
      help: 'Lists the entries that the stored search finds.',
      open({ name }, ui) {
        const { attributes } = ui.session.site.use(Definitions).require(storedSearches, name);
        return ui.run(`${commandFor(attributes)} SRCHSPEC(${name})`);
      },
    },
  }),
];
