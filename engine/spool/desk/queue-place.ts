import type { Session } from '../../cl/session.js';
import type { Site } from '../../core/site.js';
import { mayUseFile, usableFiles } from '../authority.js';
import { Spool } from '../spool.js';
import type { FilePlace } from './places.js';
import { type Candidate, scanFiles } from './search/scan.js';

const FILES_AT_A_TIME = 200;

function* batches(session: Session): Generator<Candidate[]> {
  const { site } = session;
  const [seen, readable] = [usableFiles(session, 'see'), usableFiles(session, 'read')];
  for (let before = Number.MAX_SAFE_INTEGER; ; ) {
    const sql = `(${seen.sql}) AND id < ? ORDER BY id DESC LIMIT ${FILES_AT_A_TIME}`;
    const files = site.use(Spool).select(sql, ...seen.values, before);
    const last = files.at(-1)?.id;
    if (last === undefined) return;
    const openSql = `SELECT id FROM spooled_files WHERE (${readable.sql}) AND id >= ? AND id < ?`;
    const open = new Set(site.db.all<{ id: number }>(openSql, ...readable.values, last, before).map(({ id }) => id));
    yield files.map((file) => ({ file, where: 'queued', mayRead: open.has(file.id) }));
    before = last;
  }
}

/** The output queues, as one of the places that files are in. */
export function queuePlace(site: Site): FilePlace {
  return {
    find(id) {
      const file = site.use(Spool).find(id);
      return (
        file && { file, hasData: true, permits: (actor, use) => mayUseFile(actor, file, use), wayBack: () => 'safe' }
      );
    },
    search: (query, context) => scanFiles(batches(context.session), query, context),
  };
}
