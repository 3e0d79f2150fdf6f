import { archivePolicies } from '../../engine/backup/brms/archive/policies.js';
import { groupList } from '../../engine/backup/brms/commands/control-group-list.js';
import { mediaList } from '../../engine/backup/brms/commands/media-list.js';
import { savedObjectList } from '../../engine/backup/brms/commands/object-history.js';
import { savedFileList } from '../../engine/backup/brms/commands/spooled-file-history.js';
import { reportList } from '../../engine/backup/brms/recovery/strrcybrm.js';
import { quote } from '../../engine/cl/syntax.js';
import { definitionScreenWith } from '../definition-options.js';
import { ALERT, CAUTION, HEADING } from '../display/canvas.js';
import type { ListOption } from '../panels/list/list-screen.js';
import type { Screen } from '../screen.js';
import { listScreen } from '../screen.js';

const onGroup =
  (command: string) =>
  ({ name }: { name: string }): string =>
    `${command} CTLGRP(${name})`;

const onSet =
  (command: string) =>
  ({ set }: { set: number }): string =>
    `${command} SET(${set})`;

function addToSchedule(command: (row: { name: string }) => string, time: string): ListOption<{ name: string }> {
  return {
    label: 'Add to schedule',
    command: (row) => `ADDJOBSCDE JOB(${row.name}) CMD(${command(row)})`,
    offers: () => ({ FRQ: '*DAILY', SCDTIME: time }),
    prompt: true,
  };
}

const groupsScreen = listScreen(groupList, {
  views: [
    ['name', 'week', 'last', 'next', 'status'],
    ['name', 'full', 'incremental', 'text'],
  ],
  whenWide: ['full', 'incremental', 'text'],
  options: {
    1: { label: 'Start backup', command: onGroup('STRBKUBRM'), prompt: true },
    2: { label: 'Change', command: onGroup('CHGCTLGBRM'), prompt: true },
    3: { label: 'Copy', command: onGroup('CPYCTLGBRM'), prompt: true },
    4: { label: 'Delete', command: onGroup('DLTCTLGBRM') },
    5: { label: 'Display', command: onGroup('DSPCTLGBRM') },
    6: addToSchedule(onGroup('STRBKUBRM'), '2300'),
    8: { label: 'Media', command: onGroup('WRKMEDBRM') },
  },
  keys: [
    { key: 'F6', label: 'Create', command: () => '?CRTCTLGBRM' },
    { key: 'F7', label: 'Media policies', command: () => 'WRKMEDPCY' },
    { key: 'F8', label: 'Schedule', command: () => 'WRKJOBSCDE' },
  ],
  style: (_row, column) => (column === 'status' ? ALERT : undefined),
});

const mediaScreen = listScreen(mediaList, {
  views: [
    ['set', 'group', 'type', 'date', 'volume', 'expires', 'status'],
    ['set', 'saved', 'base', 'files', 'objects', 'size'],
    ['set', 'volume', 'path'],
  ],
  whenWide: ['base', 'files', 'size'],
  options: {
    2: { label: 'Change', command: onSet('CHGMEDBRM'), prompt: true },
    4: { label: 'Remove', command: onSet('RMVMEDBRM') },
    5: { label: 'Display', command: onSet('DSPMEDBRM') },
    6: {
      label: 'Contents',
      command: (row) =>
        row.type === '*ARC' ? onSet('WRKSPLFBRM')(row) : `DSPBKU DEV(${row.volume}) LABEL(${quote(row.path)})`,
    },
    7: { label: 'Expire', command: onSet('CHGMEDBRM'), offers: () => ({ EXPDATE: '*NOW' }), prompt: true },
    8: { label: 'Move', command: onSet('MOVMEDBRM'), prompt: true },
    9: { label: 'Verify', command: onSet('VFYSAVSET') },
  },
  keys: [
    { key: 'F7', label: 'Recovery report', command: () => 'STRRCYBRM' },
    { key: 'F8', label: 'Maintenance', command: () => '?STRMNTBRM' },
  ],
  style: (row, column) => (column === 'status' && row.status !== 'ACTIVE' ? CAUTION : undefined),
});

const savedFilesScreen = listScreen(savedFileList, {
  views: [
    ['file', 'user', 'queue', 'pages', 'saved', 'saveType'],
    ['id', 'file', 'userData', 'date', 'set', 'volume'],
    ['file', 'job', 'number', 'user'],
  ],
  whenWide: ['id', 'userData', 'set', 'volume'],
  options: {
    5: { label: 'Display', command: ({ id }) => `DSPSPLF ID(${id})` },
    6: { label: 'Media', command: onSet('DSPMEDBRM') },
    7: { label: 'Restore', command: ({ id, set }) => `RSTSPLFBRM ID(${id}) SET(${set})` },
    12: { label: 'Trail', command: ({ id }) => `DSPSPLTRL ID(${id})` },
  },
});

const savedObjectsScreen = listScreen(savedObjectList, {
  views: [
    ['name', 'library', 'type', 'saved', 'saveType', 'set'],
    ['type', 'owner', 'volume', 'name'],
  ],
  whenWide: ['volume', 'owner'],
  options: {
    6: { label: 'Media', command: onSet('DSPMEDBRM') },
    7: {
      label: 'Restore',
      command: ({ name, library, type, set }) =>
        type === '*STMF'
          ? `RSTBRM OBJ(${quote(name)}) SET(${set})`
          : `RSTOBJBRM OBJ(${name}) SAVLIB(${library}) OBJTYPE(${type}) SET(${set})`,
      prompt: true,
    },
  },
});

const reportScreen = listScreen(reportList, {
  options: {},
  keys: [{ key: 'F6', label: 'Print', command: () => 'STRRCYBRM OUTPUT(*PRINT)' }],
  style: (row) => (row.text.startsWith('#') ? undefined : HEADING),
});

const archiveCommand = (row: { name: string }): string => `${onGroup('STRARCBRM')(row)} OPTION(*ARCHIVE)`;

const archivePoliciesScreen = definitionScreenWith(archivePolicies, {
  6: addToSchedule(archiveCommand, '2200'),
  8: { label: 'Candidates', command: onGroup('STRARCBRM') },
  9: { label: 'Archive now', command: archiveCommand, prompt: true },
});

export const BRMS_SCREENS: readonly Screen[] = [
  groupsScreen,
  mediaScreen,
  savedFilesScreen,
  savedObjectsScreen,
  reportScreen,
  archivePoliciesScreen,
];
