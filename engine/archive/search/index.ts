import { Commands, type Wrapper } from '../../cl/commands.js';
import type { Subject } from '../../cl/subject.js';
import { Checks } from '../../core/checks.js';
import { Encryption } from '../../core/encryption/encryption.js';
import { keysOf } from '../../core/encryption/keyring.js';
import { explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import type { Site } from '../../core/site.js';
import { Workers } from '../../core/workers/pool.js';
import { Readings } from '../../spool/content/readings.js';
import { Health } from '../../spool/desk/health.js';
import { type ReadingsWith, WordIndex } from '../../spool/desk/search/word-index.js';
import { Spool } from '../../spool/spool.js';
import { indexCheck, searchHealth } from './health.js';
import { sealedWordKey } from './index-state.js';
import { IndexWork } from './index-work.js';
import { Indexer } from './indexer.js';
import { KeptWords } from './kept-words.js';
import { matchByIndexTask, readingsWithTask } from './query-tasks.js';
import { RBLSCHIDX } from './rblschidx.js';
import { searchSchema } from './schema.js';

/** With no server to do it later, a command that has archived files indexes them, so that their space is freed. */
const indexArchived: Wrapper = async ({ context: { site, signal } }, proceed) => {
  const result = await proceed();
  if (site.isServing || !site.use(KeptWords).isHolding) return result;
  await site
    .use(Indexer)
    .catchUp(signal)
    .catch((error: unknown) => log.error(`Indexing: ${explain(error).text}`));
  return result;
};

/** Readable words must go. Hashed ones can stay, and do if archived files would lose theirs. */
async function followEncryption(site: Site): Promise<void> {
  const { db } = site;
  const isKeyed = db.get('SELECT 1 FROM search_index WHERE word_key IS NOT NULL') !== undefined;
  const mustGo = keysOf(db).current() ? !isKeyed : isKeyed && !db.get('SELECT 1 FROM kept_words');
  if (mustGo) await site.use(Indexer).discard();
}

function backSearches(site: Site): void {
  const index = site.use(WordIndex);
  index.matchTask = matchByIndexTask;
  index.readingsWith = async (words, signal) => {
    let readings: ReadingsWith | undefined;
    for await (readings of site.use(Workers).run(readingsWithTask, words, { signal }));
    if (!readings) site.use(Indexer).soon();
    return readings ?? words.map(() => null);
  };
}

export const search: Subject = {
  schemas: [searchSchema],
  commands: [RBLSCHIDX],

  connect(site) {
    backSearches(site);
    site.use(Commands).wrap(indexArchived);
    site.use(Encryption).addColumns(sealedWordKey);
    site.use(Encryption).addStep(() => followEncryption(site));
    site.use(Checks).add(indexCheck(site));
    site.use(Health).add(searchHealth(site));
  },

  start(site) {
    const soon = (): void => site.use(Indexer).soon();
    site.use(Spool).changed.listen(({ event, before, file }) => {
      if (!before || event === 'close' || before.span.readingId !== file.span.readingId) soon();
      else site.use(Indexer).noteBusy();
    });
    site.use(Readings).dropped.listen(soon);
    site.use(IndexWork).added.listen(soon);
    if (site.db.get('SELECT 1 FROM index_work')) soon();
  },
};
