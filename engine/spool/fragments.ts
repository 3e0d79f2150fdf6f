// Finds files by a part of their name or user data, such as the middle of an invoice number, among millions.
import { type Condition, likePattern } from '../cl/views/sql-rows.js';
import type { Cancel } from '../core/clock.js';
import type { Site } from '../core/site.js';
import type { Database } from '../core/store/database.js';
import type { Schema } from '../core/store/migrations.js';
import { Spool } from './spool.js';

/**
 * Adding each file as it arrives would double the cost of its commit. So the index holds the files up to the id in
 * fragments_end, and is brought on in batches. fragments_outdated lists those of them that have changed since,
 * with what the index has for each. FTS5 can delete by id alone, but then stalls for over a second in a large index.
 */
export const fragmentsSchema: Schema = {
  name: 'fragments',
  migrations: [
    `CREATE VIRTUAL TABLE file_fragments
      USING fts5(name, user_data, content = '', columnsize = 0, detail = column, tokenize = 'trigram');
    INSERT INTO file_fragments (file_fragments, rank) VALUES ('automerge', 0);
    CREATE TABLE fragments_end (id INTEGER NOT NULL) STRICT;
    INSERT INTO fragments_end VALUES (0);
    CREATE TABLE fragments_outdated (id INTEGER PRIMARY KEY, old_name TEXT, old_user_data TEXT) STRICT;

    CREATE TRIGGER outdate_restored_file AFTER INSERT ON spooled_files
    WHEN new.id <= (SELECT id FROM fragments_end) BEGIN
      INSERT INTO fragments_outdated VALUES (new.id, NULL, NULL) ON CONFLICT DO NOTHING;
    END;
    CREATE TRIGGER outdate_changed_file AFTER UPDATE OF name, user_data ON spooled_files
    WHEN (old.name <> new.name OR old.user_data <> new.user_data) AND new.id <= (SELECT id FROM fragments_end) BEGIN
      INSERT INTO fragments_outdated VALUES (old.id, old.name, old.user_data) ON CONFLICT DO NOTHING;
    END;
    CREATE TRIGGER outdate_removed_file AFTER DELETE ON spooled_files
    WHEN old.id <= (SELECT id FROM fragments_end) BEGIN
      INSERT INTO fragments_outdated VALUES (old.id, old.name, old.user_data) ON CONFLICT DO NOTHING;
    END`,
  ],
};

const COLUMNS = ['name', 'user_data'];
const FRAGMENT_LENGTH = 3;
/** A search reads the files that the index does not cover, so this many can wait, and most are gone by then. */
const MOST_WAITING = 1000;
/** Beyond this many, as after an upgrade, reading the column's own index is quicker. */
const MOST_READ_BESIDE = 20_000;
const FILES_PER_COMMIT = 250;
const PAGES_MERGED_PER_COMMIT = 32;
const AFTER_A_CHANGE = 1000;

const NEWER = 'FROM spooled_files WHERE id > (SELECT id FROM fragments_end)';

function hasBacklog(db: Database, files: number): boolean {
  const sql = `SELECT 1 ${NEWER} UNION ALL SELECT 1 FROM fragments_outdated LIMIT 1 OFFSET ?`;
  return db.value(sql, files) !== undefined;
}

/** Every run of three characters in a text, as a query for the values of `column` that have them all. */
function queryFor(column: string, characters: readonly string[]): string {
  const fragments = characters
    .slice(FRAGMENT_LENGTH - 1)
    .map((_, start) => characters.slice(start, start + FRAGMENT_LENGTH).join(''));
  return `${column}: (${[...new Set(fragments)].map((fragment) => `"${fragment.replaceAll('"', '""')}"`).join(' ')})`;
}

/** SQL that gives the id of each file whose `column` contains `text`, some of them twice. Nothing if it cannot help. */
export function idsContaining(db: Database, column: string, text: string): Condition | undefined {
  const characters = [...text];
  if (!COLUMNS.includes(column) || characters.length < FRAGMENT_LENGTH || text.includes('\0')) return undefined;
  if (hasBacklog(db, MOST_READ_BESIDE)) return undefined;
  const contains = `spooled_files.${column} LIKE ? ESCAPE '\\'`;
  const sql = `SELECT id FROM file_fragments CROSS JOIN spooled_files ON id = file_fragments.rowid
      WHERE file_fragments MATCH ? AND ${contains}
    UNION ALL SELECT id FROM fragments_outdated CROSS JOIN spooled_files USING (id) WHERE ${contains}
    UNION ALL SELECT id ${NEWER} AND ${contains}`;
  const pattern = likePattern(text);
  return { sql, values: [queryFor(column, characters), pattern, pattern, pattern] };
}

/** Keeps the index of fragments up to date. */
export class Fragments {
  private pending: Cancel | undefined;

  constructor(private readonly site: Site) {}

  private addBatch(): void {
    const { db } = this.site;
    const add = 'INSERT INTO file_fragments (rowid, name, user_data) SELECT id, name, user_data';
    const outdated = `(SELECT id FROM fragments_outdated ORDER BY id LIMIT ${FILES_PER_COMMIT})`;
    db.run(`INSERT INTO file_fragments (file_fragments, rowid, name, user_data)
      SELECT 'delete', id, old_name, old_user_data FROM fragments_outdated WHERE id IN ${outdated} AND old_name NOTNULL`);
    db.run(`${add} FROM spooled_files WHERE id IN ${outdated}`);
    const room = FILES_PER_COMMIT - db.run(`DELETE FROM fragments_outdated WHERE id IN ${outdated}`);
    const last = db.value<number | null>(`SELECT max(id) FROM (SELECT id ${NEWER} ORDER BY id LIMIT ?)`, room);
    if (last) {
      db.run(`${add} ${NEWER} AND id <= ?`, last);
      db.run('UPDATE fragments_end SET id = ?', last);
    }
    // Left to itself, FTS5 saves its merging up and does hundreds of pages at once.
    db.run(`INSERT INTO file_fragments (file_fragments, rank) VALUES ('merge', ${PAGES_MERGED_PER_COMMIT})`);
  }

  /** It works in short transactions, so that no one waits for it. */
  async catchUp(): Promise<void> {
    const { db, stopping } = this.site;
    while (!stopping.aborted && hasBacklog(db, MOST_WAITING)) await db.commit(() => this.addBatch());
  }

  /** For an index that is damaged. Searches do without it until it has been built again. */
  discard(): void {
    const { db } = this.site;
    db.transaction(() => {
      db.run("INSERT INTO file_fragments (file_fragments) VALUES ('delete-all')");
      db.run('DELETE FROM fragments_outdated');
      db.run('UPDATE fragments_end SET id = 0');
    });
    if (this.site.isServing) this.catchUpSoon();
  }

  private catchUpSoon(): void {
    this.pending ??= this.site.later('Indexing names and user data', AFTER_A_CHANGE, async () => {
      await this.catchUp().finally(() => {
        this.pending = undefined;
      });
    });
  }

  serve(): void {
    this.site.use(Spool).changed.listen(() => this.catchUpSoon());
    if (hasBacklog(this.site.db, MOST_WAITING)) this.catchUpSoon();
  }
}
