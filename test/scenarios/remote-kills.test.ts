import { randomBytes } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { programOn } from '../support/program.js';
import { relay } from '../support/relay.js';
import { openSite } from '../support/site.js';
import { allFiles, contentOf } from '../support/ways-in.js';

function filesOf({ directory }) {
  const db = new Sqlite(join(directory, 'greenbar.db'), { readonly: true });
  try {
    return db.prepare('SELECT count(*) FROM spooled_files').pluck().get();
  } finally {
    db.close();
  }
}

function bytesWaitingAt({ directory }) {
  const [name] = readdirSync(join(directory, 'incoming'));
  return statSync(join(directory, 'incoming', name)).size;
}

test.for(['sender', 'receiver'])(
  'a file arrives exactly once when the %s is killed in the data, and again before the answer is heard',
  async (victim) => {
    const link = await relay(undefined);
    const [here, there] = [await openSite(), await openSite()];
    const [[{ hostKey }], [{ sendingKey }]] = [await there.rows('DSPSITEKEY'), await here.rows('DSPSITEKEY')];
    await there.cl(`CRTUSRPRF HQ SSHKEY('${sendingKey}')`);
    await there.cl('CHGSYSVAL QRMTUSER HQ');
    const to = `RMTSYS('127.0.0.1') PORT(${link.port}) HOSTKEY('${hostKey}') RMTOUTQ(QPRINT) USER(HQ)`;
    await here.cl(`CRTRMWTR BRANCH ${to} RTYDLY(1)`);
    await here.cl('STRRMWTR BRANCH QPRINT');
    const data = randomBytes(900_000);
    await here.submit(data);
    await Promise.all([here.close(), there.close()]);

    const programs = { sender: programOn(here.directory), receiver: programOn(there.directory) };
    const servers = {};
    const start = async (side) => {
      servers[side] = await programs[side].serve();
      if (side === 'receiver') link.target = servers.receiver.ports.ssh;
    };
    const killAndRestart = async () => {
      if (victim === 'receiver') link.target = undefined;
      await servers[victim].stop('SIGKILL');
      link.cut();
      await start(victim);
    };
    link.budget = 300_000;
    await start('receiver');
    await start('sender');
    await expect.poll(() => bytesWaitingAt(there)).toBeGreaterThan(200_000);
    expect(filesOf(there)).toBe(0);

    // The link goes deaf once the rest of the data has begun to flow, so the answer never comes back.
    link.deafAfter = link.passed + 100_000;
    await killAndRestart();
    await expect.poll(() => filesOf(there)).toBe(1);
    expect(filesOf(here)).toBe(1);

    link.deafAfter = Number.POSITIVE_INFINITY;
    await killAndRestart();
    await expect.poll(() => filesOf(here)).toBe(0);
    expect(link.passed).toBeLessThan(1.2 * data.length);
    await servers.receiver.stop('SIGKILL');
    const { site } = await openSite({ directory: there.directory });
    expect(allFiles(site)).toHaveLength(1);
    expect((await contentOf(site, 1)).equals(data)).toBe(true);
  },
);
