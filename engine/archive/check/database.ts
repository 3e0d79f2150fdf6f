import type { Check, CheckRun } from '../../core/checks.js';
import { reasonOf } from '../../core/explain.js';
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Database } from '../../core/store/database.js';
import { Workers } from '../../core/workers/pool.js';
import type { Task } from '../../core/workers/task.js';
import { Fragments } from '../../spool/fragments.js';

function faultsIn(directory: string): string[] {
  // The thread's own connection remembers pages that may have gone bad since, and an outline of each FTS5 index.
  const db = Database.openForReading(directory);
  try {
    const lines = db.all<{ line: string }>('SELECT integrity_check AS line FROM pragma_integrity_check');
    const orphans = db.all<{ child: string; parent: string; count: number }>(
      'SELECT "table" AS child, parent, count(*) AS count FROM pragma_foreign_key_check GROUP BY 1, 2',
    );
    return [
      ...lines.flatMap(({ line }) => line.split('\n')).filter((line) => line !== 'ok' && !line.startsWith('***')),
      ...orphans.map(
        ({ child, parent, count }) => `${parent} lacks what ${counted(count, 'row')} of ${child} refer to`,
      ),
    ];
  } catch (error) {
    return [reasonOf(error)];
  } finally {
    db.close();
  }
}

export const integrityTask: Task<null, string> = {
  moduleUrl: import.meta.url,
  name: 'integrityTask',
  async *run(_, { directory }) {
    yield* faultsIn(directory);
  },
};

async function faults(site: Site, { signal }: CheckRun): Promise<string[]> {
  const found: string[] = [];
  for await (const fault of site.use(Workers).run(integrityTask, null, { signal })) found.push(fault);
  return found;
}

/** Only an index can be made again. Where a table is damaged, writing could spread the damage. */
const IN_AN_INDEX = /\bindex (\w+)$/;
const FRAGMENTS = 'file_fragments';

const indexOf = (fault: string): string | undefined =>
  /fts5/i.test(fault) && fault.includes(FRAGMENTS) ? FRAGMENTS : IN_AN_INDEX.exec(fault)?.[1];

function rebuild(site: Site, index: string | undefined): void {
  if (index === FRAGMENTS) site.use(Fragments).discard();
  else site.db.script(`REINDEX "${index}"`);
}

export function databaseCheck(site: Site): Check {
  return {
    part: '*STORE',
    name: 'Database',
    async *run(run) {
      const found = await faults(site, run);
      const indexes = new Set(found.map(indexOf));
      const canRepair = run.repairs && found.length > 0 && !indexes.has(undefined);
      if (canRepair) for (const index of indexes) rebuild(site, index);
      const isRepaired = canRepair && (await faults(site, run)).length === 0;
      const remedy =
        'Check the disk. Save the spooled files that can be read, and restore them into a new data directory.';
      for (const fault of found) yield { object: 'Database', problem: `SQLite reports: ${fault}.`, isRepaired, remedy };
    },
  };
}
