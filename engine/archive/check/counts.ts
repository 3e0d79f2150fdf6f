import type { Check } from '../../core/checks.js';
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import type { SqlValue } from '../../core/store/database.js';
import { Workers } from '../../core/workers/pool.js';
import type { Task } from '../../core/workers/task.js';
import { holdsSql } from '../../spool/content/holders.js';
import { Readings } from '../../spool/content/readings.js';
import { RANK } from '../../spool/status.js';
import { RESTORE_IT } from './content.js';
import { holdersOf } from './holder-names.js';

const REPAIR_IT = 'Run RCTSPORQ REPAIR(*YES).';

export const queryTask: Task<string, Record<string, SqlValue>> = {
  moduleUrl: import.meta.url,
  name: 'queryTask',
  async *run(sql, { db }) {
    yield* db.all<Record<string, SqlValue>>(sql);
  },
};

/** One statement sees one moment, so work that goes on meanwhile cannot make a count look wrong. */
function query<Row>(site: Site, sql: string, signal: AbortSignal): AsyncIterable<Row> {
  return site.use(Workers).run(queryTask, sql, { signal }) as AsyncIterable<Row>;
}

function recount(site: Site, readingId: number): void {
  const { db } = site;
  db.transaction(() => {
    const holds = db.value<number>(`SELECT count(*) FROM (${holdsSql(db)}) WHERE id = ?`, readingId) ?? 0;
    // Releasing one more frees a reading that nothing holds.
    db.run('UPDATE readings SET holders = ? WHERE id = ?', holds + 1, readingId);
    site.use(Readings).release(readingId);
  });
}

export function holdersCheck(site: Site): Check {
  return {
    part: '*STORE',
    name: 'Shared data',
    async *run({ repairs, signal }) {
      const sql = `SELECT id, sum(holds) AS holds, max(holders) AS holders FROM (
          SELECT id, 1 AS holds, NULL AS holders FROM (${holdsSql(site.db)}) UNION ALL SELECT id, 0, holders FROM readings
        ) GROUP BY id HAVING sum(holds) IS NOT max(holders)`;
      for await (const { id, holds, holders } of query<{ id: number; holds: number; holders: number | null }>(
        site,
        sql,
        signal,
      )) {
        const named = holdersOf(site.db, id);
        if (holders === null) {
          for (const holder of named) yield { ...holder, problem: 'Its data is missing.', remedy: RESTORE_IT };
          continue;
        }
        if (repairs) recount(site, id);
        const problem = `Its data is used ${counted(holds, 'time')}, and was counted as used ${counted(holders, 'time')}.`;
        yield { object: `Unused data ${id}`, ...named[0], problem, isRepaired: repairs, remedy: REPAIR_IT };
      }
    },
  };
}

export function pageRangesCheck(site: Site): Check {
  return {
    part: '*STORE',
    name: 'Page counts',
    async *run({ signal }) {
      const sql = `SELECT files.id, reading_id AS readingId, readings.pages, first_page + files.pages - 1 AS last
        FROM spooled_files AS files JOIN readings ON readings.id = reading_id WHERE last > readings.pages`;
      for await (const { id, readingId, pages, last } of query<Record<'id' | 'readingId' | 'pages' | 'last', number>>(
        site,
        sql,
        signal,
      )) {
        const holder = holdersOf(site.db, readingId).find(({ fileId }) => fileId === id);
        const problem = `It should reach to page ${last}, and its data has ${counted(pages, 'page')}.`;
        if (holder) yield { ...holder, problem, remedy: RESTORE_IT };
      }
    },
  };
}

const FILES_ON_QUEUE = 'SELECT count(*) FROM spooled_files WHERE queue_library = ? AND queue = ?';

export function queueCountsCheck(site: Site): Check {
  return {
    part: '*STORE',
    name: 'Queue counts',
    async *run({ repairs, signal }) {
      const { db } = site;
      const sql = `SELECT library, name, sum(found) AS found, max(files) AS files, max(is_defined) AS isDefined
        FROM (
          SELECT queue_library AS library, queue AS name, count(*) AS found, NULL AS files, 0 AS is_defined,
            sum(rank <= ${RANK.deferred}) AS uncounted_waiting FROM spooled_files GROUP BY 1, 2
          UNION ALL SELECT library, name, 0, files, 0, -waiting FROM queue_states
          UNION ALL SELECT library, name, 0, NULL, 1, 0 FROM definitions WHERE type = '*OUTQ'
        ) GROUP BY 1, 2 HAVING sum(found) IS NOT max(files) OR sum(uncounted_waiting) <> 0 OR NOT max(is_defined)`;
      type Row = { library: string; name: string; found: number; files: number | null; isDefined: number };
      for await (const { library, name, found, files, isDefined } of query<Row>(site, sql, signal)) {
        const object = `Output queue ${library}/${name}`;
        if (!isDefined) {
          const problem = `It holds ${counted(found, 'file')}, and its description is missing.`;
          yield { object, problem, remedy: 'Create it again with CRTOUTQ, with the authority that it had.' };
          continue;
        }
        const repair = `INSERT INTO queue_states (library, name, files, waiting)
          VALUES (?, ?, (${FILES_ON_QUEUE}), (${FILES_ON_QUEUE} AND rank <= ${RANK.deferred}))
          ON CONFLICT DO UPDATE SET files = excluded.files, waiting = excluded.waiting`;
        if (repairs) db.run(repair, library, name, library, name, library, name);
        const fault = found === files ? 'of waiting ones was wrong' : `was ${files ?? 'missing'}`;
        const problem = `It holds ${counted(found, 'file')}, and its count ${fault}.`;
        yield { object, problem, isRepaired: repairs, remedy: REPAIR_IT };
      }
    },
  };
}
