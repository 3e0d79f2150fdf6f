import { dateInsert } from './date-inserts.js';
import { ESCAPES, type Use } from './escapes.js';
import { textAt } from './page-text.js';
import { piecesOf } from './template.js';

/** What inserts are filled from. It is plain data, and so can be given to a worker. */
export interface Source {
  /** The time that date inserts count from. */
  now: number;
  /** By name, in capitals: `USER` fills &USER and {USER}. `sourceOf` in spool/substitution.ts gives a file's. */
  values?: Readonly<Record<string, string>>;
  /** The page that {AT,…} and {AFTER,…} read. */
  lines?: readonly string[];
}

/**
 * Fills a template's inserts, in one pass, so that a value is never taken for an insert.
 * A name that the source does not have stays as it was written: "R&D" is not an insert.
 */
export function substitute(template: string, { now, values = {}, lines }: Source, use: Use): string {
  const escaped = ESCAPES[use];
  const filled = piecesOf(template).map(({ written, insert }) => {
    if (!insert) return written;
    // A date's format is the author's own text, so {TODY,'YYYY/MM'} may name folders.
    if (insert.kind === 'date') return dateInsert(insert.code, insert.format, now);
    const value = insert.kind === 'page' ? lines && textAt(lines, insert.place) : values[insert.name];
    return value === undefined ? written : escaped(value);
  });
  return filled.join('');
}

/** Whether the template reads the page, so that the caller need not when it does not. */
export function readsPage(template: string): boolean {
  return piecesOf(template).some(({ insert }) => insert?.kind === 'page');
}

/** Throws for a malformed insert. Call it when a template is stored, not only when it is used. */
export function checkTemplate(template: string): void {
  piecesOf(template);
}

/** For the help of a parameter that takes a template. */
export const INSERTS_HELP =
  "It may hold inserts: &FILE, &USER, &USRDTA, &KEY and others, a date such as {FDPM,'M-D-YYYY'}, " +
  "and text of the page, {AT,line,column,length} or {AFTER,'label'}.";
