import type { Session } from '../cl/session.js';
import { counted } from '../core/messages.js';
import type { Site } from '../core/site.js';
import type { HealthCheck, HealthNote } from '../spool/desk/health.js';
import { usableMail } from './log/access.js';
import { Outbox } from './outbox/outbox.js';

function count(session: Session, where: string): number {
  const { sql, values } = usableMail(session, 'see');
  return (
    session.site.db.value<number>(`SELECT count(*) FROM mail_messages WHERE ${where} AND (${sql})`, ...values) ?? 0
  );
}

function notes(session: Session): HealthNote[] {
  const obstacle = session.site.use(Outbox).obstacle();
  const failed = count(session, "status IN ('FAILED', 'UNSURE')");
  const stuck = count(session, `status = 'WAITING'${obstacle ? '' : ' AND failing_since IS NOT NULL'}`);
  const found: HealthNote[] = [];
  if (failed > 0)
    found.push({ text: `${counted(failed, 'mail')} failed`, level: 'alert', command: 'WRKSNTML *FAILED' });
  if (stuck === 0) return found;
  const text = `${counted(stuck, 'mail')} ${obstacle ? `waiting: ${obstacle.text}` : 'delayed'}`;
  return [...found, { text, level: obstacle ? 'alert' : 'caution', command: 'WRKSNTML *WAITING' }];
}

export function mailHealth(site: Site): HealthCheck {
  return { notes, changes: [site.use(Outbox).changed] };
}
