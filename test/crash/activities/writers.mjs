import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertKept, wordsOf } from '../documents.mjs';

const MAY_NOT_HAVE_PRINTED = 'GBR2612';

/** What is common to all writers. The queue is held while it fills, so that the kill falls in the sending. */
function writing(name, queue) {
  const waiting = (site) => site.count(`spooled_files WHERE queue = '${queue}' AND status <> 'MSGW'`);
  return {
    name,
    cues: 3,
    async prepare({ site, newDocument }) {
      await site.cl(`HLDOUTQ ${queue}`);
      for (let file = 0; file < 3; file++) await site.submit(newDocument(), queue);
    },
    async act({ site }) {
      // After a kill it may have been released already.
      if (site.count(`queue_states WHERE name = '${queue}' AND held_by IS NOT NULL`)) await site.cl(`RLSOUTQ ${queue}`);
      await site.until(`${queue} is sent`, () => waiting(site) === 0);
    },
    wasBusy: ({ site }) => site.count(`writers WHERE queue = '${queue}' AND file_id IS NOT NULL`) > 0,
  };
}

/** Answers as an operator would who has looked in the tray. Returns the pages that they throw away. */
async function answer({ site, note }, file, document, printed) {
  assert(document.bytes.equals(await site.read(file)), `${document.name} waits for the operator, and is not whole`);
  const inquiries = await site.cl(`DSPMSG QSYSOPR MSGTYPE(*INQ) ABOUT('file:${file.id}')`);
  const inquiry = inquiries.find(({ id, reply }) => id === MAY_NOT_HAVE_PRINTED && !reply);
  assert(inquiry, `${document.name} is ${file.status}, and no one has been asked`);
  assert(printed.length <= document.pages.length, `${document.name} printed more than once`);
  const isWhole = wordsOf(printed.join('\n')) === wordsOf(document.bytes);
  await site.cl(`SNDRPY ${inquiry.key} ${isWhole ? 'P' : 'B'}`);
  note('flagged');
  return isWhole ? 0 : printed.length;
}

/** `tray` gives every page that the other end has. */
function printing(name, queue, tray, commands, cues = 3) {
  const writer = writing(name, queue);
  return {
    ...writer,
    cues,
    async setUp(round) {
      for (const command of commands(round.peers)) await round.site.cl(command);
    },
    async judge(round) {
      const { site, documents } = round;
      const pagesOf = (document) => tray(round).filter((page) => page.includes(`${document.name} PAGE`));
      await writer.act(round);
      const thrownAway = new Map();
      for (const file of await site.files(queue)) {
        const document = documents.find(({ id }) => id === file.id);
        thrownAway.set(document, await answer(round, file, document, pagesOf(document)));
      }
      await writer.act(round);
      assert.deepEqual(await site.files(queue), []);
      await site.until('the printer stops', () => !round.peers.printer.mechanism.isPrinting);
      for (const document of documents) {
        const pages = pagesOf(document).slice(thrownAway.get(document) ?? 0);
        const isOnce = wordsOf(pages.join('\n')) === wordsOf(document.bytes);
        assert(
          isOnce,
          `${document.name} has ${document.pages.length} pages, ${pages.length} came, and no one was told`,
        );
      }
    },
  };
}

const printer = (name, queue, driver) =>
  printing(
    name,
    queue,
    ({ peers }) => peers.printer.mechanism.pages,
    (peers) => [`CRTDEVPRT ${queue} ${peers.printer.reachedBy[driver]} PDL(*TEXT)`, `STRPRTWTR ${queue}`],
    12,
  );

function pagesInFolder({ site }) {
  const folder = join(site.directory, 'ifs/out');
  return readdirSync(folder).flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\f'));
}

const toFolder = printing(
  'folder printer',
  'FOLDER',
  pagesInFolder,
  () => ["CRTDIR '/out'", "CRTDEVPRT FOLDER URI('file:/out') PDL(*TEXT)", 'STRPRTWTR FOLDER'],
  0,
);

const byLpr = printing(
  'LPR',
  'LPR',
  ({ peers }) => peers.lpd.pages,
  ({ lpd }) => [`CRTOUTQ LPR RMTSYS('127.0.0.1') PORT(${lpd.port}) RMTPRTQ('raw') TRANSFORM(*NO)`, 'STRRMTWTR LPR'],
);

async function joinSites({ site, branch, peers }) {
  if (branch.isRunning) return;
  await branch.start();
  const [[{ hostKey }], [{ sendingKey }]] = [await branch.cl('DSPSITEKEY'), await site.cl('DSPSITEKEY')];
  await branch.cl(`CRTUSRPRF HQ SSHKEY('${sendingKey}')`);
  await branch.cl('CHGSYSVAL QRMTUSER HQ');
  const to = `RMTSYS('127.0.0.1') PORT(${peers.relay.port}) HOSTKEY('${hostKey}') RMTOUTQ(QPRINT) USER(HQ)`;
  await site.cl(`CRTRMWTR BRANCH ${to} RTYDLY(1)`);
  await site.cl('CRTOUTQ TOBRANCH');
  await site.cl('STRRMWTR BRANCH TOBRANCH');
}

/** Between two Greenbars nothing may be left to an operator. */
function betweenSites(name, victim) {
  const writer = writing(name, 'TOBRANCH');
  return {
    ...writer,
    cues: 12,
    victim,
    setUp: joinSites,
    async act(round) {
      const { site } = round;
      if (site.count("queue_states WHERE name = 'TOBRANCH' AND held_by IS NOT NULL")) await site.cl('RLSOUTQ TOBRANCH');
      await round[victim].until('all is sent', () => site.count("spooled_files WHERE queue = 'TOBRANCH'") === 0);
    },
    wasBusy: ({ site }) => site.count('remote_sends') > 0,
    async judge(round) {
      await writer.act(round);
      assert.deepEqual(await round.site.files('TOBRANCH'), []);
      assertKept(round.documents, await round.branch.take('QPRINT'));
    },
  };
}

export const WRITERS = [
  printer('raw printer', 'RAW', 'raw'),
  printer('PJL printer', 'PJL', 'pjl'),
  printer('IPP printer', 'IPP', 'ipp'),
  toFolder,
  byLpr,
  betweenSites('sending site', 'site'),
  betweenSites('receiving site', 'branch'),
];
