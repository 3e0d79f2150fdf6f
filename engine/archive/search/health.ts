import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { hasSpecial } from '../../security/authority.js';
import type { HealthCheck, HealthNote } from '../../spool/desk/health.js';
import { Indexer } from './indexer.js';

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
