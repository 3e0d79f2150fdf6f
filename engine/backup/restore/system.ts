import type { Session } from '../../cl/session.js';
import { SystemValues } from '../../cl/system-values.js';
import { Schedule } from '../../jobs/schedule/schedule.js';
import { requireSpecial } from '../../security/authority.js';
import type { Row, TableRecord } from '../records.js';
import { RowWriter } from './rows.js';

/** The starts of the keys of what people choose. Other settings are counters and ids, which are this site's own. */
const CHOSEN_SETTINGS = [
  ...['sysval.', 'reply list', 'viewer options of ', 'mail.smtp', 'remote.sendingKey'],
  ...['backup.tailoring', 'brms.retrieve'],
];

/** A schedule entry runs as any user, and the settings hold the mail server's address. */
export function requireSystemAuthority(session: Session): void {
  for (const authority of ['*ALLOBJ', '*SECADM', '*IOSYSCFG', '*JOBCTL']) {
    requireSpecial(session, 'restore system information', authority);
  }
}

function restoreSetting(session: Session, row: Row): void {
  const { site } = session;
  const key = String(row.key);
  if (!CHOSEN_SETTINGS.some((start) => key.startsWith(start))) return;
  if (site.db.value('SELECT value FROM settings WHERE key = ?', key) === row.value) return;
  const values = site.use(SystemValues);
  const declared = values.all().find(({ name }) => key === `sysval.${name}`);
  if (!declared) return new RowWriter(site.db).insert('settings', row);
  requireSpecial(session, `change system value ${declared.name}`, ...(declared.needs ?? ['*ALLOBJ']));
  values.set(declared, JSON.parse(String(row.value)));
}

/** Call it in a transaction. A schedule entry takes the place of those with its name and user. */
export function restoreSystemRows(session: Session, records: readonly TableRecord[]): void {
  const { site } = session;
  const rowsOf = (table: string): Row[] => records.filter((each) => each.table === table).map(({ row }) => row as Row);
  for (const row of rowsOf('settings')) restoreSetting(session, row);

  const schedule = site.use(Schedule);
  const entries = rowsOf('schedule_entries');
  for (const { name = '', user = '' } of entries) {
    site.db.run('DELETE FROM schedule_entries WHERE name = ? AND user = ?', name, user);
  }
  for (const { plan, is_held = 0, last_at = null } of entries) {
    const number = schedule.add(JSON.parse(String(plan)));
    site.db.run('UPDATE schedule_entries SET is_held = ?, last_at = ? WHERE number = ?', is_held, last_at, number);
  }
}
