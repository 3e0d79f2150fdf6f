import { Topic } from '../../core/events.js';
import { completion, counted, type Message, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { WorkItems, type WorkName } from '../../jobs/work-items.js';
import { Readings } from '../../spool/content/readings.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import type { Mailbox, Recipient } from '../addresses.js';
import { smtpSettings } from '../smtp/settings.js';
import {
  type Access,
  type Content,
  type Delivery,
  loadMessage,
  MAIL_STATUSES,
  type MailMessage,
  type MailStatus,
  MESSAGE_FIELDS,
  newMessageId,
  type StoredMessage,
  storedContent,
} from './message.js';

export interface NewMessage {
  user: string;
  job: string;
  from: Mailbox;
  recipients: readonly Recipient[];
  subject: string;
  content: Content;
  keepUntil: number | null;
  access?: Access;
  /** The spooled file that it carries. */
  fileId?: number | null;
}

/** A work item of this name holds the id of a message. The postman does the work. */
export const MAIL_WORK: WorkName<number> = { name: 'mail' };

/** Every message, from when it is made until it leaves the log. It checks no authority. */
export class Outbox {
  readonly changed = new Topic();
  /** A spooled file that a person has mailed whole. */
  readonly mailedByHand = new Topic<{ file: SpooledFile; by: string }>();

  constructor(private readonly site: Site) {}

  /** Returns the message's id. Inside a transaction, the mail stands or falls with it. */
  add({ user, job, from, recipients, subject, content, keepUntil, access, fileId }: NewMessage): number {
    const { db, clock } = this.site;
    return db.transaction(() => {
      const id = db.insert('mail_messages', {
        message_id: newMessageId(),
        created_at: clock.now(),
        user,
        job,
        from_address: from.address,
        from_name: from.name,
        subject,
        content: storedContent(db, content),
        access: JSON.stringify(access ?? { readers: [], changers: [] }),
        file_id: fileId ?? null,
        status: 'WAITING',
        keep_until: keepUntil,
      });
      for (const [position, { address, name, kind }] of recipients.entries()) {
        db.insert('mail_recipients', { message: id, position, address, name, kind, status: 'WAITING', reply: '' });
      }
      for (const { readingId } of content.parts) {
        db.insert('mail_parts', { message: id, reading_id: readingId });
        this.site.use(Readings).retain(readingId);
      }
      db.run('UPDATE mail_messages SET work_id = ? WHERE id = ?', this.site.use(WorkItems).add(MAIL_WORK, id), id);
      this.announce();
      return id;
    });
  }

  find(id: number): MailMessage | undefined {
    const stored = this.site.db.get<StoredMessage>(`SELECT ${MESSAGE_FIELDS} FROM mail_messages WHERE id = ?`, id);
    return stored && loadMessage(this.site.db, stored);
  }

  deliveriesOf(id: number): Delivery[] {
    const sql = `SELECT address, name, kind, status, reply, tried_at AS triedAt
      FROM mail_recipients WHERE message = ? ORDER BY position`;
    return this.site.db.all<Delivery>(sql, id);
  }

  /** Records what became of some recipients, and returns the status that the message then has. */
  record(id: number, results: readonly Pick<Delivery, 'address' | 'status' | 'reply'>[]): MailStatus {
    const { db, clock } = this.site;
    return db.transaction(() => {
      const sql = 'UPDATE mail_recipients SET status = ?, reply = ?, tried_at = ? WHERE message = ? AND address = ?';
      for (const { address, status, reply } of results) db.run(sql, status, reply, clock.now(), id, address);
      const found = this.deliveriesOf(id).map(({ status }) => status);
      const status = (Object.keys(MAIL_STATUSES) as MailStatus[]).find((each) => found.includes(each)) ?? 'SENT';
      db.run('UPDATE mail_messages SET status = ? WHERE id = ?', status, id);
      this.announce();
      return status;
    });
  }

  keep({ id }: MailMessage, until: number): void {
    this.site.db.run('UPDATE mail_messages SET keep_until = ? WHERE id = ?', until, id);
    this.announce();
  }

  dropWork({ workId }: MailMessage): void {
    if (workId !== null) this.site.use(WorkItems).remove(MAIL_WORK, workId);
  }

  remove(message: MailMessage): void {
    const { db } = this.site;
    const { id } = message;
    db.transaction(() => {
      const parts = db.all<{ readingId: number }>(
        'SELECT reading_id AS readingId FROM mail_parts WHERE message = ?',
        id,
      );
      if (db.run('DELETE FROM mail_messages WHERE id = ?', id) === 0) return;
      this.dropWork(message);
      for (const { readingId } of parts) this.site.use(Readings).release(readingId);
      this.announce();
    });
  }

  tryAllNow(): void {
    this.site.use(WorkItems).hurry(MAIL_WORK);
    this.announce();
  }

  /** What keeps all mail from going, and the command that clears it. */
  obstacle(): { text: string; command: string } | undefined {
    const { HOST, isEnded } = smtpSettings(this.site);
    if (HOST === '*NONE') return { text: 'no mail server is set', command: 'CHGSMTPA' };
    return isEnded ? { text: 'sending is ended', command: 'STRMSF' } : undefined;
  }

  /** What to tell whoever has just added mail. */
  receipt(what: string, recipients: readonly Recipient[]): Message[] {
    const whom = recipients.length === 1 ? recipients[0]?.address : counted(recipients.length, 'recipient');
    const queued = completion('GBR3140', `${what} is in the outbox for ${whom}.`, {
      remedy: 'WRKSNTML shows how it fares.',
    });
    return [queued, ...this.warnings()];
  }

  warnings(): Message[] {
    const notServing = { text: 'Greenbar is not running', command: 'greenbar serve' };
    const obstacle = this.obstacle() ?? (this.site.isServing ? undefined : notServing);
    if (!obstacle) return [];
    const explanation = { cause: 'It is safe in the outbox meanwhile.', remedy: `Run ${obstacle.command}.` };
    return [warning('GBR3141', `The mail waits: ${obstacle.text}. Run ${obstacle.command}.`, explanation)];
  }

  private announce(): void {
    this.site.db.afterCommit(() => this.changed.announce());
  }
}
