import { keysOf } from '../../core/encryption/keyring.js';
import type { SealedColumn } from '../../core/encryption/sealed-column.js';
import type { Database } from '../../core/store/database.js';
import { keyedSpelling, PLAIN, type Spelling } from './spelling.js';

export const WORD_KEY_PLACE = 'search index';

/** The index has a key of its own, under the site's, so a change of key keeps the words of archived files. */
export const sealedWordKey: SealedColumn = {
  table: 'search_index',
  column: 'word_key',
  keys: ['id'],
  isText: false,
  place: () => WORD_KEY_PLACE,
};

/** Which index file goes with the main database. One that was restored or copied without the other does not. */
export interface IndexState {
  /** Random, and new at each rebuild. */
  build: string;
  batches: number;
  spelling: Spelling;
}

/** Nothing if the index must be built afresh: there is none yet, or it has readable words and should not. */
export function indexState(db: Database): IndexState | undefined {
  const stored = db.get<{ build: string; batches: number; word_key: Buffer | null }>('SELECT * FROM search_index');
  if (!stored) return undefined;
  const { build, batches, word_key: sealed } = stored;
  if (sealed === null) return keysOf(db).current() ? undefined : { build, batches, spelling: PLAIN };
  const key = keysOf(db).open(sealed, WORD_KEY_PLACE);
  return key && { build, batches, spelling: keyedSpelling(Buffer.from(key.toString(), 'hex')) };
}
