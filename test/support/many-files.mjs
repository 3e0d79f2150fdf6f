// Fills a site faster than intake could, by copying the rows of real files. The copies share their bytes.
import { Session } from '#engine/cl/session.js';
import { submit } from '#engine/intake/submit.js';
import { Fragments } from '#engine/spool/fragments.js';
import { Spool } from '#engine/spool/spool.js';

const AT_A_TIME = 50_000;
/** How many of the newest files have the name LATEST, the user BOB, the form CHEQUE and the status HLD. */
export const RARE = 20;

/** Makes the rows `first` to `last` from the row `original`. `changed` is SQL for some columns, in which n is the id. */
function copyRow(db, table, original, first, last, changed) {
  const columns = db.all('SELECT name FROM pragma_table_info(?)', table).map(({ name }) => name);
  const values = columns.map((column) => ({ id: 'n', ...changed })[column] ?? column);
  const sql = `WITH RECURSIVE ids(n) AS (SELECT CAST(? AS INTEGER) UNION ALL SELECT n + 1 FROM ids WHERE n < ?)
    INSERT INTO ${table} SELECT ${values.join(', ')} FROM ids, (SELECT * FROM ${table} WHERE id = ?)`;
  for (let from = first; from <= last; from += AT_A_TIME)
    db.run(sql, from, Math.min(last, from + AT_A_TIME - 1), original);
}

/** Gives a new site that many files on QPRINT, of 50 users and 40 names, and as many in the reprint bin. */
export async function fillSite(site, count) {
  const { db } = site;
  const session = new Session(site, { user: 'QSECOFR', via: 'local' });
  const [binned, queued] = [
    await submit(session, [Buffer.from('A\n')], {}),
    await submit(session, [Buffer.from('B\n')], {}),
  ];
  site.use(Spool).apply(binned.id, 'delete', 'QSECOFR');
  const last = count + 1;
  const rarely = (rare, usual) => `iif(n > ${last - RARE}, ${rare}, ${usual})`;
  copyRow(db, 'spooled_files', queued.id, queued.id + 1, last, {
    number: 'n',
    stamp: 'stamp + n',
    name: rarely("'LATEST'", "'REPORT' || (n % 40)"),
    owner: rarely("'BOB'", "'USER' || (n % 50)"),
    form_type: rarely("'CHEQUE'", 'form_type'),
    status: rarely("'HLD'", 'status'),
    rank: rarely(3, 'rank'),
    user_data: "printf('INV%07d', n)",
  });
  copyRow(db, 'finished_files', binned.id, last + 1, last + count - 1, { file: "json_set(file, '$.id', n)" });
  db.run('UPDATE readings SET holders = ?', count);
  db.run('UPDATE jobs SET last_file_number = ?', last);
  db.run("UPDATE sqlite_sequence SET seq = ? WHERE name = 'spooled_files'", last + count);
  // A server does this as the files arrive.
  await site.use(Fragments).catchUp();
}
