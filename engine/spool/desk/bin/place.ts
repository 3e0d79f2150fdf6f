import type { Session } from '../../../cl/session.js';
import { allOf } from '../../../cl/views/sql-rows.js';
import { formatDateTime } from '../../../core/dates.js';
import { Failure } from '../../../core/messages.js';
import type { Site } from '../../../core/site.js';
import { KeptGuards } from '../../kept/kept-guards.js';
import type { FilePlace, Located } from '../places.js';
import { type Candidate, scanFiles } from '../search/scan.js';
import { type FinishedFile, ReprintBin } from './reprint-bin.js';

const FILES_AT_A_TIME = 200;

/** "deleted by BOB at 2026-12-21 09:14:05". */
export function endOf({ outcome, finishedBy, finishedAt }: FinishedFile): string {
  return `${outcome} by ${finishedBy} at ${formatDateTime(finishedAt)}`;
}

/** Tells whoever may see a file that has left its queue what became of it. */
export function finishedFailure(session: Session, id: number): Failure | undefined {
  const bin = session.site.use(ReprintBin);
  const finished = bin.find(id);
  if (!finished || !bin.permits(session, finished, 'see')) return undefined;
  const { outcome, finishedBy, isKept } = finished;
  const wayBack = outcome === 'deleted' ? `UNDLTSPLF ID(${id}) brings it back.` : `RPRSPLF ID(${id}) prints it again.`;
  return new Failure('CPF3344', `Spooled file ${id} is no longer in the system: ${outcome} by ${finishedBy}.`, {
    cause: `It was ${endOf(finished)}.${isKept ? '' : ' Its data is not in the reprint bin.'}`,
    remedy: isKept ? wayBack : `Have it sent again. DSPSPLTRL ID(${id}) shows its history.`,
  });
}

function* batches(session: Session): Generator<Candidate[]> {
  const { site } = session;
  const bin = site.use(ReprintBin);
  const guards = site.use(KeptGuards);
  const [seen, readable] = [allOf([bin.kept(), guards.usable(session, 'see')]), guards.usable(session, 'read')];
  for (let before = Number.MAX_SAFE_INTEGER; ; ) {
    const sql = `${seen.sql} AND id < ? ORDER BY id DESC LIMIT ${FILES_AT_A_TIME}`;
    const found = bin.select(sql, ...seen.values, before);
    const last = found.at(-1)?.file.id;
    if (last === undefined) return;
    const openSql = `SELECT id FROM finished_files WHERE (${readable.sql}) AND id >= ? AND id < ?`;
    const open = new Set(site.db.all<{ id: number }>(openSql, ...readable.values, last, before).map(({ id }) => id));
    yield found.map(({ file, outcome }) => ({ file, where: outcome, mayRead: open.has(file.id) }));
    before = last;
  }
}

export function binPlace(site: Site): FilePlace {
  const bin = site.use(ReprintBin);
  const located = (finished: FinishedFile): Located => ({
    file: finished.file,
    hasData: finished.isKept,
    permits: (actor, use) => bin.permits(actor, finished, use),
    wayBack: () => site.use(KeptGuards).wayBack(finished.guardId),
  });
  return {
    find(id) {
      const finished = bin.find(id);
      return finished && located(finished);
    },
    search: (query, context) => scanFiles(batches(context.session), query, context),
  };
}
