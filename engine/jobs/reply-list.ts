import { Topic } from '../core/events.js';
import { matchesMessageId } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { Settings } from '../core/store/settings.js';
import { isValidReply, MessageQueues, type QueuedMessage } from './message-queues.js';

export interface ReplyListEntry {
  sequence: number;
  /** An id, one that ends in 00 for a range of them, or *ANY. */
  messageId: string;
  /** Text that the message must contain, or empty. */
  compare: string;
  /** A reply, *DFT for the message's default, or *RQD to leave it to a person. */
  reply: string;
}

const KEY = 'reply list';
/** Stands as the one who replied. */
const REPLIER = '*SYSRPYL';
/** A reply such as "retry" can bring the same inquiry straight back, and would then do so for ever. */
const MOST_REPEATS = 5;
const REPEAT_PERIOD = 60_000;

/** Answers inquiries that have a standing answer. */
export class ReplyList {
  readonly changed = new Topic();
  private recent: { at: number; signature: string }[] = [];

  constructor(private readonly site: Site) {}

  all(): ReplyListEntry[] {
    return this.site.use(Settings).get<ReplyListEntry[]>(KEY) ?? [];
  }

  /** Adds or replaces the entry of that number or, without an entry, removes it. */
  set(sequence: number, entry?: ReplyListEntry): void {
    const entries = [...this.all().filter((other) => other.sequence !== sequence), ...(entry ? [entry] : [])];
    entries.sort((a, b) => a.sequence - b.sequence);
    this.site.use(Settings).set(KEY, entries);
    this.site.db.afterCommit(() => this.changed.announce());
  }

  /** The first entry that fits decides. */
  private replyTo(message: QueuedMessage): string | undefined {
    const entry = this.all().find(
      ({ messageId, compare }) =>
        (messageId === '*ANY' || matchesMessageId(messageId, message.id)) &&
        message.text.toUpperCase().includes(compare.toUpperCase()),
    );
    if (!entry || entry.reply === '*RQD') return undefined;
    const reply = entry.reply === '*DFT' ? message.replies?.split(' ')[0] : entry.reply;
    return reply && isValidReply(message, reply) ? reply : undefined;
  }

  private isLooping({ id, about, text }: QueuedMessage): boolean {
    const now = this.site.clock.now();
    const signature = `${id} ${about} ${text}`;
    this.recent = [...this.recent.filter(({ at }) => at > now - REPEAT_PERIOD), { at: now, signature }];
    return this.recent.filter((each) => each.signature === signature).length > MOST_REPEATS;
  }

  /** Answers a new inquiry a moment later, so that whoever asked is listening by then. */
  consider(key: number): void {
    this.site.background('Reply list', async () => {
      await new Promise(setImmediate);
      const queues = this.site.use(MessageQueues);
      const message = queues.find(key);
      const reply = message?.reply === null ? this.replyTo(message) : undefined;
      if (message && reply && !this.isLooping(message)) queues.reply(message, reply, REPLIER);
    });
  }
}
