import { Topic } from '../core/events.js';
import { log } from '../core/log.js';
import { Failure, type Message } from '../core/messages.js';
import type { Site } from '../core/site.js';
import type { Schema } from '../core/store/migrations.js';

export const messagesSchema: Schema = {
  name: 'messages',
  migrations: [
    `CREATE TABLE messages (
      key INTEGER PRIMARY KEY AUTOINCREMENT,
      queue TEXT NOT NULL,
      id TEXT NOT NULL,
      kind TEXT NOT NULL,
      text TEXT NOT NULL,
      cause TEXT NOT NULL,
      remedy TEXT NOT NULL,
      sender TEXT NOT NULL,
      sent_at INTEGER NOT NULL,
      about TEXT,
      replies TEXT,
      reply TEXT,
      replied_by TEXT
    ) STRICT;
    CREATE INDEX messages_by_queue ON messages (queue, key);
    CREATE INDEX messages_by_subject ON messages (about) WHERE about IS NOT NULL;
    CREATE INDEX messages_unanswered ON messages (queue) WHERE replies IS NOT NULL AND reply IS NULL`,
  ],
};

export const OPERATOR_QUEUE = 'QSYSOPR';

export interface Envelope {
  /** QSYSOPR, or the name of a user. */
  queue: string;
  sender: string;
  /** What it concerns, such as `file:12` or `writer:PRT01`, so that it can be found from there. */
  about?: string;
  /** The replies that it takes, the default first. That makes it an inquiry. */
  replies?: readonly string[];
}

export interface QueuedMessage extends Required<Message> {
  key: number;
  queue: string;
  sender: string;
  sentAt: number;
  about: string | null;
  /** With blanks between them. */
  replies: string | null;
  reply: string | null;
  repliedBy: string | null;
}

export const MESSAGE_FIELDS =
  'key, queue, id, kind, text, cause, remedy, sender, sent_at AS sentAt, about, replies, reply, replied_by AS repliedBy';

/** Durable messages to operators and users. An inquiry and its reply both survive a restart. */
export class MessageQueues {
  readonly changed = new Topic();
  readonly replied = new Topic<QueuedMessage>();

  constructor(private readonly site: Site) {}

  /** Returns the message's key. */
  send({ id, kind, text, cause = '', remedy = '' }: Message, { queue, sender, about, replies }: Envelope): number {
    const { db, clock } = this.site;
    const envelope = { queue, sender, sent_at: clock.now(), about: about ?? null, replies: replies?.join(' ') ?? null };
    const key = db.insert('messages', { id, kind, text, cause, remedy, ...envelope });
    db.afterCommit(() => {
      if (queue === OPERATOR_QUEUE && this.site.isServing) log.info(`${id} ${text}`);
      this.changed.announce();
    });
    return key;
  }

  find(key: number): QueuedMessage | undefined {
    return this.site.db.get<QueuedMessage>(`SELECT ${MESSAGE_FIELDS} FROM messages WHERE key = ?`, key);
  }

  latestAbout(about: string): QueuedMessage | undefined {
    return this.site.db.get<QueuedMessage>(
      `SELECT ${MESSAGE_FIELDS} FROM messages WHERE about = ? ORDER BY key DESC`,
      about,
    );
  }

  unanswered(queue: string): number {
    const sql = 'SELECT count(*) FROM messages WHERE queue = ? AND replies IS NOT NULL AND reply IS NULL';
    return this.site.db.value<number>(sql, queue) ?? 0;
  }

  /** Stores the reply to an inquiry. Whoever asked listens on `replied`, and looks for a stored reply at start. */
  reply(message: QueuedMessage, reply: string, user: string): void {
    if (message.replies === null || message.reply !== null) {
      throw new Failure('CPF2420', 'The message is not waiting for a reply.', {
        cause: message.reply === null ? 'It is not an inquiry.' : `${message.repliedBy} has replied ${message.reply}.`,
        remedy: 'Nothing more is needed.',
      });
    }
    if (!message.replies.split(' ').includes(reply)) {
      throw new Failure('CPF2422', `Reply ${reply} not valid. The message takes one of: ${message.replies}.`, {
        cause: message.cause,
        remedy: message.remedy,
        keyword: 'RPY',
      });
    }
    const { db } = this.site;
    db.run('UPDATE messages SET reply = ?, replied_by = ? WHERE key = ?', reply, user, message.key);
    db.afterCommit(() => {
      this.replied.announce({ ...message, reply, repliedBy: user });
      this.changed.announce();
    });
  }

  remove(key: number): void {
    this.site.db.run('DELETE FROM messages WHERE key = ?', key);
    this.site.db.afterCommit(() => this.changed.announce());
  }
}
