import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { period } from '../../cl/types/period.js';
import * as type from '../../cl/types.js';
import type { Condition } from '../../cl/views/sql-rows.js';
import { Failure } from '../../core/messages.js';
import { hasSpecial } from '../../security/authority.js';
import type { MailMessage } from '../outbox/message.js';
import { Outbox } from '../outbox/outbox.js';

export const KEEP = param(type.orSpecial(period, '*NONE'), {
  prompt: 'Period to keep in mail log',
  help:
    'ND, NM or NY and a number of days, months or years; DT and a date; or ME, QE or YE for the end of the month, ' +
    'quarter or year. PURSNTML removes it after that. With *NONE it leaves the log once it is sent.',
  default: 'ND 30',
});

export const MAIL = param(type.integer(1, Number.MAX_SAFE_INTEGER), {
  prompt: 'Mail number',
  help: 'The number of the message, as WRKSNTML shows it.',
  required: true,
});

/** `see` is its row in the log. `read` is its text, and sending it again. `change` is its expiry, and deleting it. */
export type MailUse = 'see' | 'read' | 'change';

/** As SQL over mail_messages. */
export function usableMail(session: Session, use: MailUse): Condition {
  // A message may hold both spooled files and stream files, and even its subject may quote a restricted page.
  const isOfficer = hasSpecial(session, '*ALLOBJ') && hasSpecial(session, '*SPLCTL');
  if (isOfficer || (use === 'see' && hasSpecial(session, '*SPLCTL'))) return { sql: 'TRUE', values: [] };
  return {
    sql: "user = ? OR EXISTS (SELECT 1 FROM json_each(access, ?) WHERE value = '*ALL' OR ? GLOB value)",
    values: [session.user, use === 'change' ? '$.changers' : '$.readers', session.user],
  };
}

export function namedMail(id: number, session: Session, use: MailUse): MailMessage {
  const { site } = session;
  const message = site.use(Outbox).find(id);
  if (!message) {
    throw new Failure('GBR3150', `Mail ${id} is not in the log.`, {
      cause: 'It was purged or deleted, or was sent without being kept.',
      remedy: 'WRKSNTML lists the log.',
      keyword: 'MAIL',
    });
  }
  const { sql, values } = usableMail(session, use);
  if (site.db.get(`SELECT 1 FROM mail_messages WHERE id = ? AND (${sql})`, id, ...values)) return message;
  throw new Failure('GBR3151', `Not authorized to ${use} mail ${id}.`, {
    cause: `Another user sent it, and its e-mail spec does not name ${session.user}.`,
    remedy: 'Ask its sender, or a security officer.',
  });
}
