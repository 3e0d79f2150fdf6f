import { formatDate } from '../../core/dates.js';
import { Topic } from '../../core/events.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import type { SqlValue } from '../../core/store/database.js';
import type { Actor } from '../../security/authority.js';
import { Readings } from '../../spool/content/readings.js';
import { Trail } from '../../spool/desk/trail.js';
import { keptColumnsOf } from '../../spool/kept/kept-columns.js';
import type { FileUse } from '../../spool/queue-authority.js';
import { loadFile, type SpooledFile, type StoredFile } from '../../spool/spooled-file.js';
import { IndexWork } from '../search/index-work.js';
import { usableEntries } from './authority.js';
import { type Keeping, keptUntil } from './keeping.js';

export interface OnlineEntry {
  /** It keeps the id that it had on its queue, and the status that it had when it was put online. */
  file: SpooledFile;
  /** From `KeptGuards`. */
  guardId: number;
  keeping: Keeping;
}

export type StoredEntry = StoredFile & { guard_id: number; keeping: string };

export function loadEntry(stored: StoredEntry): OnlineEntry {
  return { file: loadFile(stored), guardId: stored.guard_id, keeping: JSON.parse(stored.keeping) };
}

/** SQL over online_files for the entries that `remove` refuses. */
export const IS_HELD = "keeping ->> 'hold' IS NOT NULL";

export function refuseIfHeld({ file, keeping: { hold } }: OnlineEntry): void {
  if (!hold) return;
  throw new Failure('GBR3402', `Online entry ${file.id} is under legal hold.`, {
    cause: `${hold.by} held it on ${formatDate(hold.at)}: ${hold.reason}`,
    remedy: `A user with *AUDIT can lift the hold with RLSOLE ID(${file.id}).`,
  });
}

/** The online database: files that are kept at hand after they have left their queues. It checks no authority. */
export class OnlineFiles {
  readonly changed = new Topic();

  constructor(private readonly site: Site) {}

  /** `where` is SQL over online_files, which has the columns of spooled_files. */
  select(where: string, ...values: SqlValue[]): OnlineEntry[] {
    return this.site.db.all<StoredEntry>(`SELECT * FROM online_files WHERE ${where}`, ...values).map(loadEntry);
  }

  get(id: number): OnlineEntry | undefined {
    return this.select('id = ?', id)[0];
  }

  require(id: number): OnlineEntry {
    const entry = this.get(id);
    if (entry) return entry;
    throw new Failure('GBR3403', `File ${id} is not in the online database.`, {
      cause: 'It was never put there, or has been purged or archived.',
      remedy: 'DSPOLE lists the entries.',
      keyword: 'ID',
    });
  }

  permits(actor: Actor, id: number, use: FileUse): boolean {
    const { sql, values } = usableEntries(actor, use);
    return this.site.db.get(`SELECT 1 FROM online_files WHERE id = ? AND (${sql})`, id, ...values) !== undefined;
  }

  /** It shares the file's reading, so it takes no time and no space. The id must be one that a spooled file has had. */
  put({ file, guardId, keeping }: OnlineEntry, by: string): OnlineEntry {
    const { db } = this.site;
    return db.transaction(() => {
      if (this.get(file.id)) {
        throw new Failure('GBR3404', `File ${file.id} is in the online database already.`, {
          cause: 'A file is kept there once.',
          remedy: `CHGOLE ID(${file.id}) changes its entry.`,
        });
      }
      db.insert('online_files', {
        id: file.id,
        ...keptColumnsOf(file, guardId),
        reading_id: file.span.readingId,
        keep_until: keptUntil(keeping),
        keeping: JSON.stringify(keeping),
      });
      this.site.use(Readings).retain(file.span.readingId);
      const until = keptUntil(keeping);
      this.record(file.id, by, 'kept', `Put online ${until === null ? 'for good' : `until ${formatDate(until)}`}`);
      return this.withFieldsIndexed(file.id);
    });
  }

  /** `action` and `detail` go into the file's trail. */
  change(id: number, keeping: Keeping, by: string, action: string, detail: string): OnlineEntry {
    const { db } = this.site;
    return db.transaction(() => {
      const sql = 'UPDATE online_files SET keeping = ?, keep_until = ? WHERE id = ?';
      db.run(sql, JSON.stringify(keeping), keptUntil(keeping), id);
      this.record(id, by, action, detail);
      return this.withFieldsIndexed(id);
    });
  }

  /** Refuses an entry that is under legal hold. `action` is for the trail: "purged", "archived". */
  remove(id: number, by: string, action: string, detail = 'Removed from the online database'): void {
    const { db } = this.site;
    db.transaction(() => {
      const entry = this.require(id);
      refuseIfHeld(entry);
      db.run('DELETE FROM online_files WHERE id = ?', id);
      this.site.use(Readings).release(entry.file.span.readingId);
      this.record(id, by, action, detail);
    });
  }

  private withFieldsIndexed(id: number): OnlineEntry {
    const entry = this.require(id);
    for (const { place } of entry.keeping.fields) this.site.use(IndexWork).addPlace(entry.file.span.readingId, place);
    return entry;
  }

  private record(id: number, by: string, action: string, detail: string): void {
    this.site.use(Trail).add(id, by, action, detail);
    this.site.db.afterCommit(() => this.changed.announce());
  }
}
