import { Readable } from 'node:stream';
import { explain, reasonOf } from '../../core/explain.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';
import { type Attempt, type AttemptResult, WorkItems, type WorkKind } from '../../jobs/work-items.js';
import { type Mailbox, nameOrBlank } from '../addresses.js';
import { MailConnection } from '../smtp/connection.js';
import { type SmtpSettings, smtpSettings } from '../smtp/settings.js';
import { composed } from './compose.js';
import type { Delivery, MailMessage, MailStatus } from './message.js';
import { MAIL_WORK, Outbox } from './outbox.js';
import { type Result, settle } from './settle.js';

const LAST_TURN = 'mail.lastTurn';
const STATUS_OF = { accepted: 'SENT', deferred: 'WAITING', refused: 'FAILED' } as const;
/** How long closing waits for the answer to a message that is wholly with the server. */
const GRACE = 5000;
const IDLE_LIMIT = 2000;
/** Every server must take this many in one transaction. */
const MOST_RECIPIENTS = 100;

export const sendingMail: WorkKind<number> = {
  ...MAIL_WORK,
  longestBackOff: 15 * 60_000,
  attempt: (attempt) => attempt.site.use(Postman).deliver(attempt),
};

function alike(deliveries: readonly Delivery[], status: MailStatus, reply: string): Result[] {
  return deliveries.map(({ address }) => ({ address, status, reply }));
}

function senderFor({ fromAddress, fromName }: MailMessage, { FROM }: SmtpSettings): Mailbox | undefined {
  if (fromAddress) return { address: fromAddress, name: fromName };
  return FROM === '*NONE' ? undefined : { address: FROM.address, name: fromName || nameOrBlank(FROM.name) };
}

/** Takes messages to the mail server, one at a time, over one connection for as long as more are waiting. */
export class Postman {
  private kept: { connection: MailConnection; settings: string; timer: NodeJS.Timeout } | undefined;

  constructor(private readonly site: Site) {
    site.stopping.addEventListener('abort', () => this.takeConnection()?.close());
  }

  async deliver(attempt: Attempt<number>): Promise<AttemptResult> {
    const { site } = this;
    const outbox = site.use(Outbox);
    if (!attempt.wasInterrupted && !outbox.obstacle()) await this.awaitTurn(attempt.signal);
    const message = outbox.find(attempt.payload);
    if (!message) return { kind: 'done' };
    const everyone = outbox.deliveriesOf(message.id);
    const waiting = everyone.filter(({ status }) => status === 'WAITING').slice(0, MOST_RECIPIENTS);
    if (attempt.wasInterrupted) {
      return settle(attempt, message, alike(waiting, 'UNSURE', 'Greenbar stopped before the server had answered.'));
    }
    if (outbox.obstacle()) return { kind: 'wait' };
    if (message.content.isDamaged)
      return settle(attempt, message, alike(waiting, 'FAILED', 'Its stored text is damaged.'));
    const settings = smtpSettings(site);
    const from = senderFor(message, settings);
    if (!from) {
      const reply = `${message.user} has no address, and CHGSMTPA has no FROM.`;
      return settle(attempt, message, alike(waiting, 'WAITING', reply));
    }
    const results = await this.transmit(attempt, settings, from, waiting, composed(site, message, from, everyone));
    return settle(attempt, { ...message, fromAddress: from.address, fromName: from.name }, results);
  }

  /** The last turn is stored, so that a restart does not get round the limit. */
  private async awaitTurn(signal: AbortSignal): Promise<void> {
    const { clock } = this.site;
    const { RATE } = smtpSettings(this.site);
    if (RATE === '*NOMAX') return;
    const stored = this.site.use(Settings);
    const gap = 60_000 / RATE;
    const left = Math.min(gap, (stored.get<number>(LAST_TURN) ?? 0) + gap - clock.now());
    if (left > 0) await clock.sleep(left, signal);
    signal.throwIfAborted();
    stored.set(LAST_TURN, clock.now());
  }

  private async transmit(
    { signal, markUnderWay }: Attempt<number>,
    settings: SmtpSettings,
    from: Mailbox,
    to: readonly Delivery[],
    mime: AsyncIterable<Buffer>,
  ): Promise<Result[]> {
    let connection: MailConnection | undefined;
    let isHandedOver = false;
    let damage: string | undefined;
    async function* marked(): AsyncGenerator<Buffer> {
      try {
        yield* mime;
      } catch (error) {
        // Another try would read the same damaged bytes.
        if (error instanceof Failure && error.escape.id === 'GBR0601') damage = error.message;
        throw error;
      }
      // The server delivers nothing until it has the closing full stop, which comes next.
      markUnderWay();
      isHandedOver = true;
    }
    const stop = (): void => void setTimeout(() => connection?.destroy(), isHandedOver ? GRACE : 0).unref();
    signal.addEventListener('abort', stop);
    try {
      connection = this.takeConnection(settings) ?? (await MailConnection.open(this.site, settings, signal));
      const addresses = to.map(({ address }) => address);
      const replies = await connection.send(from.address, addresses, Readable.from(marked(), { objectMode: false }));
      this.keepConnection(connection, settings);
      return replies.map(({ address, outcome, text }) => ({ address, status: STATUS_OF[outcome], reply: text }));
    } catch (error) {
      if (isHandedOver) return alike(to, 'UNSURE', `No answer to the message: ${reasonOf(error)}.`);
      signal.throwIfAborted();
      if (damage) return alike(to, 'FAILED', damage);
      return alike(to, 'WAITING', connection ? `Mail failed in sending: ${reasonOf(error)}.` : explain(error).text);
    } finally {
      signal.removeEventListener('abort', stop);
    }
  }

  private keepConnection(connection: MailConnection, settings: SmtpSettings): void {
    if (this.site.stopping.aborted || this.site.use(WorkItems).count(MAIL_WORK) <= 1) return connection.close();
    const timer = setTimeout(() => this.takeConnection()?.close(), IDLE_LIMIT).unref();
    this.kept = { connection, settings: JSON.stringify(settings), timer };
  }

  /** The kept connection, if it is still open and was made with these settings. */
  private takeConnection(settings?: SmtpSettings): MailConnection | undefined {
    const { kept } = this;
    this.kept = undefined;
    clearTimeout(kept?.timer);
    if (kept?.connection.isOpen && (!settings || kept.settings === JSON.stringify(settings))) return kept.connection;
    kept?.connection.close();
    return undefined;
  }
}
