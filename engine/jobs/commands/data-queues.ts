import { type Context, command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { DetailsView } from '../../cl/views/details.js';
import { completion, counted, Failure } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import { printable } from '../../core/text.js';
import { nextAnnouncement } from '../../core/until.js';
import type { Right } from '../../security/objects/rights.js';
import { type DataQueue, type DataQueueEntry, DataQueues, dataQueues } from '../data-queues.js';
import { requireObjectRights } from '../owned-objects.js';

const DTAQ = param(type.qualifiedName({ of: '*DTAQ' }), {
  prompt: 'Data queue',
  help: 'The name of the data queue.',
  required: true,
});

export function usableDataQueue(name: QualifiedName, session: Session, ...rights: Right[]): DataQueue {
  const queue = session.site.use(Definitions).require(dataQueues, name, session);
  requireObjectRights(session, dataQueues.type, queue, ...rights);
  return queue;
}

/** A script gets the entry as one line, which suits the shell's `read`. */
class EntryView extends DetailsView {
  constructor(private readonly entry: DataQueueEntry) {
    const facts = Object.entries(entry).map(([label, value]) => ({ label, value: String(value) }));
    super('Data Queue Entry', () => ({ facts, row: entry }));
  }

  override text(): string[] {
    return [`${printable(this.entry.data)}\n`];
  }
}

/** `take` runs at once and at each change, until it gives something or the time is up. */
async function waitFor<Taken>(
  take: () => Taken | undefined,
  seconds: number,
  { site, signal }: Context,
): Promise<Taken | undefined> {
  const waiting = new AbortController();
  const stop = (): void => waiting.abort();
  const cancelTimer = seconds > 0 ? site.clock.after(seconds * 1000, stop) : undefined;
  for (const each of [signal, site.stopping]) each.addEventListener('abort', stop);
  try {
    for (;;) {
      // An entry must not be taken for a caller who has gone.
      signal.throwIfAborted();
      site.stopping.throwIfAborted();
      const taken = take();
      if (taken || seconds === 0 || waiting.signal.aborted || !site.isServing) return taken;
      await nextAnnouncement(site.use(DataQueues).changed, waiting.signal);
    }
  } finally {
    cancelTimer?.();
    for (const each of [signal, site.stopping]) each.removeEventListener('abort', stop);
  }
}

export const RCVDTAQ = command({
  name: 'RCVDTAQ',
  title: 'Receive Data Queue Entry',
  help: 'Takes the next entry off a data queue, waiting for one if need be. If none comes, it ends with GBR2430.',
  params: {
    DTAQ,
    WAIT: param(type.orSpecial(type.integer(-1, 99_999), '*MAX'), {
      prompt: 'Seconds to wait',
      help: '0 does not wait. *MAX, or -1, waits until an entry comes.',
      default: '0',
    }),
    RMV: param(type.yesOrNo, {
      prompt: 'Remove the entry',
      help: 'With *NO the entry stays, so that a script can remove it only when it has dealt with it.',
      default: '*YES',
    }),
  },
  positional: 2,
  async run({ DTAQ: name, WAIT, RMV }, context) {
    const { site, session } = context;
    const take = (): DataQueueEntry | undefined => {
      const entry = site.use(DataQueues).peek(usableDataQueue(name, session, '*READ'));
      if (entry && RMV) site.use(DataQueues).remove(entry.key);
      return entry;
    };
    const entry = await waitFor(take, WAIT === '*MAX' ? -1 : WAIT, context);
    if (entry) return new EntryView(entry);
    if (WAIT !== 0 && !site.isServing) {
      throw new Failure('GBR2431', `Data queue ${name.name} is empty, and waiting needs a running engine.`, {
        cause: 'This command has the data directory to itself, so nothing could add an entry.',
        remedy: 'Start greenbar serve first.',
      });
    }
    throw new Failure('GBR2430', `No entry is on data queue ${name.name}.`, {
      cause: 'None came in the time that WAIT allows.',
      remedy: 'Try again, or give a longer WAIT.',
    });
  },
});

export const SNDDTAQ = command({
  name: 'SNDDTAQ',
  title: 'Send Data Queue Entry',
  help: 'Adds an entry of your own to a data queue, for example to tell a waiting script to stop.',
  params: { DTAQ, DATA: param(type.text(5000), { prompt: 'Data', help: 'The text of the entry.', required: true }) },
  positional: 2,
  run({ DTAQ: name, DATA }, { site, session, say }) {
    site.use(DataQueues).send(usableDataQueue(name, session, '*ADD'), { data: DATA });
    say(completion('GBR2432', `Entry sent to data queue ${name.name}.`));
  },
});

export const CLRDTAQ = command({
  name: 'CLRDTAQ',
  title: 'Clear Data Queue',
  help: 'Removes every entry from a data queue.',
  params: { DTAQ },
  run({ DTAQ: name }, { site, session, say }) {
    const count = site.use(DataQueues).clear(usableDataQueue(name, session, '*READ', '*DLT'));
    say(completion('GBR2433', `${counted(count, 'entry', 'entries')} removed from data queue ${name.name}.`));
  },
});
