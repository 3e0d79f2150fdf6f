import type { Check } from '../../core/checks.js';
import type { StoredText } from '../../core/encryption/keyring.js';
import type { Site } from '../../core/site.js';
import { loadContent } from './message.js';

export function mailCheck({ db }: Site): Check {
  return {
    part: '*STORE',
    name: 'Mail',
    async *run({ signal }) {
      const sql = 'SELECT id, content FROM mail_messages WHERE id > ? ORDER BY id LIMIT 100';
      for (let last: number | undefined = 0; last !== undefined; await new Promise(setImmediate)) {
        signal.throwIfAborted();
        const batch: { id: number; content: StoredText }[] = db.all(sql, last);
        for (const { id } of batch.filter(({ content }) => !loadContent(db, content))) {
          yield {
            object: `Mail ${id}`,
            problem: 'Its text is damaged.',
            remedy: `Mail it anew, and run DLTSNTML ${id}.`,
          };
        }
        last = batch.at(-1)?.id;
      }
    },
  };
}
