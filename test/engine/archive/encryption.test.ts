import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  existsSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Encryption } from '#engine/core/encryption/encryption.js';
import { keysOf } from '#engine/core/encryption/keyring.js';
import { Database } from '#engine/core/store/database.js';
import { submit } from '#engine/intake/submit.js';
import { Outbox } from '#engine/mail/outbox/outbox.js';
import { Scratch } from '#engine/render/tables/spill.js';
import { Inbox } from '#engine/writers/remote/sites/inbox.js';
import { damageChunk, filesHolding } from '../../support/damage.js';
import { collect, temporaryFolder } from '../../support/files.js';
import { monitorsIdle } from '../../support/mail.js';
import { PROGRAM } from '../../support/program.js';
import { openSite, pagesOfText } from '../../support/site.js';
import { contentOf } from '../../support/ways-in.js';

const FIRST_KEY = 'SELECT hex(substr(data, 1, 9)) FROM chunks WHERE offset = 0';
const SECRET = 'Zanzibar';
const payslips = (pages) =>
  Array.from({ length: pages }, () => `SALARY ${SECRET} ${randomBytes(30).toString('hex')}\n`.repeat(3)).join('\f');

/** Compressed data is as readable as text, so pieces of it are hunted too. */
const compressedPieces = ({ db }) =>
  db.all('SELECT data FROM chunks').flatMap(({ data }) => [data.subarray(2, 26), data.subarray(-24)]);

async function keepReports(gb) {
  const { id } = await gb.submit(payslips(400), { hold: true });
  await gb.submit(payslips(1));
  await gb.cl(`PUTOLE ID(${id})`);
  await gb.cl('RBLSCHIDX');
  await gb.submit(payslips(2), { outq: 'QPRINTS' });
  await monitorsIdle(gb);
  await gb.cl(`EMLSPLE ID(${id}) TO(clerk@example.com)`);
  const [from, recipient] = [
    { address: '', name: '' },
    { address: 'clerk@example.com', name: '', kind: '*PRI' },
  ];
  const content = { text: payslips(1), parts: [] };
  gb.site
    .use(Outbox)
    .add({ user: 'ANN', job: '', from, recipients: [recipient], subject: '', content, keepUntil: null });
  const part = await gb.site.use(Inbox).openPart('broken-off');
  await part.append(Buffer.from(payslips(3)));
  await part.close();
  return id;
}

test('no readable copy remains in the data directory, of what was stored before or after', async () => {
  const gb = await openSite({ serve: true });
  await gb.cl('CRTBDL MORNING OUTQ(QPRINT2)');
  await gb.cl('CRTSOMON M FROMOUTQ(QPRINTS) BUNDLE(MORNING) TOOUTQ(*DLT)');
  await gb.cl('STRSOMON M');
  const first = await keepReports(gb);
  const pipe = new PassThrough();
  const slow = submit(gb.session, pipe, { name: 'SLOW' });
  pipe.write(`${payslips(2)}UNFINISHED LINE ${SECRET}`);
  const openFiles = async () => (await gb.rows('WRKSPLF')).filter(({ status, size }) => status === 'OPN' && size > 0);
  await expect.poll(() => gb.clock.advance(1000) ?? openFiles()).toHaveLength(1);
  const original = await contentOf(gb.site, first);
  const gone = await gb.submit(payslips(300));
  await gb.submit(payslips(1), { user: 'BINNED' }).then(({ id }) => gb.cl(`DLTSPLF ID(${id})`));
  const needles = [SECRET, SECRET.toLowerCase(), ...compressedPieces(gb.site)];
  await gb.cl('CHGOUTQ QPRINT RPRBIN(*NO)');
  await gb.cl(`DLTSPLF ID(${gone.id})`);
  expect(filesHolding(gb.directory, needles)).toEqual(
    expect.arrayContaining(['greenbar.db-wal', 'incoming/broken-off', expect.stringMatching(/^search/)]),
  );

  const { messages } = await gb.cl('CHGDSKENC ENCRYPT(*YES)');
  expect(messages.map(({ id }) => id)).toEqual(['GBR3511', 'GBR3500']);
  expect(filesHolding(gb.directory, needles)).toEqual([]);
  expect(statSync(join(gb.directory, 'content.key')).mode & 0o777).toBe(0o600);

  pipe.end(payslips(2));
  await slow;
  await keepReports(gb);
  await gb.cl('RLSBDL MORNING');
  await gb.submit(original);
  expect(await gb.rows('FNDSPLF SALARY')).not.toEqual([]);
  await gb.cl('RCTSPORQ');
  expect(filesHolding(gb.directory, needles)).toEqual([]);
  expect(await contentOf(gb.site, first)).toEqual(original);
  await gb.close();
  expect(filesHolding(gb.directory, needles)).toEqual([]);
});

test('scratch files and the parts of transfers are masked, and read back from any place', async () => {
  const scratch = new Scratch();
  const places = ['é', SECRET, payslips(9)].map((text) => ({ text, place: scratch.put(text) }));
  const descriptors = readdirSync('/proc/self/fd').map((name) => `/proc/self/fd/${name}`);
  const spill = descriptors.find((path) => existsSync(path) && readlinkSync(path).includes('/spill'));
  expect(readFileSync(spill).includes(SECRET)).toBe(false);
  for (const { text, place } of places.reverse()) expect(scratch.get(place)).toBe(text);
  scratch.close();

  const gb = await openSite();
  await gb.cl('CHGDSKENC *YES');
  for (const piece of ['Begun, ', 'and resumed', '']) {
    const part = await gb.site.use(Inbox).openPart('transfer');
    await part.append(Buffer.from(piece));
    if (!piece) expect([part.size, String(await collect(part.pieces()))]).toEqual([18, 'Begun, and resumed']);
    await part.close();
  }
});

test('a chunk opens only in its own place, and damage does not stop a change of key', async () => {
  const gb = await openSite();
  const { db } = gb.site;
  await gb.cl('CHGDSKENC *YES');
  for (const text of ['MINE', 'YOURS', pagesOfText(9000), 'FLIPPED']) await gb.submit(text);
  db.run('UPDATE chunks SET data = (SELECT data FROM chunks WHERE content_id = 2) WHERE content_id = 1');
  db.run('UPDATE chunks SET data = (SELECT data FROM chunks WHERE content_id = 3 AND offset = 0) WHERE offset = 65536');
  damageChunk(gb.site, 4);
  for (const id of [1, 3, 4]) await expect(contentOf(gb.site, id)).rejects.toThrow('damaged');

  const hashed = keysOf(db).current().hash('word');
  const { messages } = await gb.cl('CHGDSKENC KEY(*NEW)');
  expect(messages[0].text).toMatch(/^3 damaged pieces/);
  expect(keysOf(db).current().hash('word')).not.toBe(hashed);
  expect(String(await contentOf(gb.site, 2))).toBe('YOURS');
});

test('a wrong or missing key is refused with nothing touched; the key can move, and encryption can end', async () => {
  let gb = await openSite();
  const { directory } = gb;
  const keyFile = join(temporaryFolder(), 'keys');
  await gb.submit(pagesOfText(3));
  await gb.cl('CHGDSKENC *YES');
  await gb.cl('CRTUSRPRF OPER SPCAUT(*SPLCTL *JOBCTL)');
  for (const source of ['CHGDSKENC *NO', 'DSPDSKENC'])
    expect((await gb.as('OPER').refusal(source)).text).toMatch('Not authorized');
  expect((await gb.as('QSECOFR', 'ssh').refusal(`CHGDSKENC KEYFILE('${keyFile}')`)).id).toBe('GBR0411');
  expect((await gb.refusal(`CHGDSKENC KEYFILE('${directory}/ifs/keys')`)).id).toBe('GBR3505');
  writeFileSync(keyFile, 'Something else');
  expect((await gb.refusal(`CHGDSKENC KEYFILE('${keyFile}')`)).id).toBe('GBR3504');
  rmSync(keyFile);
  await gb.cl(`CHGDSKENC KEYFILE('${keyFile}')`);
  expect(existsSync(join(directory, 'content.key'))).toBe(false);
  expect((await gb.refusal(`ADDMFS KEYS HOSTPATH('${join(keyFile, '..')}') MNTOVRDIR('/k')`)).text).toMatch('key file');

  rmSync(keyFile);
  expect((await gb.cl('RCTSPORQ')).messages[0].text).toMatch(/^Key file: .* Repaired/);
  await gb.close();
  const stored = readFileSync(join(directory, 'greenbar.db'));
  renameSync(keyFile, `${keyFile}.moved`);
  await expect(openSite({ directory })).rejects.toMatchObject({ escape: { id: 'GBR3501' } });
  writeFileSync(keyFile, randomBytes(32).toString('hex'));
  await expect(openSite({ directory })).rejects.toMatchObject({ escape: { id: 'GBR3502' } });
  expect(readFileSync(join(directory, 'greenbar.db')).equals(stored)).toBe(true);

  vi.stubEnv('GREENBAR_KEY_FILE', `${keyFile}.moved`);
  onTestFinished(() => void vi.unstubAllEnvs());
  gb = await openSite({ directory });
  await gb.cl('CHGDSKENC *NO');
  rmSync(`${keyFile}.moved`);
  gb = await gb.reopen();
  expect(String(await contentOf(gb.site, 1))).toBe(pagesOfText(3));
  await gb.cl('RCTSPORQ REPAIR(*NO)');
});

test('a change of key that is killed half way leaves all readable, and the next start finishes it', async () => {
  let gb = await openSite();
  const data = randomBytes(24 * 2 ** 20);
  await gb.cl('CHGDSKENC *YES');
  await gb.submit(data, { hints: { format: 'raw' } });
  const keysInUse = (db) => db.value('SELECT count(DISTINCT substr(data, 1, 9)) FROM chunks');
  await gb.site.use(Encryption).change({ isOn: true, wantsNewKey: true });
  await gb.close();

  const watcher = Database.openForReading(gb.directory);
  const oldKey = watcher.value(FIRST_KEY);
  const child = spawn(process.execPath, [PROGRAM, '--data', gb.directory, 'cl', 'CHGDSKENC']);
  const ended = once(child, 'close');
  const isUnderWay = () => watcher.value(FIRST_KEY) !== oldKey;
  try {
    await expect.poll(isUnderWay, { interval: 1 }).toBe(true);
  } finally {
    child.kill('SIGKILL');
  }
  await ended;
  watcher.close();

  gb = await gb.reopen();
  expect(keysInUse(gb.site.db)).toBe(2);
  expect((await contentOf(gb.site, 1)).equals(data)).toBe(true);
  expect(await gb.rows('DSPHEALTH')).toContainEqual(expect.objectContaining({ command: 'DSPDSKENC' }));
  gb = await gb.reopen({ serve: true });
  await expect.poll(() => gb.rows('DSPDSKENC')).toMatchObject([{ isConverting: false }]);
  expect(keysInUse(gb.site.db)).toBe(1);

  const keyFile = join(gb.directory, 'content.key');
  writeFileSync(keyFile, readFileSync(keyFile, 'utf8').trim().split('\n').at(-1));
  gb = await gb.reopen();
  expect((await contentOf(gb.site, 1)).equals(data)).toBe(true);
});
