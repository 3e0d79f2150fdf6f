import type { Check } from '../../core/checks.js';
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { hasSpecial } from '../../security/authority.js';
import type { HealthCheck, HealthNote } from '../../spool/desk/health.js';
import { Indexer } from './indexer.js';
import { KeptWords } from './kept-words.js';

export function searchHealth(site: Site): HealthCheck {
  const indexer = site.use(Indexer);
  return {
    changes: [indexer.changed],
    notes(session) {
      if (!hasSpecial(session, '*SPLCTL')) return [];
      const lost = site.db.value<number>('SELECT count(*) FROM kept_words WHERE is_lost') ?? 0;
      const texts = [
        ...(indexer.trouble ? ['search index failing'] : []),
        ...(lost > 0 ? [`${counted(lost, 'archived file')} not indexed`] : []),
      ];
      return texts.map((text): HealthNote => ({ text, level: 'caution', command: '?RBLSCHIDX' }));
    },
  };
}

/** For RCTSPORQ. */
export function indexCheck(site: Site): Check {
  return {
    part: '*INDEX',
    name: 'Search index',
    async *run({ repairs, signal, progress }) {
      const [indexer, object] = [site.use(Indexer), 'Search index'];
      const faults = await indexer.verify();
      if (repairs && faults.length > 0) {
        await indexer.discard();
        await indexer.catchUp(signal, progress);
      }
      const remedy = repairs ? undefined : 'RBLSCHIDX *ALL builds it afresh.';
      for (const problem of faults) yield { object, problem, isRepaired: repairs, remedy };
      const lost = site.use(KeptWords).lost().length;
      if (lost === 0) return;
      const problem = `It lacks the words of ${counted(lost, 'archived file')}.`;
      yield { object, problem, remedy: 'RBLSCHIDX reads them from their volumes.' };
    },
  };
}
