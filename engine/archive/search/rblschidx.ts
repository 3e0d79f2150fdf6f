import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted, Failure, warning } from '../../core/messages.js';
import { Indexer } from './indexer.js';
import { KeptWords } from './kept-words.js';

const FILES_AT_A_TIME = 100;

export const RBLSCHIDX = command({
  name: 'RBLSCHIDX',
  title: 'Rebuild Search Index',
  help: 'Brings the index of the words on all pages up to date, or builds it afresh. Searches go on meanwhile.',
  needs: ['*SPLCTL'],
  params: {
    OPTION: param(type.choice('*UPDATE', '*ALL'), {
      prompt: 'What to index',
      help: '*UPDATE adds what is missing, and reads archived files from their volumes if their words have been lost. *ALL drops the index first, so every volume must be at hand.',
      default: '*UPDATE',
    }),
  },
  async run({ OPTION }, context) {
    const { site, signal, say, progress } = context;
    const [indexer, words] = [site.use(Indexer), site.use(KeptWords)];
    if (OPTION === '*ALL') await indexer.discard();
    await indexer.catchUp(signal, progress);
    const reasons = new Set<string>();
    for (const [count, key] of words.lost().entries()) {
      signal.throwIfAborted();
      progress(`${counted(count, 'archived file')} read`);
      await words.reread?.(key, context).catch((error: unknown) => {
        if (!(error instanceof Failure)) throw error;
        reasons.add(error.escape.text);
      });
      // Their data stays on this disk until they are indexed.
      if ((count + 1) % FILES_AT_A_TIME === 0) await indexer.catchUp(signal);
    }
    await indexer.catchUp(signal);
    const [lost, waiting] = [words.lost().length, indexer.backlog()];
    if (lost > 0) {
      const explanation = {
        cause: [...reasons].slice(0, 3).join(' '),
        remedy: 'Put that right, and run RBLSCHIDX again.',
      };
      say(warning('GBR3451', `The words of ${counted(lost, 'archived file')} could not be read.`, explanation));
    }
    const rest = waiting > 0 ? `, but for ${counted(waiting, 'report')} still open or short of disk space` : '';
    say(completion('GBR3450', `The search index is up to date${rest}.`));
  },
});
