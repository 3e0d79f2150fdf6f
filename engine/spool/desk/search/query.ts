import { formatDate } from '../../../core/dates.js';
import { formatJob, formatQualified } from '../../../core/names.js';
import type { SpooledFile } from '../../spooled-file.js';
import { bare } from './terms.js';

export interface Query {
  /** Each must be in the file's attributes, or on one page with all the others that are not. */
  words: string[];
  inPages: boolean;
  /** Only files that arrived at this time or later. */
  since: number;
}

/** The form in which text is compared: small letters, and one blank for any run of them. */
export function folded(text: string): string {
  return text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');
}

/** Words in double quotes count as one. */
export function wordsOf(text: string): string[] {
  const words = folded(text).match(/"[^"]+"|[^\s"]+/g) ?? [];
  return words.map((word) => word.replaceAll('"', '').trim()).filter(Boolean);
}

/** A letter or two would be found inside some attribute of nearly every file. */
const SHORTEST_PART = 3;

/** The words that neither the file's attributes nor its remark account for. */
export function wordsLeftFor(file: SpooledFile, words: readonly string[], remark = ''): string[] {
  const { name, owner, userData, formType, queue, job, extras } = file;
  const named = [name, owner, userData, formType, queue.name, job.name, extras.title ?? '', remark].map(folded);
  const exact = [...named, folded(formatJob(job)), folded(formatQualified(queue)), formatDate(file.createdAt)];
  const isAttribute = (word: string): boolean =>
    exact.includes(word) || (word.length >= SHORTEST_PART && named.some((value) => value.includes(word)));
  return words.filter((word) => !isAttribute(bare(word)));
}
