import { setImmediate } from 'node:timers/promises';
import type { Context } from '../../../cl/command.js';
import { counted } from '../../../core/messages.js';
import { Workers } from '../../../core/workers/pool.js';
import type { SpooledFile } from '../../spooled-file.js';
import type { Finding } from '../places.js';
import type { Answer } from './match-pages.js';
import { type Query, wordsLeftFor } from './query.js';
import type { PlacedValue } from './rate-page.js';
import { WordIndex } from './word-index.js';

/** A file that the user may see. */
export interface Candidate {
  file: SpooledFile;
  where: string;
  mayRead: boolean;
  /** It counts as an attribute. */
  remark?: string;
  /** These must be on the page too, at their places. */
  values?: PlacedValue[];
}

async function readPages(
  files: (Candidate & { left: string[] })[],
  { words }: Query,
  { site, signal }: Context,
): Promise<Map<number, Answer | undefined>> {
  if (files.length === 0) return new Map();
  const search = {
    typed: words,
    files: files.map(({ file, left, values = [] }) => ({
      span: file.span,
      // Where the attributes hold every word, a page that holds them too is still worth pointing at.
      words: left.length + values.length > 0 ? left : words,
      values,
    })),
  };
  let answers: Answer[] = [];
  for await (answers of site.use(Workers).run(site.use(WordIndex).matchTask, search, { signal }));
  return new Map(files.map(({ file }, index) => [file.id, answers[index]]));
}

/** Searches files by their attributes here, and by their pages on a worker thread. */
export async function* scanFiles(
  batches: Iterable<Candidate[]>,
  query: Query,
  context: Context,
): AsyncGenerator<Finding> {
  let searched = 0;
  for (const batch of batches) {
    const files = batch
      .filter(({ file }) => file.createdAt >= query.since)
      .map((candidate) => ({ ...candidate, left: wordsLeftFor(candidate.file, query.words, candidate.remark) }));
    const readable = files.filter(({ file, mayRead }) => query.inPages && mayRead && file.span.count > 0);
    const answers = await readPages(readable, query, context);
    for (const { file, where, mayRead, left, values = [] } of files) {
      const answer = answers.get(file.id);
      const match = answer && answer !== 'unreadable' ? answer : undefined;
      const isByAttributes = left.length + values.length === 0;
      if (match || isByAttributes) yield { kind: 'found', file, where, isByAttributes, match };
      else if (answer === 'unreadable') yield { kind: 'unreadable' };
      else if (query.inPages && !mayRead) yield { kind: 'restricted' };
    }
    searched += batch.length;
    if (batch.length > 0)
      context.progress(`${counted(searched, `${batch[0]?.where === 'queued' ? 'queued' : 'earlier'} file`)} searched`);
    await setImmediate(undefined, { signal: context.signal });
  }
}
