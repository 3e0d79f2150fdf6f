import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { assertKept } from '../documents.mjs';

async function fill({ site, newDocument }) {
  for (let file = 0; file < 3; file++) await site.submit(newDocument(), 'INTAKE');
}

/** An activity that is one command, run once. */
const oneCommand = (name, command) => ({
  name,
  isRehearsed: false,
  prepare: fill,
  async act(round) {
    await round.site.cl(command(round));
    round.isAnswered = true;
  },
  wasBusy: ({ isAnswered }) => !isAnswered,
});

const ARCHIVE = 'ARCOUTQ INTAKE DEV(TAPE) DLTSPLE(*YES)';
const save = ({ label }) => `SAVOBJ OBJ(INTAKE) LIB(*ALL) DEV(TAPE) LABEL('${label}.zip')`;
const restore = ({ label }) => `RSTOBJ OBJ(INTAKE) SAVLIB(*ALL) DEV(TAPE) LABEL('${label}.zip')`;

const archiving = {
  ...oneCommand('archive', () => ARCHIVE),
  async judge({ site, documents, isAnswered }) {
    const left = await site.files('INTAKE');
    assert(!isAnswered || left.length === 0, 'Files that were archived and deleted are back on their queue');
    // By its id, a file is read from its queue or else recalled from the volume.
    assertKept(documents, await site.readAll(documents));
    if (left.length === 0) return;
    await site.cl(ARCHIVE);
    assert.deepEqual(await site.files('INTAKE'), []);
    assertKept(documents, await site.readAll(documents));
  },
};

const saving = {
  ...oneCommand('save', save),
  async judge(round) {
    const { site, documents, volume, label, isAnswered } = round;
    assertKept(documents, await site.take('INTAKE'));
    if (!existsSync(join(volume, `${label}.zip`))) return assert(!isAnswered, 'A save was acknowledged, and is lost');
    await site.cl(restore(round));
    assertKept(documents, await site.take('INTAKE'));
  },
};

const restoring = {
  ...oneCommand('restore', restore),
  async prepare(round) {
    await fill(round);
    await round.site.cl(save(round));
    await round.site.cl('CLROUTQ INTAKE');
  },
  async judge(round) {
    const { site, documents, isAnswered } = round;
    const restored = await site.readAll(await site.files('INTAKE'));
    if (isAnswered || restored.length > 0) assertKept(documents, restored);
    await site.cl(restore(round));
    assertKept(documents, await site.take('INTAKE'));
  },
};

/** RSTSITE runs from the shell. Afterwards the site is as it was, or as it was saved, and nothing between. */
export const siteRestore = {
  name: 'site restore',
  isRehearsed: false,
  async prepare(round) {
    const { site, newDocument } = round;
    await fill(round);
    await site.cl("SAVSITE DEV(TAPE) LABEL('site.zip') PASSWORD('crash test')");
    await site.cl('CLROUTQ INTAKE');
    await site.submit(newDocument(), 'INTAKE');
    await site.stop('SIGTERM');
    site.launch(['cl', "RSTSITE DEV(TAPE) LABEL('site.zip') PASSWORD('crash test') REPLACE(*YES)"]);
    await site.until('the database is open', () => existsSync(join(site.directory, 'greenbar.db-wal')));
  },
  async act(round) {
    const [status, signal] = await round.site.ended;
    assert(status === 0 || signal, `RSTSITE failed: ${round.site.log.slice(-500)}`);
    round.isAnswered = status === 0;
  },
  wasBusy: ({ isAnswered }) => !isAnswered,
  async judge({ site, documents, isAnswered }) {
    const copies = await site.take('INTAKE');
    const isRestored = isAnswered || copies.length > 1;
    assertKept(isRestored ? documents.slice(0, -1) : documents.slice(-1), copies);
  },
};

export const SAVES = [archiving, saving, restoring];
