import { command } from '../cl/command.js';
import type { Session } from '../cl/session.js';
import { type ListType, ListView } from '../cl/views/list.js';
import { sqlRows } from '../cl/views/sql-rows.js';
import { Topic } from '../core/events.js';
import { counted, type Message, warning } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { MessageQueues, OPERATOR_QUEUE } from '../jobs/message-queues.js';
import { usableFiles } from '../spool/authority.js';
import type { Cause } from '../spool/desk/diagnosis.js';
import type { HealthNote } from '../spool/desk/health.js';
import { Trail } from '../spool/desk/trail.js';
import { type FileChange, Spool } from '../spool/spool.js';
import {
  describeFile,
  type FileRow,
  fileRow,
  loadFile,
  type SpooledFile,
  type StoredFile,
} from '../spool/spooled-file.js';
import { TRANSITIONS } from '../spool/status.js';

const FAULTS = 'held_files JOIN spooled_files ON id = file_id';

/** Files that a monitor, a burst or a bundle could not deal with, and why. */
export class HeldFiles {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  /** Holds the file and tells the operator. */
  hold(
    file: SpooledFile,
    by: string,
    { text, cause = '', remedy = '' }: Pick<Message, 'text' | 'cause' | 'remedy'>,
  ): void {
    const { site } = this;
    site.db.transaction(() => {
      if (TRANSITIONS[file.status].hold) site.use(Spool).apply(file.id, 'hold', by);
      site.db.run('REPLACE INTO held_files VALUES (?, TRUE, ?, ?)', file.id, text, remedy);
      site.use(Trail).add(file.id, by, 'failed', text);
      const message = warning('GBR3201', `${describeFile(file)} held. ${text}`, { cause, remedy });
      site.use(MessageQueues).send(message, { queue: OPERATOR_QUEUE, sender: by, about: `file:${file.id}` });
      site.db.afterCommit(() => this.changed.announce());
    });
  }

  /** For a file that is held only until it has been delivered. If that never happens, `recover` tells the operator. */
  expect(file: SpooledFile, remedy: string): void {
    this.site.db.run("REPLACE INTO held_files VALUES (?, FALSE, 'It is being delivered.', ?)", file.id, remedy);
  }

  has(id: number): boolean {
    return this.site.db.get('SELECT 1 FROM held_files WHERE file_id = ?', id) !== undefined;
  }

  forget(id: number): void {
    if (this.site.db.run('DELETE FROM held_files WHERE file_id = ?', id) > 0) {
      this.site.db.afterCommit(() => this.changed.announce());
    }
  }

  /** A part or a bundle that was held for want of an address is delivered once the operator has mailed it. */
  mailedByHand({ id }: SpooledFile, by: string): void {
    const sql = `SELECT 1 FROM ${FAULTS} WHERE id = ? AND is_fault AND status = 'HLD' AND extras ->> 'key' IS NOT NULL
      AND NOT EXISTS (SELECT 1 FROM monitored_files WHERE file_id = id AND spec IS NOT NULL)`;
    if (this.site.db.get(sql, id)) this.site.use(Spool).apply(id, 'keep', by);
  }

  /** The reason lasts as long as the hold. */
  follow({ before, file }: FileChange): void {
    if (before?.status === 'HLD' && file.status !== 'HLD') this.forget(file.id);
  }

  recover(): void {
    for (const { file_id, remedy } of this.site.db.all<{ file_id: number; remedy: string }>(
      `SELECT file_id, remedy FROM held_files WHERE NOT is_fault AND NOT EXISTS (SELECT 1 FROM bursts
        JOIN monitored_files USING (file_id) WHERE part_under_way = held_files.file_id AND state = 'waiting')`,
    )) {
      const text = 'Greenbar stopped before it was delivered.';
      this.hold(this.site.use(Spool).require(file_id), 'QSYS', {
        text,
        cause: 'Nothing of it has been mailed.',
        remedy,
      });
    }
  }

  causesOf(file: SpooledFile): Cause[] {
    const sql = 'SELECT reason, remedy FROM held_files WHERE file_id = ?';
    const held = this.site.db.get<{ reason: string; remedy: string }>(sql, file.id);
    return held ? [{ stage: 'file', cause: held.reason, fix: null, advice: held.remedy }] : [];
  }

  notes(session: Session): HealthNote[] {
    const { sql, values } = usableFiles(session, 'see');
    const count = this.site.db.value<number>(`SELECT count(*) FROM ${FAULTS} WHERE is_fault AND (${sql})`, ...values);
    return count ? [{ text: `${counted(count, 'report')} not delivered`, level: 'alert', command: 'WRKHLDRPT' }] : [];
  }
}

export type HeldRow = FileRow & { reason: string; remedy: string };

export const heldList: ListType<HeldRow> = {
  title: 'Work with Undelivered Reports',
  id: (row) => row.id,
  columns: {
    file: { heading: 'File', width: 10, help: 'The name of the spooled file.', value: (row) => row.file },
    userData: {
      heading: 'User Data',
      width: 10,
      help: 'For a burst part, usually its key.',
      value: (row) => row.userData,
    },
    reason: {
      heading: 'Reason',
      width: 48,
      help: 'Why it is held. Option 7 shows the message.',
      value: (row) => row.reason,
    },
    id: { heading: 'Id', width: 7, align: 'right', help: 'Names it in any command, as ID(n).', value: (row) => row.id },
    remedy: { heading: 'Remedy', width: 50, help: 'What to do about it.', value: (row) => row.remedy },
  },
};

export const WRKHLDRPT = command({
  name: 'WRKHLDRPT',
  title: heldList.title,
  help: 'Lists the files that a monitor, a burst or a bundle has held, each with the reason.',
  params: {},
  run(_args, { site, session }) {
    const rows = sqlRows<StoredFile & { reason: string; remedy: string }, HeldRow>(site.db, {
      select: '*',
      from: FAULTS,
      where: () => [{ sql: 'is_fault', values: [] }, usableFiles(session, 'see')],
      order: ['id'],
      columns: { file: 'name', userData: 'user_data', reason: 'reason', id: 'id', remedy: 'remedy' },
      toRow: (stored) => ({ ...fileRow(loadFile(stored)), reason: stored.reason, remedy: stored.remedy }),
    });
    return new ListView(heldList, rows, {
      changes: [site.use(HeldFiles).changed],
      empty: 'Every report has been delivered.',
    });
  },
});
