import type { Check, CheckRun, Finding } from '../../core/checks.js';
import { explain } from '../../core/explain.js';
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Catalog, type CataloguedSet } from '../sets/catalog.js';
import { originOf } from '../sets/file-ids.js';
import { describeLocation } from '../sets/location.js';
import { damagedSet, type SavedItem } from '../sets/manifest.js';
import type { OpenedSet } from '../sets/opened-set.js';
import { SaveSets } from '../sets/save-sets.js';

const NEEDS_PASSWORD = 'GBR3315';
const VOLUME_FAULT = 'GBR3304';
const MOST_FILES_NAMED = 1000;

/** By table: what tells one item of a set from another, and what only the manifest can say of it. */
const DERIVED = {
  saved_files: { key: 'origin', columns: 'name, owner, first_page, pages, reading, data, pdf' },
  saved_objects: { key: "type || ' ' || library || '/' || name", columns: 'owner, data' },
};

const json = (value: unknown): string | null => (value ? JSON.stringify(value) : null);

/** An item's key and its derived columns, as `DERIVED` would select them. */
function expectedOf(item: SavedItem, siteId: string): [key: string, values: unknown[]] {
  if (item.kind === 'object') return [`${item.type} ${item.library}/${item.name}`, [item.owner, json(item.data)]];
  const { file, reading, data, pdf } = item;
  return [
    originOf(siteId, file),
    [file.name, file.owner, file.span.first, file.span.count, ...[reading, data, pdf].map(json)],
  ];
}

async function* rowsOf({ db }: Site, setId: number): AsyncGenerator<string> {
  for (const [table, { key, columns }] of Object.entries(DERIVED)) {
    const sql = `SELECT id, ${key} AS key, ${columns} FROM ${table} WHERE set_id = ? AND id > ? ORDER BY id LIMIT 500`;
    for (let last: number | undefined = 0; last !== undefined; await new Promise(setImmediate)) {
      const rows: { id: number; key: string }[] = db.all(sql, setId, last);
      for (const { id: _, key: name, ...values } of rows) yield JSON.stringify([name, Object.values(values)]);
      last = rows.at(-1)?.id;
    }
  }
}

async function matchesManifest(site: Site, set: CataloguedSet, opened: OpenedSet, verifies: boolean): Promise<boolean> {
  const balance = new Map<string, number>();
  const weigh = (row: string, by: number): void => {
    const sum = (balance.get(row) ?? 0) + by;
    if (sum === 0) balance.delete(row);
    else balance.set(row, sum);
  };
  for await (const part of opened.parts({ verifies })) {
    if (Array.isArray(part)) for (const item of part) weigh(JSON.stringify(expectedOf(item, set.siteId)), 1);
    else if (part.header.uuid !== set.uuid) throw damagedSet(opened.name, 'another set has its name');
  }
  for await (const row of rowsOf(site, set.id)) weigh(row, -1);
  return balance.size === 0;
}

/** In place, so that entries keep their ids and whatever has been changed in them since, such as a legal hold. */
async function mend(site: Site, set: CataloguedSet, opened: OpenedSet): Promise<void> {
  const { db } = site;
  const catalog = site.use(Catalog);
  const fresh = await catalog.enter(opened.parts());
  try {
    db.transaction(() => {
      for (const [table, { key, columns }] of Object.entries(DERIVED)) {
        const keys = `SELECT ${key} FROM ${table} WHERE set_id = ?`;
        const renamed = columns
          .split(', ')
          .map((column) => `fresh_${column}`)
          .join(', ');
        db.run(`DELETE FROM ${table} WHERE set_id = ? AND ${key} NOT IN (${keys})`, set.id, fresh);
        const update = `WITH fresh (fresh_key, ${renamed}) AS MATERIALIZED (SELECT ${key}, ${columns} FROM ${table} WHERE set_id = ?)
          UPDATE ${table} SET (${columns}) = (${renamed}) FROM fresh WHERE set_id = ? AND ${key} = fresh_key`;
        db.run(update, fresh, set.id);
        db.run(`UPDATE ${table} SET set_id = ? WHERE set_id = ? AND ${key} NOT IN (${keys})`, set.id, fresh, set.id);
      }
    });
  } finally {
    await catalog.forget(fresh);
  }
}

function* filesOf(site: Site, set: CataloguedSet): Generator<Finding> {
  const sql = `SELECT file_id AS id, name, owner FROM saved_files WHERE set_id = ? LIMIT ${MOST_FILES_NAMED}`;
  for (const { id, name, owner } of site.db.all<{ id: number; name: string; owner: string }>(sql, set.id)) {
    const remedy = 'Restore what can still be read of the set, or use another copy.';
    yield {
      object: `File ${id} ${name} of ${owner} in save set ${set.id}`,
      problem: 'Its save set is damaged.',
      remedy,
    };
  }
}

async function* checkSet(
  site: Site,
  set: CataloguedSet,
  run: CheckRun,
  failedVolumes: Set<string>,
): AsyncGenerator<Finding> {
  const object = `Save set ${set.id}, ${describeLocation(set)}`;
  try {
    const opened = site.use(SaveSets).open(set, { signal: run.signal });
    if (await matchesManifest(site, set, opened, run.readsSets)) return;
    // It may have been deleted meanwhile.
    if (!site.use(Catalog).set(set.id)) return;
    if (run.repairs) await mend(site, set, opened);
    const isRepaired = run.repairs && (await matchesManifest(site, set, opened, false));
    yield {
      object,
      problem: 'The catalog does not match its manifest.',
      isRepaired,
      remedy: 'Run RCTSPORQ REPAIR(*YES).',
    };
  } catch (error) {
    run.signal.throwIfAborted();
    const { id, text, remedy } = explain(error);
    if (site.use(Catalog).at(set)?.id !== set.id) return;
    if (id === NEEDS_PASSWORD)
      return run.remark(`${object} has a password of its own, and was not read. VFYSAVSET takes it.`);
    if (id === VOLUME_FAULT) failedVolumes.add(set.volume);
    yield { object: id === VOLUME_FAULT ? `Volume ${set.volume}` : object, problem: text, remedy };
    if (id === damagedSet('', '').escape.id) yield* filesOf(site, set);
  }
}

export function catalogCheck(site: Site): Check {
  return {
    part: '*CATALOG',
    name: 'Catalog',
    async *run(run) {
      const sets = site.use(Catalog).sets();
      const failedVolumes = new Set<string>();
      for (const [index, set] of sets.entries()) {
        run.progress(`${index + 1} of ${counted(sets.length, 'save set')}`);
        if (!failedVolumes.has(set.volume)) yield* checkSet(site, set, run, failedVolumes);
      }
    },
  };
}
