import { Encryption } from '../../core/encryption/encryption.js';
import { explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import type { Site } from '../../core/site.js';

const NAME = 'Converting encrypted data';
const RETRY_DELAY = 5 * 60_000;

/** A running site finishes a conversion that a kill, a cancel or a full disk cut short. */
export function resumeConversion(site: Site): void {
  const encryption = site.use(Encryption);
  if (!site.isServing || site.stopping.aborted || encryption.state.phase === 'done') return;
  site.background(NAME, async () => {
    try {
      await encryption.convert(site.stopping);
    } catch (error) {
      if (site.stopping.aborted) return;
      log.error(`${NAME}: ${explain(error).text}`);
      site.later(NAME, RETRY_DELAY, () => resumeConversion(site));
    }
  });
}
