import { join } from 'node:path';
import { tablesIn, useOf } from '#engine/backup/tables.js';
import { StreamFiles } from '#engine/files/stream-files.js';
import { storedBytes } from '#engine/spool/content/chunks.js';
import { temporaryFolder } from '../../support/files.js';
import { openSite } from '../../support/site.js';

/** A site with the folder volume TAPE. */
export async function siteWithTape(tape = temporaryFolder(), options = {}) {
  const opened = await openSite(options);
  await opened.cl(`CRTVOL TAPE URI('${tape}')`);
  const all = async (...sources) => {
    for (const source of sources) await opened.cl(source);
  };
  const write = (path, data, owner = 'QSECOFR') =>
    opened.site.use(StreamFiles).write(path, [Buffer.from(data)], { owner, replace: true });
  return { ...opened, tape, all, write, ifs: (path) => join(opened.directory, 'ifs', path) };
}

const OF_THE_RUN =
  /^(audit_log|jobs|job_logs|save_sets|saved_\w+|sqlite_sequence|queue_guards|contents|chunks|readings)$/;

/** Every saved row, less what saving and restoring themselves add, and the bytes of every reading. */
export function stateOf({ db }) {
  const tables = tablesIn(db).filter((table) => !useOf(table).notSaved && !OF_THE_RUN.test(table));
  const rows = Object.fromEntries(tables.map((table) => [table, db.all(`SELECT * FROM ${table}`)]));
  rows.settings = rows.settings.filter(({ key }) => key !== 'backup.lineage');
  const readings = db.all('SELECT * FROM readings WHERE holders > 0').map(({ content_id, ...reading }) => ({
    ...reading,
    bytes: Buffer.concat([...storedBytes(db, content_id).from(0)]).toString('latin1'),
    index: db.all('SELECT * FROM page_index WHERE reading_id = ?', reading.id),
  }));
  return { ...rows, readings };
}

export function textOf({ db }, fileId) {
  const sql =
    'SELECT content_id FROM readings JOIN spooled_files ON reading_id = readings.id WHERE spooled_files.id = ?';
  return Buffer.concat([...storedBytes(db, db.value(sql, fileId)).from(0)]).toString();
}
