import { isDeepStrictEqual } from 'node:util';
import { archive, type Chosen, type Source } from '../../../archive/media/archive-run.js';
import { not } from '../../../archive/media/authority.js';
import { TAPE } from '../../../archive/media/kinds.js';
import { keptUntil, newKeeping } from '../../../archive/online/keeping.js';
import { OnlineFiles } from '../../../archive/online/online-files.js';
import { SaveSets } from '../../../archive/sets/save-sets.js';
import type { Context } from '../../../cl/command.js';
import type { Session } from '../../../cl/session.js';
import { allOf } from '../../../cl/views/sql-rows.js';
import { completion, counted, warning } from '../../../core/messages.js';
import { endOfPeriod } from '../../../core/periods.js';
import { ReprintBin } from '../../../spool/desk/bin/reprint-bin.js';
import { Spool } from '../../../spool/spool.js';
import type { MediumFacts } from '../media.js';
import { chosenIds, diskCandidates, mayTake, tableOf } from './candidates.js';
import type { ArchivePolicy } from './policies.js';

const FILES_PER_SET = 5000;

/** One run of a policy that takes files from the queues or from the online database. */
class DiskTier {
  private readonly startedAt: number;

  constructor(
    private readonly session: Session,
    private readonly policy: ArchivePolicy,
  ) {
    this.startedAt = session.site.clock.now();
  }

  private get isOnline(): boolean {
    return tableOf(this.policy) === 'online_files';
  }

  /** Those of the files that meet the policy at this moment. */
  candidatesAmong(ids: readonly number[]): Chosen[] {
    const { session, policy } = this;
    const { site } = session;
    const among = { sql: 'id IN (SELECT value FROM json_each(?))', values: [JSON.stringify(ids)] };
    const { sql, values } = allOf([among, diskCandidates(site, policy), mayTake(session, policy)]);
    if (this.isOnline) return site.use(OnlineFiles).select(sql, ...values);
    const { RETAIN } = policy.attributes;
    const period = RETAIN === '*PERM' ? null : RETAIN;
    const keeping = { ...newKeeping(session.user, this.startedAt), period, catalogPeriod: null };
    const files = site.use(Spool).select(sql, ...values);
    return files.map((file) => ({ file, keeping }));
  }

  /** The policy never shortens the time for which an online entry was to be kept. */
  expiryOf(taken: readonly Chosen[]): number | null {
    const { RETAIN } = this.policy.attributes;
    if (RETAIN === '*PERM') return null;
    const ends = taken.map(({ keeping }) => keptUntil(keeping) ?? Number.POSITIVE_INFINITY);
    const end = Math.max(endOfPeriod(RETAIN, this.startedAt), ...ends);
    return Number.isFinite(end) ? end : null;
  }

  sourceOf(taken: readonly Chosen[]): Source {
    const { site, user } = this.session;
    return {
      async *choose() {
        yield* taken;
      },
      remove: (chosen, isListed) => {
        const { id } = chosen.file;
        if (!isDeepStrictEqual(this.candidatesAmong([id]), [chosen]))
          return 'changed, used or put under hold meanwhile';
        if (this.isOnline) return void site.use(OnlineFiles).remove(id, user, 'removed');
        site.use(Spool).apply(id, 'delete', user);
        if (isListed) site.use(ReprintBin).discard(id);
        return undefined;
      },
    };
  }
}

function countRefused(session: Session, policy: ArchivePolicy): number {
  const { sql, values } = allOf([diskCandidates(session.site, policy), not(mayTake(session, policy))]);
  return session.site.db.value<number>(`SELECT count(*) FROM ${tableOf(policy)} WHERE ${sql}`, ...values) ?? 0;
}

/** Writes the files that meet a policy to its volume and, once that is verified, frees them. */
export async function archiveFromDisk(context: Context, policy: ArchivePolicy): Promise<void> {
  const { site, session, say } = context;
  const { TOVOL, RTVRET } = policy.attributes;
  const brms: MediumFacts = { group: policy.name, type: '*ARC' };
  const tier = new DiskTier(session, policy);
  const [ids, refused] = [chosenIds(session, policy), countRefused(session, policy)];
  if (refused > 0) {
    const remedy = 'Have the policy run by a user who controls their queues, or who has *SPLCTL.';
    say(warning('GBR3929', `${counted(refused, 'file')} not archived: ${session.user} is not authorized.`, { remedy }));
  }
  if (ids.length === 0) say(completion('GBR3930', `No file was archived under ${policy.name}.`));
  for (let start = 0; start < ids.length; start += FILES_PER_SET) {
    const taken = tier.candidatesAmong(ids.slice(start, start + FILES_PER_SET));
    const target = {
      volumes: [TOVOL],
      name: policy.name,
      pathOf: () => site.use(SaveSets).newPath(`brms/${policy.name}`),
      replace: false,
      expiresAt: tier.expiryOf(taken),
      details: { brms, retrievedRetention: RTVRET },
    };
    await archive(TAPE, tier.sourceOf(taken), target, context);
  }
}
