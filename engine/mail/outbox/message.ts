import { randomUUID } from 'node:crypto';
import { keysOf, type StoredText } from '../../core/encryption/keyring.js';
import type { SealedColumn } from '../../core/encryption/sealed-column.js';
import type { Database } from '../../core/store/database.js';
import type { Schema } from '../../core/store/migrations.js';
import type { Recipient } from '../addresses.js';

export const mailSchema: Schema = {
  name: 'mail',
  migrations: [
    `CREATE TABLE mail_messages (
      id INTEGER PRIMARY KEY AUTOINCREMENT,
      message_id TEXT NOT NULL,
      created_at INTEGER NOT NULL,
      user TEXT NOT NULL,
      job TEXT NOT NULL,
      from_address TEXT NOT NULL,
      from_name TEXT NOT NULL,
      subject TEXT NOT NULL,
      content ANY NOT NULL,
      access TEXT NOT NULL,
      file_id INTEGER,
      status TEXT NOT NULL,
      failing_since INTEGER,
      keep_until INTEGER,
      work_id INTEGER
    ) STRICT;
    CREATE INDEX mail_by_status ON mail_messages (status, user);

    CREATE TABLE mail_parts (
      message INTEGER NOT NULL REFERENCES mail_messages ON DELETE CASCADE,
      reading_id INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX parts_by_message ON mail_parts (message);

    CREATE TABLE mail_recipients (
      message INTEGER NOT NULL REFERENCES mail_messages ON DELETE CASCADE,
      position INTEGER NOT NULL,
      address TEXT NOT NULL,
      name TEXT NOT NULL,
      kind TEXT NOT NULL,
      status TEXT NOT NULL,
      reply TEXT NOT NULL,
      tried_at INTEGER,
      PRIMARY KEY (message, position)
    ) STRICT, WITHOUT ROWID`,
  ],
};

/** A message has the first of these that any of its recipients has. */
export const MAIL_STATUSES = {
  WAITING: 'in the outbox',
  FAILED: 'refused, or given up',
  UNSURE: 'handed over, but the server never answered',
  RESENT: 'failed, and sent again as a new message',
  SENT: 'accepted by the mail server',
} as const;

export type MailStatus = keyof typeof MAIL_STATUSES;

/** Some bytes of a message. They are kept as a reading, so that every copy of the message shares them. */
export interface Part {
  /** `body` is the message's text. `inline` follows the text. */
  role: 'attachment' | 'inline' | 'body';
  name?: string;
  contentType: string;
  /** The stream file that it was, and how that was read. */
  origin?: { path: string; ccsid: number };
  readingId: number;
  size: number;
}

export interface Content {
  text?: string;
  html?: string;
  parts: Part[];
  priority?: 'high' | 'low';
  confirmsDelivery?: boolean;
  /** It tells of a failure, so its own failure is told to no one by mail. */
  isNotice?: boolean;
  /** What was stored cannot be read, so it must not be sent. */
  isDamaged?: boolean;
}

/** Who beside the sender may use a logged message. Names may be generic, or *ALL. */
export interface Access {
  readers: string[];
  changers: string[];
}

export interface Delivery extends Recipient {
  status: MailStatus;
  /** The server's last answer, or why there was none. */
  reply: string;
  triedAt: number | null;
}

export interface MailMessage {
  id: number;
  messageId: string;
  createdAt: number;
  user: string;
  job: string;
  /** Empty for the FROM of CHGSMTPA, until the message has been tried. */
  fromAddress: string;
  fromName: string;
  subject: string;
  content: Content;
  access: Access;
  fileId: number | null;
  status: MailStatus;
  failingSince: number | null;
  /** Null if it leaves the log as soon as it is sent. */
  keepUntil: number | null;
  workId: number | null;
}

export const MESSAGE_FIELDS = `id, message_id AS messageId, created_at AS createdAt, user, job,
  from_address AS fromAddress, from_name AS fromName, subject, content, access, file_id AS fileId, status,
  failing_since AS failingSince, keep_until AS keepUntil, work_id AS workId`;

export type StoredMessage = Omit<MailMessage, 'content' | 'access'> & { content: StoredText; access: string };

const CONTENT = 'mail content';

/** The text of a message can be taken from a page. */
export const sealedMail: SealedColumn = {
  table: 'mail_messages',
  column: 'content',
  keys: ['id'],
  isText: true,
  place: () => CONTENT,
};

export function storedContent(db: Database, content: Content): StoredText {
  return keysOf(db).sealText(JSON.stringify(content), CONTENT);
}

/** Returns nothing if it is damaged. */
export function loadContent(db: Database, stored: StoredText): Content | undefined {
  const json = keysOf(db).openText(stored, CONTENT);
  try {
    return JSON.parse(json ?? '');
  } catch {
    return undefined;
  }
}

/** A damaged message can still be listed and deleted. */
export function loadMessage(db: Database, stored: StoredMessage): MailMessage {
  const content = loadContent(db, stored.content) ?? { parts: [], isDamaged: true };
  return { ...stored, content, access: JSON.parse(stored.access) };
}

/** @compat Communiqué's message identifiers have 30 characters. */
export function newMessageId(): string {
  return randomUUID().replaceAll('-', '').slice(0, 30).toUpperCase();
}
