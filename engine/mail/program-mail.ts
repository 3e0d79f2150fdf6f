import { defaultOf } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import type { Message } from '../core/messages.js';
import { formatJob } from '../core/names.js';
import { endOfPeriod } from '../core/periods.js';
import { printable } from '../core/text.js';
import { CurrentJob } from '../jobs/current-job.js';
import { Audit } from '../security/audit/audit.js';
import { originOf } from '../security/audit/commands-wrapper.js';
import type { Addressee, RecipientKind } from './addresses.js';
import { KEEP } from './log/access.js';
import { Outbox } from './outbox/outbox.js';
import { StagedParts } from './outbox/staged-parts.js';
import { noAddress, recipientsOf, senderOf } from './recipients.js';

/** A message as a program gives it, which is more than fits in a command. */
export interface ProgramMail {
  to: string[];
  cc: string[];
  bcc: string[];
  from?: string;
  subject: string;
  text?: string;
  html?: string;
  attachments: { name: string; base64: string }[];
}

/** Puts a message in the outbox, as SNDCMNMSG does, and returns its id. */
export async function sendProgramMail(
  session: Session,
  mail: ProgramMail,
  signal: AbortSignal,
  say: (message: Message) => void,
): Promise<number> {
  const { site, user } = session;
  const as = (kind: RecipientKind, addresses: string[]): Addressee[] =>
    addresses.map((address) => ({ address, name: '*NONE', kind }));
  const recipients = recipientsOf([...as('*PRI', mail.to), ...as('*CC', mail.cc), ...as('*BCC', mail.bcc)], session);
  if (recipients.length === 0) throw noAddress('The message has no recipient.', 'Give at least one.');
  const from = senderOf({ address: mail.from ?? '*CURRENT', name: '*NONE' }, session);
  const job = formatJob(session.use(CurrentJob).get());
  const keep = defaultOf(KEEP) ?? '*NONE';
  const keepUntil = keep === '*NONE' ? null : endOfPeriod(keep, site.clock.now());
  const { detectMimeType } = await import('nodemailer/lib/mime-funcs');
  const id = await StagedParts.during(site, signal, async (parts) => {
    for (const { name, base64 } of mail.attachments) {
      const description = { role: 'attachment', name: printable(name), contentType: detectMimeType(name) } as const;
      await parts.add(description, [Buffer.from(base64, 'base64')]);
    }
    return site.db.commit(() => {
      const content = { text: mail.text, html: mail.html, parts: parts.accept() };
      const subject = printable(mail.subject.replace(/\s+/g, ' '));
      const added = site.use(Outbox).add({ user, job, from, recipients, subject, content, keepUntil });
      site.use(Audit).record({ by: user, action: 'mailed', detail: `Mail ${added}`, origin: originOf(session) });
      return added;
    });
  });
  for (const message of site.use(Outbox).receipt(`Mail ${id}`, recipients)) say(message);
  return id;
}
