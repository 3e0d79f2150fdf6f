import { setImmediate } from 'node:timers/promises';
import type { Context } from '../../../cl/command.js';
import { counted } from '../../../core/messages.js';
import { Workers } from '../../../core/workers/pool.js';
import type { SpooledFile } from '../../spooled-file.js';
import type { Finding } from '../places.js';
import { matchPagesTask, type PageMatch } from './match-pages.js';
import { type Query, wordsLeftFor } from './query.js';

/** A file that the user may see. */
export interface Candidate {
  file: SpooledFile;
  where: string;
  mayRead: boolean;
}

type Answer = PageMatch | null | 'unreadable';

async function readPages(
  files: { file: SpooledFile; left: string[] }[],
  { words }: Query,
  { site, signal }: Context,
): Promise<Map<number, Answer>> {
  const answers = new Map<number, Answer>();
  if (files.length === 0) return answers;
  const search = {
    phrase: words.join(' '),
    // Where the attributes hold every word, a page that holds them too is still worth pointing at.
    files: files.map(({ file, left }) => ({ span: file.span, words: left.length > 0 ? left : words })),
  };
  for await (const answer of site.use(Workers).run(matchPagesTask, search, { signal })) {
    answers.set(files[answers.size]?.file.id ?? 0, answer);
  }
  return answers;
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
      .map((candidate) => ({ ...candidate, left: wordsLeftFor(candidate.file, query.words) }));
    const readable = files.filter(({ file, mayRead }) => query.inPages && mayRead && file.span.count > 0);
    const answers = await readPages(readable, query, context);
    for (const { file, where, mayRead, left } of files) {
      const answer = answers.get(file.id);
      const match = answer && answer !== 'unreadable' ? answer : undefined;
      if (match || left.length === 0) yield { kind: 'found', file, where, isByAttributes: left.length === 0, match };
      else if (answer === 'unreadable') yield { kind: 'unreadable' };
      else if (query.inPages && !mayRead) yield { kind: 'restricted' };
    }
    searched += batch.length;
    context.progress(`${counted(searched, `${batch[0]?.where === 'queued' ? 'queued' : 'earlier'} file`)} searched`);
    await setImmediate(undefined, { signal: context.signal });
  }
}
