import { command } from '../../cl/command.js';
import { noEffect } from '../../cl/no-effect.js';
import { formatDate } from '../../core/dates.js';
import { completion, counted } from '../../core/messages.js';
import { removeOldJobs } from '../../jobs/housekeeping.js';
import { usableFiles } from '../authority.js';
import { Sweeper } from '../desk/bin/sweeper.js';
import { actOnAll } from '../mass-action.js';
import { Spool } from '../spool.js';
import { RANK } from '../status.js';

const ONE_POOL = 'all files are in one place';
const PAGES_FREED_AT_A_TIME = 256;

export const DLTEXPSPLF = command({
  name: 'DLTEXPSPLF',
  title: 'Delete Expired Spooled Files',
  help: 'Deletes the files that you control whose expiration date has passed, except those that are printing or still open. Schedule it with ADDJOBSCDE.',
  params: { ASPDEV: noEffect('ASP device', ONE_POOL), ASPGRP: noEffect('ASP group', ONE_POOL) },
  async run(_, context) {
    const { site, session, say } = context;
    const expired = {
      sql: 'expires_on < ? AND rank <> ? AND NOT is_open',
      values: [formatDate(site.clock.now()), RANK.withWriter],
    };
    const { done } = await actOnAll([expired, usableFiles(session, 'control')], context, ({ id }) =>
      site.use(Spool).apply(id, 'delete', session.user),
    );
    say(completion('GBR2350', `${counted(done, 'expired file')} deleted.`));
  },
});

export const RCLSPLSTG = command({
  name: 'RCLSPLSTG',
  title: 'Reclaim Spool Storage',
  help: 'Gives unused space back to the disk now, after dropping old job logs and what has expired in the reprint bin. No spooled file is touched.',
  params: {
    DAYS: noEffect('Days', 'space that is unused is freed whatever its age'),
    ASPDEV: noEffect('ASP device', ONE_POOL),
    ASPGRP: noEffect('ASP group', ONE_POOL),
  },
  needs: ['*JOBCTL', '*SPLCTL', '*ALLOBJ'],
  async run(_, { site, signal, say, progress }) {
    const { db } = site;
    const size = (): number =>
      db.value<number>('SELECT page_count * page_size FROM pragma_page_count, pragma_page_size') ?? 0;
    const before = size();
    const freed = (): string => `${Math.max(0, Math.round((before - size()) / 1024)).toLocaleString('en-US')} KB`;
    await site.use(Sweeper).sweep();
    const jobs = await removeOldJobs(site);
    while (db.shrink(PAGES_FREED_AT_A_TIME)) {
      progress(`${freed()} so far`);
      await new Promise(setImmediate);
      signal.throwIfAborted();
    }
    say(completion('GBR2351', `${freed()} of spool storage reclaimed. ${counted(jobs, 'old job')} removed.`));
  },
});
