import type { Session } from '../../engine/cl/session.js';
import { isoTime } from '../../engine/core/dates.js';
import { Bell } from '../../engine/core/events.js';
import { Failure } from '../../engine/core/messages.js';
import { mayUseFile } from '../../engine/spool/authority.js';
import { Spool } from '../../engine/spool/spool.js';
import { fileRow } from '../../engine/spool/spooled-file.js';
import type { FileEvent } from '../library/types.js';
import type { Output } from '../output.js';

const MOST_WAITING = 100_000;

function fellBehind(): Failure {
  return new Failure('GBR4201', 'Events came faster than they were read, and some were missed.', {
    cause: `More than ${MOST_WAITING} were waiting.`,
    remedy: 'Follow them again, and list the files to catch up. A data queue (CHGOUTQ DTAQ) misses nothing.',
  });
}

/** Writes a line of JSON for each change to a file that the user may see. An empty line says that it has begun. */
export async function followEvents(session: Session, output: Output, signal: AbortSignal): Promise<void> {
  const { site } = session;
  const waiting: string[] = [];
  const bell = new Bell();
  const ring = (): void => bell.ring();
  const stop = site.use(Spool).changed.listen(({ event, file, by }) => {
    if (waiting.length > MOST_WAITING || !mayUseFile(session, file, 'see')) return;
    const told: FileEvent = { event, at: isoTime(site.clock.now()), by, file: fileRow(file) };
    waiting.push(`${JSON.stringify(told)}\n`);
    ring();
  });
  for (const ending of [signal, site.stopping]) ending.addEventListener('abort', ring);
  try {
    await output.out('\n');
    while (!signal.aborted && !site.stopping.aborted) {
      await bell.wait();
      const hasMissed = waiting.length > MOST_WAITING;
      await output.out(waiting.splice(0).join(''));
      if (hasMissed) throw fellBehind();
    }
  } finally {
    stop();
    site.stopping.removeEventListener('abort', ring);
  }
}
