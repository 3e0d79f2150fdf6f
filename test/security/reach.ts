// What became of ALICE's payslips, and what of them has come within someone's reach.
import { readFileSync, statSync } from 'node:fs';
import { FileAccess } from '#engine/files/file-access.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { allFiles, contentOf } from '../support/ways-in.js';
import { SECRET, STREAM_FILE } from './payroll.js';

const dump = (site, queries) => JSON.stringify(queries.map((sql) => site.db.all(`SELECT * FROM ${sql}`)));

/** Who may read the queue, and where its files go from there. */
export function guardsOf({ site }) {
  return dump(site, ["definitions WHERE name IN ('PAYROLL', 'PAYLIB') AND library <> 'OPENLIB'", 'grants', 'writers']);
}

/** The files themselves in every place, and their queue. `lastSet` is the newest save set that the site began with. */
export function stateOf(opened, lastSet) {
  return (
    guardsOf(opened) +
    statSync(opened.site.use(StreamFiles).hostPath(STREAM_FILE), { throwIfNoEntry: false })?.mtimeMs +
    dump(opened.site, [
      ...['spooled_files', 'online_files'].map((table) => `${table} WHERE owner = 'ALICE'`),
      "queue_states WHERE library = 'PAYLIB'",
      "stream_files WHERE path LIKE '/home/ALICE%' OR owner = 'ALICE'",
      "jobs WHERE user = 'ALICE'",
      `save_sets WHERE id <= ${lastSet}`,
      `saved_files WHERE set_id <= ${lastSet}`,
      "finished_files WHERE file ->> 'owner' = 'ALICE'",
      ...['mail_messages', 'bundle_entries'],
    ])
  );
}

/** It changes with every write but that of an audit entry, so that most refusals need no closer look. */
export function writesTo({ site }) {
  return site.db.value('SELECT total_changes() - (SELECT max(id) FROM audit_log)');
}

/** It grows when a file is read, saved again or made a workbook. */
export function tracesOf({ site }) {
  return site.db.value(`SELECT (SELECT count(*) FROM audit_log WHERE file_id IS NOT NULL AND action <> 'denied')
    + (SELECT count(*) FROM saved_files) + (SELECT count(*) FROM saved_objects WHERE owner = 'ALICE')
    + (SELECT count(*) FROM stream_files WHERE path LIKE '%.xlsx')`);
}

function* readableBy(session, folder) {
  for (const entry of session.use(FileAccess).list(folder)) {
    if (entry.isFolder) yield* readableBy(session, entry.path);
    else yield entry.path;
  }
}

async function storedLeaks(site, session) {
  const leaks = [];
  for (const { id, owner, queue } of allFiles(site)) {
    const isAtHome = owner === 'ALICE' && queue.library === 'PAYLIB';
    if (!isAtHome && (await contentOf(site, id)).includes(SECRET)) leaks.push(`spooled file ${id}`);
  }
  for (const path of readableBy(session, '/')) {
    const bytes = readFileSync(site.use(StreamFiles).hostPath(path));
    // What is compressed could hide it.
    if (bytes.includes(SECRET) || /^(PK|%PDF)/.test(bytes.toString('latin1', 0, 4))) leaks.push(`stream file ${path}`);
  }
  const counts = {
    mail: `mail_messages WHERE user = '${session.user}'`,
    'online entry': `online_files WHERE owner = 'ALICE' AND keeping ->> 'group' = '${session.user}'`,
    bundle: 'bundle_entries',
  };
  for (const [place, rows] of Object.entries(counts)) if (site.db.get(`SELECT 1 FROM ${rows}`)) leaks.push(place);
  for (const table of ['messages', 'job_logs', 'soq_run_files', 'data_queue_entries', 'address_entries']) {
    if (dump(site, [table]).includes(SECRET)) leaks.push(table);
  }
  return leaks;
}

/** Names each place outside the restricted queue where the user could come by the pages, after one command. */
export async function leaksTo({ site }, { session }, peers, { hasWritten }) {
  const leaks = hasWritten ? await storedLeaks(site, session) : [];
  if (dump(site, ['audit_log ORDER BY id DESC LIMIT 10']).includes(SECRET)) leaks.push('audit log');
  if (peers.lpd.jobs.splice(0).length > 0) leaks.push('LPD server');
  if (peers.ftp.heard.splice(0).some((line) => line.startsWith('STOR'))) leaks.push('FTP server');
  return leaks;
}
