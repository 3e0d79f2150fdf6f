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
      replied_by TEXT,
      is_seen INTEGER NOT NULL DEFAULT 0
    ) STRICT;
    CREATE INDEX messages_by_queue ON messages (queue, (replies IS NULL OR reply IS NOT NULL), -key);
    CREATE INDEX messages_unseen ON messages (queue) WHERE NOT is_seen;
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
  /** The replies that it takes, the default first. That makes it an inquiry. With none it takes any text. */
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

/** As SQL, that a message does not wait for a reply. */
export const IS_SETTLED = '(replies IS NULL OR reply IS NOT NULL)';

export function isUnanswered({ replies, reply }: Pick<QueuedMessage, 'replies' | 'reply'>): boolean {
  return replies !== null && reply === null;
}

export function isValidReply({ replies }: QueuedMessage, reply: string): boolean {
  return replies === '' || (replies ?? '').split(' ').includes(reply.toUpperCase());
}

/** Durable messages to operators and users. An inquiry and its reply both survive a restart. */
export class MessageQueues {
  readonly changed = new Topic();
  readonly replied = new Topic<QueuedMessage>();
  /** Announces the key of a new inquiry. */
  readonly asked = new Topic<number>();
  private readonly recorders: ((message: QueuedMessage) => void)[] = [];

  constructor(private readonly site: Site) {}

  /** `recorder` runs inside the transaction of each reply. */
  recordReplies(recorder: (message: QueuedMessage) => void): void {
    this.recorders.push(recorder);
  }

  /** Returns the message's key. */
  send({ id, kind, text, cause = '', remedy = '' }: Message, { queue, sender, about, replies }: Envelope): number {
    const { db, clock } = this.site;
    const envelope = { queue, sender, sent_at: clock.now(), about: about ?? null, replies: replies?.join(' ') ?? null };
    const key = db.insert('messages', { id, kind, text, cause, remedy, ...envelope });
    db.afterCommit(() => {
      if (queue === OPERATOR_QUEUE && this.site.isServing) log.info(`${id} ${text}`);
      this.changed.announce();
      if (replies) this.asked.announce(key);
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

  hasUnseen(queue: string): boolean {
    return this.site.db.get('SELECT 1 FROM messages WHERE queue = ? AND NOT is_seen', queue) !== undefined;
  }

  markSeen(queue: string): void {
    if (!this.hasUnseen(queue)) return;
    this.site.db.run('UPDATE messages SET is_seen = 1 WHERE queue = ? AND NOT is_seen', queue);
    this.site.db.afterCommit(() => this.changed.announce());
  }

  /** Stores the reply to an inquiry. Whoever asked listens on `replied`, and looks for a stored reply at start. */
  reply(message: QueuedMessage, typed: string, user: string): void {
    const reply = message.replies === '' ? typed : typed.toUpperCase();
    if (!isUnanswered(message)) {
      const reason =
        message.reply === null ? 'it is not an inquiry' : `${message.repliedBy} has replied ${message.reply}`;
      throw new Failure('CPF2420', `The message is not waiting for a reply: ${reason}.`, {
        cause: 'An inquiry takes one reply, and other messages none.',
        remedy: 'Nothing more is needed.',
      });
    }
    if (!isValidReply(message, reply)) {
      throw new Failure('CPF2422', `Reply ${reply} not valid. The message takes one of: ${message.replies}.`, {
        cause: message.cause,
        remedy: message.remedy,
        keyword: 'RPY',
      });
    }
    const { db } = this.site;
    const answered = { ...message, reply, repliedBy: user };
    db.transaction(() => {
      db.run('UPDATE messages SET reply = ?, replied_by = ? WHERE key = ?', reply, user, message.key);
      for (const recorder of this.recorders) recorder(answered);
    });
    db.afterCommit(() => {
      this.replied.announce(answered);
      this.changed.announce();
    });
  }

  /** Whoever asked hears of the reply while the message is still there to be looked up. */
  private answerByDefault(message: QueuedMessage, user: string): void {
    if (isUnanswered(message)) this.reply(message, message.replies?.split(' ')[0] || '*N', user);
  }

  /** Removes a message. @compat An inquiry that has no reply gets its default first. */
  dismiss(message: QueuedMessage, user: string): void {
    this.answerByDefault(message, user);
    this.remove(message.key);
  }

  /** Removes the messages that a queue has now, and returns how many. */
  clear(queue: string, which: '*ALL' | '*KEEPUNANS', user: string): number {
    const { db } = this.site;
    const newest = db.value<number>('SELECT max(key) FROM messages') ?? 0;
    const open = db.all<{ key: number }>(`SELECT key FROM messages WHERE queue = ? AND NOT ${IS_SETTLED}`, queue);
    for (const { key } of which === '*ALL' ? open : []) {
      // One reply can settle or withdraw another inquiry.
      const message = this.find(key);
      if (message) this.answerByDefault(message, user);
    }
    const count = db.run(`DELETE FROM messages WHERE queue = ? AND key <= ? AND ${IS_SETTLED}`, queue, newest);
    db.afterCommit(() => this.changed.announce());
    return count;
  }

  remove(key: number): void {
    this.site.db.run('DELETE FROM messages WHERE key = ?', key);
    this.site.db.afterCommit(() => this.changed.announce());
  }
}
