import { Catalog } from '../../../archive/sets/catalog.js';
import { command } from '../../../cl/command.js';
import { Commands } from '../../../cl/commands.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { arrayRows } from '../../../cl/views/array-rows.js';
import { type Column, type ListType, ListView } from '../../../cl/views/list.js';
import { formatDateTime, isoTime } from '../../../core/dates.js';
import type { Site } from '../../../core/site.js';
import { Schedule } from '../../../jobs/schedule/schedule.js';
import { controlGroups } from '../control-groups.js';
import { BackupFailures } from '../failures.js';
import { allMedia, backupsOf } from '../media.js';
import { BACKUP_OPERATOR } from '../operators.js';
import { nextRunOf } from '../scheduled.js';

export interface GroupRow {
  name: string;
  fullPolicy: string;
  incrementalPolicy: string;
  weeklyActivity: string;
  lastSavedAt: string | null;
  nextRunAt: string | null;
  /** Why its last backup failed, if it did. */
  failure: string | null;
  text: string;
}

function groupRows(site: Site): GroupRow[] {
  const media = allMedia(site);
  const timeOrNull = (time: number | undefined): string | null => (time === undefined ? null : isoTime(time));
  const groups = site.use(Definitions).list(controlGroups);
  return groups.map(({ name, attributes: { MEDPCY, INCMEDPCY, WKLYACT, TEXT } }) => ({
    name,
    fullPolicy: MEDPCY,
    incrementalPolicy: INCMEDPCY === '*FULL' ? MEDPCY : INCMEDPCY,
    weeklyActivity: WKLYACT,
    lastSavedAt: timeOrNull(backupsOf(media, name).at(-1)?.set.createdAt),
    nextRunAt: timeOrNull(nextRunOf(site, 'STRBKUBRM', name)),
    failure: site.use(BackupFailures).of(name) ?? null,
    text: TEXT,
  }));
}

function column(heading: string, width: number, value: (row: GroupRow) => string, help: string): Column<GroupRow> {
  return { heading, width, value, help };
}

const toMinute = (time: string | null, otherwise: string): string =>
  time ? formatDateTime(time).slice(0, -3) : otherwise;

export const groupList: ListType<GroupRow> = {
  title: 'Work with Backup Control Groups',
  id: (row) => row.name,
  columns: {
    name: column('Control\nGroup', 10, (row) => row.name, controlGroups.help),
    week: column('Weekly\nSMTWTFS', 7, (row) => row.weeklyActivity, controlGroups.attributes.WKLYACT.help),
    last: column('Last Save', 16, (row) => toMinute(row.lastSavedAt, 'never'), 'Its latest save that is still kept.'),
    next: column('Next Run', 16, (row) => toMinute(row.nextRunAt, 'not scheduled'), 'As the job schedule has it.'),
    status: column(
      'Status',
      6,
      (row) => (row.failure ? 'FAILED' : ''),
      'If its last backup failed, QSYSOPR has the reason.',
    ),
    full: column('Full Media\nPolicy', 10, (row) => row.fullPolicy, controlGroups.attributes.MEDPCY.help),
    incremental: column(
      'Incr Media\nPolicy',
      10,
      (row) => row.incrementalPolicy,
      'The policy of its incremental saves.',
    ),
    text: column('Text', 30, (row) => row.text, controlGroups.attributes.TEXT.help),
  },
};

export const WRKCTLGBRM = command({
  name: 'WRKCTLGBRM',
  title: 'Work with Control Groups',
  help: 'Lists the backup control groups, with when each last saved and when it next will.',
  params: {
    TYPE: param(type.choice('*BKU', '*ARC'), {
      prompt: 'Type of control groups',
      help: '*ARC lists the archive policies, which stand for archive control groups here.',
      default: '*BKU',
    }),
  },
  needs: BACKUP_OPERATOR,
  run({ TYPE }, context) {
    const { site } = context;
    if (TYPE === '*ARC') return site.use(Commands).run('WRKARCPCY', { ...context, isTyped: false });
    return new ListView(
      groupList,
      arrayRows(groupList, () => groupRows(site)),
      {
        changes: [site.use(Definitions), site.use(Catalog), site.use(Schedule), site.use(BackupFailures)].map(
          ({ changed }) => changed,
        ),
        empty: 'There is no control group. Create a media policy with F7, and then a group with F6.',
      },
    );
  },
});

const POLICY_COMMANDS = { '*MED': 'WRKMEDPCY', '*ARC': 'WRKARCPCY', '*RTV': 'DSPRTVBRM' };

export const WRKPCYBRM = command({
  name: 'WRKPCYBRM',
  title: 'Work with Policies using BRM',
  help: 'Shows the media policies, the archive policies or the retrieve policy.',
  params: {
    TYPE: param(type.choice('*MED', '*ARC', '*RTV'), {
      prompt: 'Policy type',
      help: 'Media, archive or retrieve.',
      default: '*MED',
    }),
  },
  needs: BACKUP_OPERATOR,
  run: ({ TYPE }, context) => context.site.use(Commands).run(POLICY_COMMANDS[TYPE], { ...context, isTyped: false }),
});
