// Kills of a program that is starting. The clock of each runs from the moment at which the work of interest begins.
import { readdirSync, readlinkSync } from 'node:fs';
import { SERVE } from '../site.mjs';

function hasDatabaseOpen({ child: { pid } }) {
  try {
    const descriptors = readdirSync(`/proc/${pid}/fd`);
    return descriptors.some((descriptor) => readlinkSync(`/proc/${pid}/fd/${descriptor}`).endsWith('greenbar.db'));
  } catch {
    return false; // A descriptor was closed meanwhile.
  }
}

/** Starts the program. Each of the promises resolves when it has printed that, or has ended. */
function launch(site) {
  const lines = site.launch(SERVE);
  const said = (text) =>
    new Promise((resolve) => {
      lines.on('line', (line) => line.startsWith(text) && resolve(true)).on('close', () => resolve(false));
    });
  return { migrating: said('migrating'), ready: said('greenbar ready') };
}

async function launchUntilOpen(site) {
  const launched = launch(site);
  await site.until('the database is open', () => hasDatabaseOpen(site));
  return launched;
}

function lacksTable(site, name) {
  try {
    return site.count(`sqlite_schema WHERE name = '${name}'`) === 0;
  } catch (error) {
    // A reader cannot roll back the journal of a database that was being made.
    if (error.code?.startsWith('SQLITE_READONLY')) return true;
    throw error;
  }
}

export const creation = {
  name: 'creation',
  launch: launchUntilOpen,
  wasBusy: (site) => lacksTable(site, 'schema_versions'),
};

export const upgrade = {
  name: 'upgrade',
  async launch(site) {
    site.upgrades++;
    const launched = launch(site);
    await launched.migrating;
    return launched;
  },
  wasBusy: (site) => lacksTable(site, `upgrade_${site.upgrades}`),
};

export const recovery = { name: 'recovery', launch: launchUntilOpen, wasBusy: (_site, wasReady) => !wasReady };
