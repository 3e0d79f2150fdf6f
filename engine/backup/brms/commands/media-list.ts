import { Catalog } from '../../../archive/sets/catalog.js';
import { command } from '../../../cl/command.js';
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { arrayRows } from '../../../cl/views/array-rows.js';
import { DetailsView } from '../../../cl/views/details.js';
import { type Cell, type Column, type ListType, ListView } from '../../../cl/views/list.js';
import { formatDate, formatDateTime, isoTime } from '../../../core/dates.js';
import { counted } from '../../../core/messages.js';
import { matchesGeneric } from '../../../core/names.js';
import type { Site } from '../../../core/site.js';
import { requireMedium, type SaveType, standingMedia } from '../media.js';
import { volumeName } from '../media-policies.js';
import { BACKUP_OPERATOR } from '../operators.js';

export const SET = param(type.integer(1, Number.MAX_SAFE_INTEGER), {
  prompt: 'Save set',
  help: 'Its number, as WRKMEDBRM shows it.',
  required: true,
});

export const GROUP_FILTER = param(type.orSpecial(type.name({ of: '*CTLGRP', generic: true }), '*ALL'), {
  prompt: 'Control group',
  help: 'One name, the start of a name followed by *, or *ALL.',
  default: '*ALL',
});

export interface MediumRow {
  set: number;
  controlGroup: string;
  type: SaveType;
  /** The set that an incremental save builds on. */
  base: number | null;
  savedAt: string;
  savedBy: string;
  volume: string;
  path: string;
  /** A day, *PERM, or a number of versions. */
  expires: string;
  status: 'ACTIVE' | 'KEPT' | 'EXPIRED';
  keptBecause: string;
  files: number;
  objects: number;
  size: number;
}

export function mediumRows(site: Site): MediumRow[] {
  const media = standingMedia(site);
  const idOfUuid = new Map(media.map(({ set }) => [set.uuid, set.id]));
  return media.map(({ set, group, type: saveType, base = '', versions, standing }) => {
    const day = set.expiresAt === null ? '*PERM' : formatDate(set.expiresAt);
    return {
      ...{ set: set.id, controlGroup: group, type: saveType, base: idOfUuid.get(base) ?? null },
      ...{ savedAt: isoTime(set.createdAt), savedBy: set.createdBy, volume: set.volume, path: set.path },
      expires: versions === undefined ? day : `VER ${versions}`,
      status: standing.kind.toUpperCase() as MediumRow['status'],
      keptBecause: standing.kind === 'kept' ? standing.reason : '',
      ...{ files: set.files, objects: set.objects, size: set.size },
    };
  });
}

function column(heading: string, width: number, value: (row: MediumRow) => Cell, help: string): Column<MediumRow> {
  return { heading, width, value, help };
}

const right = (...args: Parameters<typeof column>): Column<MediumRow> => ({ ...column(...args), align: 'right' });

const TYPE_HELP =
  '*FULL is whole. *CUML has the changes since the last full save, *INCR those since the last save. *ARC is an archive.';
const STATUS_HELP = 'KEPT is past its time, but still needed. STRMNTBRM removes what has EXPIRED.';

export const mediaList: ListType<MediumRow> = {
  title: 'Work with Media',
  id: (row) => row.set,
  printed: ['set', 'group', 'type', 'base', 'saved', 'volume', 'expires', 'status', 'files', 'size'],
  columns: {
    set: right('Set', 4, (row) => row.set, 'Names it, as SET(n).'),
    group: column(
      'Control\nGroup',
      10,
      (row) => row.controlGroup,
      'The control group or archive policy that wrote it.',
    ),
    type: column('Type', 5, (row) => row.type, TYPE_HELP),
    date: column('Saved', 10, (row) => formatDate(row.savedAt), 'The day on which it was written.'),
    saved: column('Saved', 19, (row) => formatDateTime(row.savedAt), 'When it was written.'),
    volume: column('Volume', 10, (row) => row.volume, 'Where it is now.'),
    expires: column(
      'Expires',
      10,
      (row) => row.expires,
      'Its last day, *PERM for never, or how many versions are kept.',
    ),
    status: column('Status', 7, (row) => row.status, STATUS_HELP),
    base: right('Builds\non Set', 6, (row) => row.base ?? '', 'The save that an incremental save needs.'),
    files: right('Spooled\nFiles', 7, (row) => row.files, 'How many spooled files it holds.'),
    objects: right('Objects', 7, (row) => row.objects, 'How many definitions, stream files and tables it holds.'),
    size: right('Size\nin K', 9, (row) => Math.ceil(row.size / 1024), 'The size of its ZIP file, in kibibytes.'),
    path: column('Path', 50, (row) => row.path, 'Its ZIP file on the volume.'),
  },
};

export const WRKMEDBRM = command({
  name: 'WRKMEDBRM',
  title: 'Work with Media using BRM',
  help: 'Lists the saves and archives that BRMS has written, latest first, with where each is and when it expires.',
  params: {
    CTLGRP: GROUP_FILTER,
    VOL: param(type.orSpecial(volumeName, '*ALL'), {
      prompt: 'Volume',
      help: 'Only the media on it.',
      default: '*ALL',
    }),
    TYPE: param(type.choice('*BOTH', '*ACT', '*EXP'), {
      prompt: 'Select media',
      help: 'Those that are still needed, those that have expired, or both.',
      default: '*BOTH',
    }),
  },
  needs: BACKUP_OPERATOR,
  run({ CTLGRP, VOL, TYPE }, { site }) {
    const isSelected = ({ controlGroup, volume, status }: MediumRow): boolean =>
      matchesGeneric(CTLGRP, controlGroup) &&
      matchesGeneric(VOL, volume) &&
      TYPE !== (status === 'EXPIRED' ? '*ACT' : '*EXP');
    const rows = arrayRows(
      mediaList,
      () => mediumRows(site).filter(isSelected),
      ({ savedAt, set }) => [-Date.parse(savedAt), -set],
    );
    const empty = 'There are no such media. STRBKUBRM and STRARCBRM write them.';
    return new ListView(mediaList, rows, { changes: [site.use(Catalog).changed], empty });
  },
});

export const DSPMEDBRM = command({
  name: 'DSPMEDBRM',
  title: 'Display Media using BRM',
  help: 'Shows one save: where it is, what it builds on, and why it is kept.',
  params: { SET },
  needs: BACKUP_OPERATOR,
  run({ SET: id }, { site }) {
    const read: DetailsView['read'] = () => {
      requireMedium(site, id);
      const row = mediumRows(site).find(({ set }) => set === id) as MediumRow;
      const facts = [
        { label: 'Save set', value: String(id) },
        { label: 'Control group', value: row.controlGroup },
        { label: 'Type', value: row.base ? `${row.type}, building on set ${row.base}` : row.type, help: TYPE_HELP },
        { label: 'Saved', value: `${formatDateTime(row.savedAt)} by ${row.savedBy}` },
        { label: 'Volume', value: row.volume },
        { label: 'Path', value: row.path },
        { label: 'Holds', value: `${counted(row.files, 'spooled file')}, ${counted(row.objects, 'object')}` },
        { label: 'Size', value: counted(row.size, 'byte') },
        { label: 'Expires', value: row.expires },
        { label: 'Status', value: [row.status, row.keptBecause].filter(Boolean).join(': '), help: STATUS_HELP },
      ];
      return { facts, row };
    };
    requireMedium(site, id);
    return new DetailsView('Display Media', read, `CHGMEDBRM SET(${id})`);
  },
});
