import { createHash } from 'node:crypto';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { SystemValues } from '../../../cl/system-values.js';
import { ByteReader } from '../../../core/byte-reader.js';
import { batched } from '../../../core/bytes.js';
import { reasonOf } from '../../../core/explain.js';
import { Failure, warning } from '../../../core/messages.js';
import { formatQualified } from '../../../core/names.js';
import type { Site } from '../../../core/site.js';
import { printable } from '../../../core/text.js';
import { QSYSNAME } from '../../../jobs/system-values.js';
import { mayUseFile } from '../../../spool/authority.js';
import { Trail } from '../../../spool/desk/trail.js';
import { Spool } from '../../../spool/spool.js';
import type { SpooledFile } from '../../../spool/spooled-file.js';
import type { Attempt, Outcome, Policy, Route, WriterKind } from '../../route.js';
import { type WriterRecord, WriterStore } from '../../writer-store.js';
import { type RemoteWriter, remoteWriters, SITE_WRITER } from './definition.js';
import { afterSending, beforeSending } from './exits.js';
import { Links, SignOnError } from './links.js';
import { RemoteLog } from './log.js';
import { type Payload, payloadOf } from './payload.js';
import { LARGEST_BLOCK, type Offer, type Reply, VERSION, Wire, watchSilence } from './protocol.js';
import { Sends } from './sends.js';

/** The receiver reads a whole file through before it answers. */
const LONGEST_SILENCE = 30 * 60_000;

const MOST_COPIES = 255;

function translated(pairs: readonly { from: string; to: string }[], value: string): string {
  return (pairs.find(({ from }) => from === value) ?? pairs.find(({ from }) => from === '*OTHER'))?.to ?? value;
}

async function sendData(wire: Wire, payload: Payload, offset: number, { isCompressed }: Offer): Promise<void> {
  const hash = createHash('sha256');
  let position = 0;
  for await (const piece of batched(payload.bytes())) {
    hash.update(piece);
    for (let start = Math.max(0, offset - position); start < piece.length; start += LARGEST_BLOCK)
      await wire.sendBlock(piece.subarray(start, start + LARGEST_BLOCK), isCompressed);
    position += piece.length;
    // Passing over what has arrived already waits for nothing, and must not keep key presses waiting.
    await new Promise(setImmediate);
  }
  await wire.sendBlock(Buffer.alloc(0), false);
  await wire.say({ sha256: hash.digest('hex') });
}

function signOnQuestion({ name, attributes: { RMTSYS, USER } }: RemoteWriter, { seenKey }: SignOnError): Outcome {
  const reply = 'then reply R to try again, or C to end the writer.';
  const message = seenKey
    ? warning('GBR2905', `${RMTSYS} has another host key than ${name} expects. (R C)`, {
        cause: `It showed ${seenKey}. It may be an impostor, so it was sent nothing.`,
        remedy: `Compare with DSPSITEKEY at that site. If that agrees, use CHGRMWTR ${name} HOSTKEY, ${reply}`,
      })
    : warning('GBR2906', `${RMTSYS} does not let ${name} sign on as ${USER}. (R C)`, {
        cause: "The password is wrong, the profile is disabled, or it lacks this site's sending key.",
        remedy: `Correct the profile there or use CHGRMWTR ${name}, ${reply}`,
      });
  return { kind: 'question', message, replies: { R: 'proceed', C: 'end' } };
}

/** Sends files to another Greenbar. The receiver knows each by its token, so trying again is always safe. */
class SiteRoute implements Route {
  readonly policy: Partial<Policy>;
  readonly takesHeld?: (file: SpooledFile) => boolean;
  private readonly writer: RemoteWriter;
  private readonly sends: Sends;
  private arrival: { id: number; isKept: boolean; resumedAt: number } | undefined;

  constructor(
    private readonly site: Site,
    private readonly record: WriterRecord,
  ) {
    this.writer = site.use(Definitions).require(remoteWriters, record.name);
    this.sends = site.use(Sends);
    const { RTYDLY, SNDHLD } = this.writer.attributes;
    const timed = typeof RTYDLY === 'number' ? { delay: () => RTYDLY * 1000 } : {};
    this.policy = RTYDLY === '*NONE' ? { mostFailures: 1, whenExhausted: 'end' } : timed;
    if (SNDHLD) this.takesHeld = (file) => !file.isOpen && !this.sends.isRefused(file.id);
  }

  objectionTo(file: SpooledFile): string | undefined {
    const user = this.record.startedBy;
    if (mayUseFile({ site: this.site, user }, file, 'read')) return undefined;
    return `${user}, who started it, may no longer read the files of ${file.queue.name}.`;
  }

  private async offerFor(attempt: Attempt, { reading }: Payload): Promise<Offer> {
    const { site, writer } = this;
    const { RMTOUTQ, HOLD, FORMMAP, OWNERMAP, LOG, COMPRESS, ERRACN } = writer.attributes;
    const { id, name, owner, job, number, createdAt, queue, ...file } = attempt.file;
    const { token, wasHeld } = this.sends.begin(id);
    const { priority, userData, save, expiresOn, extras } = file;
    const offered = {
      ...{ name, job, number, createdAt, priority, userData, save, expiresOn, extras },
      queue: RMTOUTQ,
      owner: translated(OWNERMAP, owner),
      formType: translated(FORMMAP, file.formType),
      copies: file.copiesLeft,
      hold: HOLD === '*FILE' ? wasHeld === 1 : HOLD === '*YES',
    };
    return {
      ...{ version: VERSION, token, system: site.use(SystemValues).get(QSYSNAME), writer: writer.name },
      ...{ fromQueue: queue, isLogged: LOG, isCompressed: COMPRESS, errorAction: ERRACN, reading },
      file: await beforeSending(site, writer, attempt, offered),
    };
  }

  private async transfer(attempt: Attempt, offer: Offer, payload: Payload): Promise<{ reply: Reply; offset: number }> {
    const { site } = this;
    const stopper = new AbortController();
    const stop = (): void => stopper.abort(new Error('it was stopped'));
    attempt.signal.addEventListener('abort', stop);
    const moved = watchSilence(site.clock, LONGEST_SILENCE, stopper);
    try {
      attempt.signal.throwIfAborted();
      return await site.use(Links).use(this.writer, stopper, async (channel) => {
        const wire = new Wire(new ByteReader(channel), channel, stopper.signal, moved);
        await wire.say(offer);
        const first = await wire.hear<Reply>();
        if (first.kind !== 'send') return { reply: first, offset: 0 };
        await sendData(wire, payload, first.offset, offer);
        return { reply: await wire.hear<Reply>(), offset: first.offset };
      });
    } finally {
      moved(true);
      attempt.signal.removeEventListener('abort', stop);
    }
  }

  async deliver(attempt: Attempt): Promise<Outcome> {
    const { RMTSYS, PORT } = this.writer.attributes;
    const payload = payloadOf(this.site, attempt);
    const offer = await this.offerFor(attempt, payload);
    try {
      const { reply, offset } = await this.transfer(attempt, offer, payload);
      if (reply.kind !== 'stored') {
        const reason = `${RMTSYS} says: ${printable('reason' in reply ? String(reply.reason) : '').slice(0, 500)}`;
        return { kind: reply.kind === 'refused' ? 'rejected' : 'unreachable', reason };
      }
      const id = Number(reply.id);
      this.arrival = { id, resumedAt: offset, isKept: await afterSending(this.site, this.writer, attempt, id) };
      // A file goes once, whatever has been done to its copies on the way.
      return { kind: 'printed', copies: MOST_COPIES };
    } catch (error) {
      if (error instanceof SignOnError) return signOnQuestion(this.writer, error);
      if (error instanceof Failure) throw error;
      return { kind: 'unreachable', reason: `Cannot send to ${RMTSYS}:${PORT}: ${reasonOf(error)}.` };
    }
  }

  settled(file: SpooledFile, outcome: Outcome): void {
    const { site, writer, arrival } = this;
    const log = site.use(RemoteLog);
    if (outcome.kind === 'printed' && arrival) {
      const resumed = arrival.resumedAt > 0 ? `, resumed at byte ${arrival.resumedAt}` : '';
      const detail = `File ${arrival.id} at ${writer.attributes.RMTSYS}${resumed}`;
      if (arrival.isKept) site.use(Spool).change(file.id, { save: true }, writer.name);
      site.use(Trail).add(file.id, writer.name, 'sent', detail);
      log.outgoing(writer, this.record.queue, 'SEND', { file, detail });
    } else if (outcome.kind === 'rejected') {
      this.sends.markRefused(file.id);
      log.outgoing(writer, this.record.queue, 'REFUSED', { file, detail: outcome.reason });
    } else if (outcome.kind === 'unreachable' || outcome.kind === 'question') {
      log.failure(writer, this.record.queue, 'reason' in outcome ? outcome.reason : outcome.message.text);
    }
  }
}

export const siteWriterKind: WriterKind = {
  name: SITE_WRITER,
  type: 'RMT',
  routeOf: (site, record) => new SiteRoute(site, record),
  starterOf(site, queue) {
    const name = site.use(RemoteLog).lastWriterOn(queue);
    const isFree = name && site.use(Definitions).find(remoteWriters, name) && !site.use(WriterStore).find(name);
    return isFree ? `STRRMWTR RMWTR(${name}) OUTQ(${formatQualified(queue)})` : undefined;
  },
};
