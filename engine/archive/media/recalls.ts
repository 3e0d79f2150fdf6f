import type { Context } from '../../cl/command.js';
import { Failure, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Readings } from '../../spool/content/readings.js';
import type { PageSpan } from '../../spool/content/stored-pages.js';
import { Trail } from '../../spool/desk/trail.js';
import { describeFile } from '../../spool/spooled-file.js';
import { Catalog, type CataloguedFile, type CataloguedSet } from '../sets/catalog.js';
import { fetchFiles } from '../sets/fetch-files.js';
import { describeLocation } from '../sets/location.js';
import { SaveSets } from '../sets/save-sets.js';
import { copiesOf } from './entries.js';

export interface Recall {
  entry: CataloguedFile;
  set: CataloguedSet;
  span: PageSpan;
  by: string;
}

/** When a file was last viewed, copied, mailed, reprinted or recalled, wherever it was, as SQL. NULL if it never was. */
export const lastUseSql = (fileId: string): string =>
  `(SELECT used_at FROM file_uses WHERE file_uses.file_id = ${fileId})`;

/** Copies of a file that agree in this have the same pages. Its CCSID may have been corrected between two saves. */
function versionOf({ data, reading, file: { span } }: CataloguedFile): string {
  return JSON.stringify([data.sha256, reading.options, span.first, span.count]);
}

/** Brings single catalogued files back from their volumes, and keeps them at hand for a time. It checks no authority. */
export class Recalls {
  private readonly running = new Map<number, Promise<unknown>>();
  private readonly recorders: ((recall: Recall) => void)[] = [];

  constructor(private readonly site: Site) {}

  /** `recorder` runs inside the transaction of each recall. A file that is at hand already is not recalled. */
  record(recorder: (recall: Recall) => void): void {
    this.recorders.push(recorder);
  }

  lastUse(fileId: number): number | undefined {
    return this.site.db.value<number | null>(`SELECT ${lastUseSql('?')}`, fileId) ?? undefined;
  }

  /** The pages of an entry, if they are at hand. */
  cached(entry: CataloguedFile): PageSpan | undefined {
    const sql = `SELECT reading_id AS readingId, first_page AS first, pages AS count
      FROM recalled_files WHERE file_id = ? AND version = ?`;
    return this.site.db.get<PageSpan>(sql, entry.file.id, versionOf(entry));
  }

  /** Fetches only that file's bytes. If its set cannot be read, any other set that has the same pages will do. */
  async recall(entry: CataloguedFile, context: Context): Promise<PageSpan> {
    const { id } = entry.file;
    // The other recall may yet be cancelled, so its outcome is not shared.
    while (this.running.has(id)) await this.running.get(id)?.catch(() => {});
    const cached = this.cached(entry);
    if (cached) return cached;
    const fetching = this.fetchAnyCopy(entry, context).finally(() => this.running.delete(id));
    this.running.set(id, fetching);
    return fetching;
  }

  /** In place of QRECALLDAY: a recalled file stays until that time, and for `afterUse` milliseconds after its last use. */
  keepUntil(fileId: number, time: number, afterUse: number): void {
    this.site.db.run(
      'UPDATE recalled_files SET kept_until = ?, kept_after_use = ? WHERE file_id = ?',
      time,
      afterUse,
      fileId,
    );
  }

  /** Lets a recalled file's pages go. */
  drop(fileId: number): void {
    const { db } = this.site;
    db.transaction(() => {
      const readingId = db.value<number>('DELETE FROM recalled_files WHERE file_id = ? RETURNING reading_id', fileId);
      if (readingId !== undefined) this.site.use(Readings).release(readingId);
    });
  }

  private async fetchAnyCopy(entry: CataloguedFile, context: Context): Promise<PageSpan> {
    const isAlike = (copy: CataloguedFile): boolean => copy.id !== entry.id && versionOf(copy) === versionOf(entry);
    const faults: Failure[] = [];
    for (const copy of [entry, ...copiesOf(this.site, entry.file.id).filter(isAlike)]) {
      try {
        const span = await this.fetch(copy, context);
        for (const { message } of faults) context.say(warning('GBR3602', `${message} Another copy was used.`));
        return span;
      } catch (error) {
        if (!(error instanceof Failure) || context.signal.aborted) throw error;
        faults.push(error);
      }
    }
    throw faults[0];
  }

  private async fetch(entry: CataloguedFile, { session, signal, progress }: Context): Promise<PageSpan> {
    const { site } = this;
    const set = site.use(Catalog).set(entry.setId);
    if (!set) {
      throw new Failure('GBR3603', `${describeFile(entry.file)} is no longer in the catalog.`, {
        cause: 'Its save set was removed or replaced in the meantime.',
        remedy: 'Look at the list again.',
      });
    }
    progress(`Recalling ${entry.file.name} from ${describeLocation(set)}`);
    const fetched = await fetchFiles(site, site.use(SaveSets).open(set, { signal }), [entry]);
    try {
      const span = fetched.spans.get(entry) as PageSpan;
      await site.db.commit(() => this.keep({ entry, set, span, by: session.user }));
      return span;
    } finally {
      fetched.release();
    }
  }

  private keep(recall: Recall): void {
    const { site } = this;
    const { entry, set, span, by } = recall;
    site.use(Readings).retain(span.readingId);
    this.drop(entry.file.id);
    site.db.insert('recalled_files', {
      file_id: entry.file.id,
      version: versionOf(entry),
      reading_id: span.readingId,
      first_page: span.first,
      pages: span.count,
    });
    site.use(Trail).add(entry.file.id, by, 'recalled', `From ${describeLocation(set)}`);
    for (const recorder of this.recorders) recorder(recall);
  }
}
