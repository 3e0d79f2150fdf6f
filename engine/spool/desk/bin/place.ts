import type { Session } from '../../../cl/session.js';
import { allOf } from '../../../cl/views/sql-rows.js';
import { formatDateTime } from '../../../core/dates.js';
import { Failure } from '../../../core/messages.js';
import type { Site } from '../../../core/site.js';
import { KeptGuards } from '../../kept/kept-guards.js';
import { type FilePlace, type Located, Places } from '../places.js';
import { type FileTable, searchTable } from '../search/file-table.js';
import { type FinishedFile, ReprintBin } from './reprint-bin.js';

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
  const withoutBin = session.site.use(Places).find(id)?.hasData
    ? `It is online or on a volume, so DSPSPLF ID(${id}) and RPRSPLF ID(${id}) still work.`
    : `Have it sent again. DSPSPLTRL ID(${id}) shows its history.`;
  return new Failure('CPF3344', `Spooled file ${id} is no longer in the system: ${outcome} by ${finishedBy}.`, {
    cause: `It was ${endOf(finished)}.${isKept ? '' : ' Its data is not in the reprint bin.'}`,
    remedy: isKept ? wayBack : withoutBin,
  });
}

function tableFor(session: Session): FileTable {
  const bin = session.site.use(ReprintBin);
  const guards = session.site.use(KeptGuards);
  return {
    name: 'finished_files',
    seen: allOf([bin.kept(), guards.usable(session, 'see')]),
    readable: guards.usable(session, 'read'),
    readingColumn: 'kept_reading_id',
    attributeColumns: ['file'],
    select: (where, ...values) => bin.select(where, ...values).map(({ file, outcome }) => ({ file, where: outcome })),
  };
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
    search: (query, context) => searchTable(tableFor(context.session), query, context),
  };
}
