import type { Session } from '../cl/session.js';
import type { Cause } from '../spool/desk/diagnosis.js';
import { Queues } from '../spool/queues.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { monitorsFor } from './definitions.js';
import { isReady, Watch } from './watch.js';

/** For WHYSPLF. */
export function monitorCauses(file: SpooledFile, { site }: Session): Cause[] {
  const state = site.db.value<string>('SELECT state FROM monitored_files WHERE file_id = ?', file.id);
  if (!isReady(file) || state === 'done') return [];
  const watcher = site.use(Watch).monitorOf(file.queue);
  if (watcher) {
    return [
      {
        stage: 'queue',
        cause: `Monitor ${watcher} has yet to deal with it.`,
        fix: null,
        advice: 'Wait; DSPSOMSTS shows it.',
      },
    ];
  }
  const [ended] = site.use(Queues).writers.namesOn(file.queue).length === 0 ? monitorsFor(site, file.queue) : [];
  return ended
    ? [{ stage: 'queue', cause: `Monitor ${ended.name} is not started.`, fix: `STRSOMON MON(${ended.name})` }]
    : [];
}
