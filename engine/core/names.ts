export const NAME_LENGTH = 10;

/** @compat IBM i's rule for names: a letter, $, # or @, then those, digits, underscores and full stops. */
const NAME = /^[A-Z$#@][A-Z0-9$#@_.]*$/;

export interface QualifiedName {
  library: string;
  name: string;
}

export interface JobName {
  /** Six digits. */
  number: string;
  user: string;
  name: string;
}

export function isName(text: string, length = NAME_LENGTH): boolean {
  return text.length <= length && NAME.test(text);
}

export function formatQualified({ library, name }: QualifiedName): string {
  return library ? `${library}/${name}` : name;
}

/** Reads `NAME` or `LIBRARY/NAME` as it arrives from outside CL: from a flag, say, or over LPD. */
export function parseQualified(text: string): QualifiedName {
  const upper = text.trim().toUpperCase();
  const slash = upper.indexOf('/');
  return slash < 0
    ? { library: '*LIBL', name: upper }
    : { library: upper.slice(0, slash), name: upper.slice(slash + 1) };
}

export function formatJob({ number, user, name }: JobName): string {
  return `${number}/${user}/${name}`;
}

/** Makes a name out of any text, such as a job title or a file name. */
export function toName(text: string, fallback: string, length = NAME_LENGTH): string {
  if (/^[A-Za-z][A-Za-z0-9]*$/.test(text)) return text.slice(0, length).toUpperCase();
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').toUpperCase();
  const cleaned = plain.replace(/[^A-Z0-9$#@_.]+/g, '_').replace(/^[_.]+|[_.]+$/g, '');
  if (!cleaned) return fallback;
  return (isName(cleaned.charAt(0)) ? cleaned : `#${cleaned}`).slice(0, length);
}

/** Whether a name fits `*ALL`, a generic name such as `PRT*`, or a whole name. */
export function matchesGeneric(pattern: string, name: string): boolean {
  if (pattern === '*ALL') return true;
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** Edits that turn one word into the other, where swapping two neighbours is one edit. */
function distance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, index) => index)];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Number.POSITIVE_INFINITY;
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= to.length; j++) {
      const replace = at(i - 1, j - 1) + (from[i - 1] === to[j - 1] ? 0 : 1);
      const isSwap = from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const swap = isSwap ? at(i - 2, j - 2) + 1 : replace;
      row.push(Math.min(replace, swap, at(i - 1, j) + 1, at(i, j - 1) + 1));
    }
  }
  return at(from.length, to.length);
}

/** " Did you mean X?" for the nearest candidate, or nothing when none is near. */
export function didYouMean(typed: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let bestDistance = typed.length <= 4 ? 2 : 3;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) > 2) continue;
    const edits = distance(typed, candidate);
    if (edits === 0 || edits >= bestDistance) continue;
    best = candidate;
    bestDistance = edits;
  }
  return best ? ` Did you mean ${best}?` : '';
}
