import { Catalog } from '../../archive/sets/catalog.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Site } from '../../core/site.js';
import { hasSpecial } from '../../security/authority.js';
import { DAY } from '../../spool/desk/bin/limits.js';
import type { HealthCheck, HealthNote } from '../../spool/desk/health.js';
import { BACKUP } from '../details.js';
import { type ControlGroup, controlGroups } from './control-groups.js';
import { BackupFailures } from './failures.js';
import { BACKUP_OPERATOR } from './operators.js';
import { nextRunOf } from './scheduled.js';

/** Longer than lies between two runs of a weekly backup. */
const OVERDUE_DAYS = 8;

function notesOf(site: Site, { name, createdAt }: ControlGroup): HealthNote[] {
  const command = 'WRKCTLGBRM';
  if (site.use(BackupFailures).of(name)) return [{ text: `backup ${name} failed`, level: 'alert', command }];
  const sql = 'SELECT max(created_at) FROM save_sets WHERE is_whole AND purpose = ? AND label = ?';
  const last = site.db.value<number | null>(sql, BACKUP, name) ?? createdAt;
  const days = Math.floor((site.clock.now() - last) / DAY);
  if (days < OVERDUE_DAYS || nextRunOf(site, 'STRBKUBRM', name) !== undefined) return [];
  return [{ text: `no backup ${name} for ${days} days`, level: 'caution', command }];
}

export function backupHealth(site: Site): HealthCheck {
  return {
    notes(session) {
      const groups = hasSpecial(session, ...BACKUP_OPERATOR) ? site.use(Definitions).list(controlGroups) : [];
      return groups.flatMap((group) => notesOf(site, group));
    },
    changes: [site.use(BackupFailures).changed, site.use(Catalog).changed],
  };
}
