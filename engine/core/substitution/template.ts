import { Failure } from '../messages.js';
import { DATE_CODES } from './date-inserts.js';
import type { Place } from './page-text.js';

export type Insert =
  { kind: 'value'; name: string } | { kind: 'date'; code: string; format: string } | { kind: 'page'; place: Place };

/** A stretch of a template as it was written, and the insert that it is, if it is one. */
export interface Piece {
  written: string;
  insert?: Insert;
}

/** @compat SpoolOrganizer's names, which are written with a star. Any other starred word is plain text. */
const STARRED = 'SPLFILE|JOBNAME|JOBUSER|JOBNUM|SPLNUM|FORMTYP|USRDTA|OUTQ|SPLUSER';
const CANDIDATE = new RegExp(`(\\{[A-Za-z]+(?:\\s*,(?:'[^']*'|[^{}])*)?\\}|&[A-Za-z]+|\\*(?:${STARRED})(?![A-Za-z]))`);
const AT = /^(\d+)\s*,\s*(\d+)(?:\s*,\s*(\d+))?$/;
const AFTER = /^(?:'(.+)'|([^,']+))(?:\s*,\s*(\d+))?$/;

function malformed(written: string, example: string): Failure {
  return new Failure('GBR3101', `Insert ${written} is not valid.`, {
    cause: 'What follows its name is not what that insert takes.',
    remedy: `Write it like ${example}. Inside a CL string, double each apostrophe or leave them out.`,
  });
}

function braced(written: string): Insert {
  const [, word = '', rest] = /^\{([A-Za-z]+)\s*(?:,(.*))?\}$/s.exec(written) ?? [];
  const name = word.toUpperCase();
  const argument = rest?.trim() ?? '';
  if (DATE_CODES.includes(name)) {
    // Word processors turn apostrophes into curly ones.
    return { kind: 'date', code: name, format: argument.replace(/^['‘’]|['‘’]$/g, '') || 'YYYY-MM-DD' };
  }
  if (name === 'AT') {
    const [, line = 0, column = 0, length = 0] = (AT.exec(argument) ?? []).map((digits) => Number(digits ?? 0));
    if (line < 1 || column < 1) throw malformed(written, '{AT,line,column,length}');
    return { kind: 'page', place: { line, column, length } };
  }
  if (name === 'AFTER') {
    const [, quoted, bare, length = 0] = AFTER.exec(argument) ?? [];
    const label = quoted ?? bare?.trim();
    if (!label) throw malformed(written, "{AFTER,'Customer',length}");
    return { kind: 'page', place: { label, length: Number(length) } };
  }
  return { kind: 'value', name: rest === undefined ? name : '' };
}

/** Takes a template apart, or refuses one with a malformed insert. */
export function piecesOf(template: string): Piece[] {
  return template.split(CANDIDATE).map((written, index) => {
    if (index % 2 === 0) return { written };
    if (written.startsWith('{')) return { written, insert: braced(written) };
    return { written, insert: { kind: 'value', name: written.slice(1).toUpperCase() } };
  });
}
