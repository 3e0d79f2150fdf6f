import { quote } from '../../engine/cl/syntax.js';
import { binList } from '../../engine/spool/desk/bin/wrkrprbin.js';
import { type FoundRow, foundList } from '../../engine/spool/desk/search/fndsplf.js';
import type { FileRow } from '../../engine/spool/spooled-file.js';
import type { ListOption } from '../panels/list/list-screen.js';
import { listScreen, type Screen } from '../screen.js';
import { onFile, statusStyle } from '../spool/file-options.js';

const reprint: ListOption<FileRow> = { label: 'Reprint', command: onFile('RPRSPLF'), prompt: true };
const undelete: ListOption<FileRow> = { label: 'Undelete', command: onFile('UNDLTSPLF') };
const mail: ListOption<FileRow> = { label: 'Mail', command: onFile('EMLSPLE'), prompt: true };
const trail: ListOption<FileRow> = { label: 'Trail', command: onFile('DSPSPLTRL') };

type Hit = FileRow & Pick<FoundRow, 'page' | 'lastPage' | 'hit'>;

export function pagesFound({ page, lastPage }: Hit): Record<string, string> | undefined {
  return lastPage ? { PAGERANGE: `${page} ${lastPage}` } : undefined;
}

export function displayAtHit(row: Hit): string {
  return `${onFile('DSPSPLF')(row)}${row.page === null ? '' : ` PAGE(${row.page}) FIND(${quote(row.hit)})`}`;
}

export const foundScreen: Screen = listScreen(foundList, {
  views: [
    ['file', 'user', 'queue', 'status', 'date', 'pages', 'page'],
    ['file', 'page', 'line'],
    ['file', 'id', 'userData', 'date', 'time'],
  ],
  whenWide: ['line'],
  options: {
    1: { ...reprint, offers: pagesFound },
    2: { label: 'Move', command: onFile('MOVSPLF'), prompt: true },
    3: { label: 'Hold', command: onFile('HLDSPLF') },
    5: { label: 'Display', command: displayAtHit },
    6: { label: 'Release', command: onFile('RLSSPLF') },
    7: undelete,
    9: { label: 'Why not printing', command: onFile('WHYSPLF') },
    12: trail,
    15: { ...mail, offers: pagesFound },
  },
  keys: [{ key: 'F2', label: 'New search', command: () => '?FNDSPLF' }],
  style: statusStyle,
});

export const binScreen: Screen = listScreen(binList, {
  views: [
    ['file', 'user', 'queue', 'pages', 'outcome', 'date', 'time'],
    ['file', 'id', 'userData', 'outcome', 'by', 'date'],
  ],
  whenWide: ['by', 'id', 'userData'],
  options: {
    1: reprint,
    4: { label: 'Remove for good', command: ({ id }) => `CLRRPRBIN ID(${id})` },
    5: { label: 'Display', command: onFile('DSPSPLF') },
    7: undelete,
    12: trail,
    15: mail,
  },
  keys: [{ key: 'F2', label: 'Find', command: () => '?FNDSPLF' }],
});
