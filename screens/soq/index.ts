import { ChoiceView } from '../../engine/archive/soq/choosing.js';
import { type SaveRow, saveList } from '../../engine/archive/soq/history.js';
import { reportList } from '../../engine/archive/soq/report.js';
import { runList } from '../../engine/archive/soq/run-list.js';
import { ListView } from '../../engine/cl/views/list.js';
import { spooledFileList } from '../../engine/spool/file-list.js';
import { ALERT } from '../display/canvas.js';
import { ListPanel } from '../panels/list/list-panel.js';
import type { ListOption } from '../panels/list/list-screen.js';
import { listScreen, type Screen, screenFor } from '../screen.js';

const display: ListOption<{ id: number }> = { label: 'Display', command: ({ id }) => `DSPSPLF ID(${id})` };

const choiceScreen = screenFor(ChoiceView, (view, ui) => {
  const select: ListOption<{ id: number }> = { label: view.label, commandForAll: (rows) => view.commandFor(rows) };
  return new ListPanel(ui, view, {
    views: [
      ['file', 'user', 'queue', 'userData', 'status', 'pages', 'date'],
      ['file', 'job', 'jobNumber', 'number', 'formType', 'time', 'id'],
    ],
    options: view.type === spooledFileList ? { 1: select, 5: display } : { 1: select },
  }).show();
});

const reportScreen = listScreen(reportList, {
  views: [
    ['file', 'user', 'outcome', 'detail'],
    ['file', 'outq', 'userData', 'pages', 'id', 'outcome'],
    ['file', 'job', 'number', 'outcome'],
  ],
  wraps: true,
  options: {},
  keys: [
    { key: 'F6', label: 'Print', command: ({ options }) => `DSPSOQRPT RUN(${options.about?.RUN}) OUTPUT(*PRINT)` },
  ],
});

const runsScreen = listScreen(runList, {
  views: [
    ['id', 'kind', 'date', 'time', 'user', 'done', 'leftOut', 'state'],
    ['id', 'kind', 'place'],
  ],
  whenWide: ['place'],
  options: {
    4: { label: 'Purge', command: ({ id }) => `PURGESOQOH RUN(${id})` },
    5: { label: 'Display report', command: ({ id }) => `DSPSOQRPT RUN(${id})` },
    6: { label: 'Print report', command: ({ id }) => `DSPSOQRPT RUN(${id}) OUTPUT(*PRINT)` },
  },
  style: ({ state }, column) => (column === 'state' && state === 'stopped' ? ALERT : undefined),
});

function onSave(command: string): (row: SaveRow) => string {
  return ({ index, device, path }) => {
    const [, library, name] = /^\/QSYS\.LIB\/(.+)\.LIB\/(.+)\.FILE$/.exec(path) ?? [];
    const isSaveFile = device === '*SAVF' && name !== undefined && command !== 'PURGESOQOH';
    return `${command} RSTNDX(${index}) DEV(${device})${isSaveFile ? ` SAVF(${library}/${name})` : ''}`;
  };
}

const historyScreen: Screen = (view, ui) => {
  const RSTSPLF = (view instanceof ListView && view.options.about?.RSTSPLF) || '*ALL';
  return listScreen(saveList, {
    views: [
      ['index', 'date', 'files', 'text'],
      ['index', 'date', 'time', 'user', 'system', 'device'],
      ['index', 'device', 'path'],
    ],
    options: {
      1: { label: 'Restore', command: onSave('RSTOUTQ'), prompt: true, offers: () => ({ RSTSPLF }) },
      4: { label: 'Purge from history', command: onSave('PURGESOQOH') },
      5: { label: 'Display files', command: onSave('DSPSOQNDX') },
      7: { label: 'Restore in batch', command: (row) => `SBMJOB CMD(${onSave('RSTOUTQ')(row)})` },
    },
    keys: [{ key: 'F6', label: 'Save', command: () => '?SAVOUTQ' }],
  })(view, ui);
};

/** They must come before the screen of WRKSPLF, whose list a choice borrows. */
export const SOQ_SCREENS: readonly Screen[] = [choiceScreen, reportScreen, runsScreen, historyScreen];
