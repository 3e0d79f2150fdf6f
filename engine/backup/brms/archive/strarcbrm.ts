import { ENTRIES, usableArchived } from '../../../archive/media/entries.js';
import { usableEntries } from '../../../archive/online/authority.js';
import { type Context, command } from '../../../cl/command.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { param } from '../../../cl/param.js';
import type { Session } from '../../../cl/session.js';
import * as type from '../../../cl/types.js';
import { type ListType, ListView } from '../../../cl/views/list.js';
import { type Condition, sqlRows } from '../../../cl/views/sql-rows.js';
import { formatDate, isoTime } from '../../../core/dates.js';
import { completion, counted, Failure } from '../../../core/messages.js';
import { usableFiles } from '../../../spool/authority.js';
import { FILE_COLUMNS, type ListedFile } from '../../../spool/file-list.js';
import { OUTPUT, shownOrPrinted } from '../../../spool/routing/print-views.js';
import { fileRow, loadFile, type StoredFile } from '../../../spool/spooled-file.js';
import { forEachSet, moveSet } from '../maintenance.js';
import { BACKUP_OPERATOR } from '../operators.js';
import { Turns } from '../turns.js';
import { chosenIds, idleSince, tableOf, volumeCandidates } from './candidates.js';
import { archiveFromDisk } from './from-disk.js';
import { type ArchivePolicy, archivePolicies, isFromDisk } from './policies.js';

type CandidateRow = ListedFile & { lastUsedAt: string };

const { id, file, user, queue, date, size } = FILE_COLUMNS;

const candidateList: ListType<CandidateRow> = {
  title: 'Archive Candidates',
  id: (row) => row.id,
  columns: {
    ...{ id, file, user, queue, date, size },
    lastUsed: {
      heading: 'Last\nUsed',
      width: 10,
      help: 'The day on which it was last viewed, copied, mailed or reprinted, or else made.',
      value: (row) => formatDate(row.lastUsedAt),
    },
  },
};

/** Where the policy's candidates are, and which of them the user may see. */
function sourceOf(
  policy: ArchivePolicy,
  session: Session,
): { table: string; from: string; ids: number[]; seen: Condition } {
  const { site } = session;
  if (isFromDisk(policy)) {
    const table = tableOf(policy);
    const seen = table === 'spooled_files' ? usableFiles(session, 'see') : usableEntries(session, 'see');
    return { table, from: table, ids: chosenIds(session, policy), seen };
  }
  const sets = JSON.stringify(volumeCandidates(site, policy).map((set) => set.id));
  const from = `(SELECT * FROM ${ENTRIES} WHERE set_id IN (${sets.slice(1, -1)}) GROUP BY id) AS entries`;
  const ids = site.db.all<{ id: number }>(`SELECT id FROM ${from}`).map((row) => row.id);
  return { table: 'entries', from, ids, seen: usableArchived(session, 'see') };
}

function listCandidates(policy: ArchivePolicy, session: Session): ListView<CandidateRow> {
  const { table, from, ids, seen } = sourceOf(policy, session);
  const columns = Object.entries({ id, file, user, queue, date, size }).map(([name, { sql }]) => [name, sql]);
  const rows = sqlRows<StoredFile & { used_at: number }, CandidateRow>(session.site.db, {
    select: `*, ${idleSince(table)} AS used_at`,
    from,
    where: () => [{ sql: 'id IN (SELECT value FROM json_each(?))', values: [JSON.stringify(ids)] }, seen],
    order: ['id'],
    columns: { ...Object.fromEntries(columns), lastUsed: `date(${idleSince(table)} / 1000, 'unixepoch', 'localtime')` },
    toRow: (stored) => ({
      ...fileRow(loadFile(stored)),
      ...{ currentPage: null, jobTime: '', group: '', lastUsedAt: isoTime(stored.used_at) },
    }),
  });
  return new ListView(candidateList, rows, {
    facts: () => [
      { label: 'Policy', value: policy.name },
      { label: 'To volume', value: policy.attributes.TOVOL },
      { label: 'Files', value: String(ids.length), help: 'It counts those too that you may not see.' },
    ],
    empty: ids.length === 0 ? 'No file meets the policy now.' : 'You may not see the files that meet the policy.',
  });
}

async function moveToNextTier(context: Context, policy: ArchivePolicy): Promise<void> {
  const { FROM, TOVOL } = policy.attributes;
  const sets = volumeCandidates(context.site, policy).map((set) => ({ set }));
  const { done, failed } = await forEachSet(sets, context, ({ set }) => moveSet(context, set, TOVOL));
  const moved = `${counted(done, 'save set')} moved from ${FROM} to ${TOVOL}`;
  if (failed === 0) return context.say(completion('GBR3931', `${moved}.`));
  throw new Failure('GBR3932', `${moved}, and ${failed} not.`, {
    cause: 'The messages before this one give the reasons. Nothing was lost.',
    remedy: 'Put that right, and run the command again.',
  });
}

export const STRARCBRM = command({
  name: 'STRARCBRM',
  title: 'Start Archive using BRM',
  help: 'Moves the files that meet an archive policy to its next tier, or lists them. A file under legal hold never moves.',
  params: {
    CTLGRP: param(type.name({ of: archivePolicies.type }), {
      prompt: 'Archive policy',
      help: "It stands for BRMS's archive control group too. WRKARCPCY lists them.",
      required: true,
    }),
    OPTION: param(type.choice('*REPORT', '*ARCHIVE'), {
      prompt: 'Option',
      help: '*REPORT lists the files that would move, and *ARCHIVE moves them.',
      default: '*REPORT',
    }),
    OUTPUT,
  },
  positional: 2,
  needs: BACKUP_OPERATOR,
  async run({ CTLGRP, OPTION, OUTPUT: output }, context) {
    const { site, session } = context;
    const policy = site.use(Definitions).require(archivePolicies, CTLGRP);
    if (OPTION === '*REPORT') return shownOrPrinted(listCandidates(policy, session), 'STRARCBRM', output, context);
    const move = isFromDisk(policy) ? archiveFromDisk : moveToNextTier;
    await site.use(Turns).take(`archive ${CTLGRP}`, context, () => move(context, policy));
  },
});
