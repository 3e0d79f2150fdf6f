import { command } from '../../cl/command.js';
import type { Session } from '../../cl/session.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { MessageQueues, OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { Queues } from '../queues.js';
import { Spool } from '../spool.js';
import { Health, type HealthCheck, type HealthNote } from './health.js';

const LEVELS = ['alert', 'caution', 'fine'];

function fileNotes({ site: { db } }: Session): HealthNote[] {
  const waiting = db.value<number>('SELECT total(waiting) FROM queue_states') ?? 0;
  const others = (db.value<number>('SELECT total(files) FROM queue_states') ?? 0) - waiting;
  const held = db.value<number>('SELECT count(*) FROM queue_states WHERE held_by IS NOT NULL') ?? 0;
  const notes: HealthNote[] = [{ text: `${counted(waiting, 'file')} waiting`, level: 'fine', command: 'WRKOUTQ' }];
  if (others > 0)
    notes.push({ text: `${others.toLocaleString('en-US')} held or saved`, level: 'fine', command: 'WRKSPLF *ALL' });
  if (held > 0) notes.push({ text: `${counted(held, 'queue')} held`, level: 'caution', command: 'WRKOUTQ' });
  return notes;
}

function messageNotes({ site }: Session): HealthNote[] {
  const count = site.use(MessageQueues).unanswered(OPERATOR_QUEUE);
  const text = `${counted(count, 'message needs', 'messages need')} a reply`;
  return count > 0 ? [{ text, level: 'alert', command: `DSPMSG ${OPERATOR_QUEUE}` }] : [];
}

function diskNotes({ site }: Session): HealthNote[] {
  const { free, total } = site.db.reserve.space();
  const used = Math.round((100 * (total - free)) / Math.max(total, 1));
  const level = used >= 97 ? 'alert' : used >= 90 ? 'caution' : 'fine';
  return [{ text: `disk ${used}% used`, level, command: 'WRKRPRBIN' }];
}

export function spoolHealth(site: Site): HealthCheck {
  return {
    notes: (session) => [fileNotes, messageNotes, diskNotes].flatMap((check) => check(session)),
    changes: [site.use(Spool).changed, site.use(Queues).heldOrReleased, site.use(MessageQueues).changed],
  };
}

export const healthList: ListType<HealthNote> = {
  title: 'Display System Health',
  id: (row) => row.text,
  columns: {
    level: {
      heading: 'Level',
      width: 7,
      help: 'An alert waits for a person. A caution is worth a look.',
      value: (row) => row.level,
    },
    text: { heading: 'State', width: 40, help: 'As the main menu shows it.', value: (row) => row.text },
    command: { heading: 'Command', width: 20, help: 'What option 5 runs.', value: (row) => row.command },
  },
};

export const DSPHEALTH = command({
  name: 'DSPHEALTH',
  title: 'Display System Health',
  help: 'Lists what the main menu says about the site, worst first, each with the command that shows more.',
  params: {},
  run(_args, { site, session }) {
    const health = site.use(Health);
    const rows = arrayRows(
      healthList,
      () => health.notes(session),
      ({ level }) => [LEVELS.indexOf(level)],
    );
    return new ListView(healthList, rows, { changes: health.changes(), empty: 'There is nothing to report.' });
  },
});
