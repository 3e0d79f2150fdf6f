import { readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertKept } from '../documents.mjs';
import { byIpp, byLpd, byRawPort, bySubmit } from '../senders.mjs';

/** Waits for every sender, so that the ledger is complete before anything is judged. */
async function allOf(promises) {
  const failed = (await Promise.allSettled(promises)).find(({ status }) => status === 'rejected');
  if (failed) throw failed.reason;
}

async function judge({ site, documents }) {
  assertKept(documents, await site.take('INTAKE'));
}

/** Two senders at once, with two files each. */
function intake(name, send) {
  return {
    name,
    cues: 3,
    act({ site, newDocument, cue }) {
      const sender = async (documents) => {
        for (const document of documents) {
          await send(site, document, 'INTAKE');
          document.isAcknowledged = true;
          cue();
        }
      };
      return allOf([sender([newDocument(), newDocument()]), sender([newDocument(), newDocument()])]);
    },
    wasBusy: ({ documents }) => documents.some(({ isAcknowledged }) => !isAcknowledged),
    judge,
  };
}

const rawPort = {
  ...intake('raw port', byRawPort),
  setUp: ({ site }) => site.cl('CRTRAWPORT RAW PORT(*ANY) OUTQ(INTAKE)'),
  prepare: ({ site }) =>
    site.until('the raw port listens', async () => {
      site.ports.raw = (await site.cl('WRKLSN')).find(({ name }) => name === 'RAW')?.port;
      return site.ports.raw;
    }),
};

const dropFolder = (site) => join(site.directory, 'ifs/drop');
const dropped = (site) => readdirSync(dropFolder(site)).length;
const untilTaken = ({ site }) => site.until('the folder is empty', () => dropped(site) === 0);

/** A file that has been put in the folder is Greenbar's to keep, so it counts as acknowledged. */
const watchedFolder = {
  name: 'watched folder',
  setUp: ({ site }) => site.cl("CRTWCHFLR DROP PATH('/drop') OUTQ(INTAKE) SETTLE(1)"),
  async prepare({ site, newDocument }) {
    const documents = Array.from({ length: 6 }, () => newDocument());
    for (const document of documents) {
      const path = join(dropFolder(site), document.name);
      writeFileSync(`${path}.tmp`, document.bytes);
      renameSync(`${path}.tmp`, path);
      document.isAcknowledged = true;
    }
    // The time until they have settled is no time for a kill.
    await site.until('the first file is taken', () => dropped(site) < documents.length);
  },
  act: untilTaken,
  wasBusy: ({ site }) => dropped(site) > 0,
  async judge(round) {
    await untilTaken(round);
    await judge(round);
  },
};

export const INTAKE = [intake('LPD', byLpd), intake('IPP', byIpp), intake('submit', bySubmit), rawPort, watchedFolder];
