import type { Site } from '../core/site.js';
import { Queues } from '../spool/queues.js';
import { Spool } from '../spool/spool.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { RANK } from '../spool/status.js';
import type { Route } from './route.js';
import type { WriterRecord } from './writer-store.js';

const HELD_AT_A_TIME = 200;

export function takesFormType({ formType }: WriterRecord, wanted: string): boolean {
  return formType === '*ALL' || formType === '*FORMS' || formType === wanted;
}

function nextHeld(spool: Spool, writer: WriterRecord, route: Route): SpooledFile | undefined {
  const where = `queue_library = ? AND queue = ? AND rank = ? AND status = 'HLD'
    ORDER BY priority, stamp, id LIMIT ${HELD_AT_A_TIME} OFFSET ?`;
  for (let offset = 0; ; offset += HELD_AT_A_TIME) {
    const held = spool.select(where, writer.queue.library, writer.queue.name, RANK.other, offset);
    const file = held.find((each) => takesFormType(writer, each.formType) && route.takesHeld?.(each));
    if (file || held.length < HELD_AT_A_TIME) return file;
  }
}

/** The file that a writer should take now, if there is one. */
export function nextFile(site: Site, writer: WriterRecord, route: Route): SpooledFile | undefined {
  const { queue, formType } = writer;
  if (site.use(Queues).stateOf(queue).heldBy !== null) return undefined;
  const spool = site.use(Spool);
  const ofLoadedForm = formType === '*FORMS' && route.loadedForm ? spool.nextReady(queue, route.loadedForm) : undefined;
  const only = formType === '*ALL' || formType === '*FORMS' ? undefined : formType;
  return ofLoadedForm ?? spool.nextReady(queue, only) ?? (route.takesHeld && nextHeld(spool, writer, route));
}
