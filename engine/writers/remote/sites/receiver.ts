import { createHash } from 'node:crypto';
import type { Duplex } from 'node:stream';
import { Definitions } from '../../../cl/definitions/definitions.js';
import type { Session } from '../../../cl/session.js';
import { SystemValues } from '../../../cl/system-values.js';
import { ByteReader } from '../../../core/byte-reader.js';
import { explain, isDiskFull } from '../../../core/explain.js';
import { Failure } from '../../../core/messages.js';
import { formatJob } from '../../../core/names.js';
import { userProfiles } from '../../../security/profiles.js';
import { acceptingQueue } from '../../../spool/accepting.js';
import { checkSize } from '../../../spool/content/limits.js';
import type { Upload } from '../../../spool/content/upload.js';
import { Receiving } from '../../../spool/receiving.js';
import type { SpooledFile } from '../../../spool/spooled-file.js';
import { checkHints } from '../../../streams/formats.js';
import { checkOffer } from './check-offer.js';
import { Inbox } from './inbox.js';
import { RemoteLog } from './log.js';
import type { Part } from './part.js';
import { type Offer, type OfferedFile, type Reply, type Trailer, VERSION, Wire, watchSilence } from './protocol.js';
import { QRMTOWNER, QRMTUSER } from './system-values.js';

const LONGEST_SILENCE = 30 * 60_000;
/** A bad attribute, an unknown format or CCSID, a file past a limit. Any other failure would meet every file alike. */
const FAULTS_OF_THE_FILE = /^GBR(2903|44\d\d|01\d\d|21\d\d)$/;

/** One file from another site. */
class Reception {
  private readonly inbox: Inbox;
  private readonly file: OfferedFile;
  readonly key: string;

  constructor(
    private readonly session: Session,
    private readonly wire: Wire,
    private readonly offer: Offer,
  ) {
    this.inbox = session.site.use(Inbox);
    this.file = checkOffer(offer);
    this.key = this.inbox.keyOf(session.user, offer.token);
  }

  /** Returns nothing if the data is not what the sender has. */
  private async receiveData(part: Part, offset: number): Promise<Upload | undefined> {
    const { wire, offer, session } = this;
    await wire.say({ kind: 'send', offset });
    let failure: unknown;
    let size = offset;
    // After a failure the rest is still read, since the sender listens only once it has sent it all.
    for await (const block of wire.blocks(offer.isCompressed)) {
      try {
        if (failure) continue;
        session.site.db.reserve.requireRoom(block.length);
        size += block.length;
        checkSize(session.site, size);
        await part.append(block);
      } catch (error) {
        failure = error;
      }
    }
    const { sha256 } = await wire.hear<Trailer>();
    if (failure) throw failure;
    const hash = createHash('sha256');
    async function* hashed(): AsyncGenerator<Buffer> {
      for await (const piece of part.pieces()) {
        hash.update(piece);
        yield piece;
      }
    }
    const content = await session.site.use(Receiving).upload(hashed());
    return hash.digest('hex') === sha256 ? content : void content.discard();
  }

  private owner(): string {
    const { site } = this.session;
    const fallback = site.use(SystemValues).get(QRMTOWNER);
    return fallback === '*KEEP' || site.use(Definitions).find(userProfiles, this.file.owner)
      ? this.file.owner
      : fallback;
  }

  private async spool(content: Upload, wasInterrupted: boolean): Promise<number> {
    const { session, offer, inbox } = this;
    const { site } = session;
    const { job: source, number, createdAt, ...attributes } = this.file;
    const owner = this.owner();
    const sourceJob = `${session.user} ${offer.system} ${formatJob(source)} ${owner}`;
    const origin = `Site ${offer.system} at ${session.caller.address}, job ${formatJob(source)} file ${number}`;
    const file = {
      ...attributes,
      owner,
      firstCreatedAt: createdAt,
      queue: acceptingQueue(site, attributes.queue, session),
      job: source.name === 'QPRTJOB' ? undefined : inbox.jobFor(sourceJob, owner, source.name),
      hold: attributes.hold || (wasInterrupted && offer.errorAction === '*HOLD'),
      extras: { ...attributes.extras, origin },
    };
    const stored = (spooled: SpooledFile): void => {
      inbox.addReceipt(this.key, sourceJob, spooled);
      site.use(RemoteLog).incoming(offer, spooled, `From job ${formatJob(source)} file ${number}, as ${session.user}`);
    };
    await site.use(Receiving).accept([{ content, file, hints: { exactly: offer.reading }, stored }], site.stopping);
    return inbox.receipt(this.key) ?? 0;
  }

  async run(): Promise<Reply> {
    const { session, inbox, key, offer } = this;
    const earlier = inbox.receipt(key);
    if (earlier !== undefined) return { kind: 'stored', id: earlier };
    acceptingQueue(session.site, this.file.queue, session);
    checkHints(offer.reading ?? {});
    const part = await inbox.openPart(key);
    try {
      if (offer.errorAction === '*DELETE') await part.clear();
      const offset = part.size;
      const content = await this.receiveData(part, offset);
      const id = content && (await this.spool(content, offset > 0));
      await inbox.dropPart(key);
      return id ? { kind: 'stored', id } : { kind: 'later', reason: 'The data did not match its checksum.' };
    } catch (error) {
      if (offer.errorAction === '*DELETE') await inbox.dropPart(key);
      throw error;
    } finally {
      await part.close();
    }
  }
}

async function answer(session: Session, wire: Wire, stopper: AbortController): Promise<Reply> {
  const { site, user } = session;
  const offer = await wire.hear<Offer>();
  if (!site.use(SystemValues).get(QRMTUSER).includes(user))
    return { kind: 'later', reason: `${user} is not in the system value QRMTUSER.` };
  if (offer?.version !== VERSION) return { kind: 'later', reason: 'The sender is a newer Greenbar. Upgrade this one.' };
  try {
    const reception = new Reception(session, wire, offer);
    return await site.use(Inbox).exclusively(reception.key, stopper, () => reception.run());
  } catch (error) {
    if (!(error instanceof Failure) && !isDiskFull(error)) throw error;
    const { id, text } = explain(error);
    return { kind: FAULTS_OF_THE_FILE.test(id) ? 'refused' : 'later', reason: text };
  }
}

/** Serves one channel of the subsystem. The sender reports whatever goes wrong, and tries again. */
export async function receiveFromSite(session: Session, channel: Duplex, signal: AbortSignal): Promise<void> {
  const stopper = new AbortController();
  const stop = (): void => stopper.abort(new Error('the connection was closed'));
  signal.addEventListener('abort', stop);
  const moved = watchSilence(session.site.clock, LONGEST_SILENCE, stopper);
  const wire = new Wire(new ByteReader(channel), channel, stopper.signal, moved);
  try {
    await wire.say(await answer(session, wire, stopper));
  } finally {
    moved(true);
    signal.removeEventListener('abort', stop);
  }
}
