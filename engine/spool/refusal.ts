import { formatDateTime } from '../core/dates.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { Trail } from './desk/trail.js';
import { describeFile, type SpooledFile } from './spooled-file.js';
import { type SpoolEvent, STATUSES } from './status.js';

/** Why a file's status does not allow that. If someone else got there first, it says who. */
export function refusal(site: Site, file: SpooledFile, event: SpoolEvent): Failure {
  const { status } = file;
  const [id, outcome] =
    event === 'hold' ? ['CPF3337', 'held'] : event === 'release' ? ['CPF3322', 'released'] : ['GBR0602', 'changed'];
  const first = outcome === 'changed' ? undefined : site.use(Trail).latest(file.id, outcome);
  const state = status === 'HLD' ? 'held already' : STATUSES[status];
  const who = first && status === 'HLD' ? `, by ${first.by}` : '';
  const history = first
    ? `${first.by} ${outcome} it at ${formatDateTime(first.at)}.`
    : 'Someone else may have acted on it a moment ago.';
  return new Failure(id, `${describeFile(file)} not ${outcome}: it is ${state}${who}.`, {
    cause: `Its status is ${status}. ${history}`,
    remedy: 'Look at the list again.',
  });
}
