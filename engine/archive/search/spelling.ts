// How tokens are written in the index: as they are or, while encryption is on, as keyed hashes.
import { createCipheriv, createHash } from 'node:crypto';
import { termOf } from '../../spool/desk/search/terms.js';
import type { Token } from '../../spool/desk/search/tokens.js';

export interface Spelling {
  /** The tokens of a page, with blanks between them. */
  write(tokens: readonly string[]): string;
  /** Hashes have no prefixes. */
  hasPrefixes: boolean;
}

export const PLAIN: Spelling = { write: (tokens) => tokens.join(' '), hasPrefixes: true };

const BLOCK = 16;
const HASH_LENGTH = 8;
const BLANK = 0x20;
const DIGITS = Buffer.from('0123456789abcdefghijklmnopqrstuvwxyz'.repeat(8));

function putInBlock(blocks: Buffer, start: number, token: string): void {
  let allCodes = 0;
  for (let at = 0; at < token.length && at < BLOCK; at++) {
    const code = token.charCodeAt(at);
    blocks[start + at] = code;
    allCodes |= code;
  }
  if (token.length > BLOCK || allCodes > 0xff)
    createHash('sha256').update(token).digest().copy(blocks, start, 0, BLOCK);
}

/** Returns the length of the text. */
function writeDigits(text: Uint8Array, hashes: Uint8Array): number {
  let length = 0;
  for (let start = 0; start < hashes.length; start += BLOCK) {
    for (let at = start; at < start + HASH_LENGTH; at++) text[length++] = DIGITS[hashes[at] ?? 0] ?? 0;
    text[length++] = BLANK;
  }
  return length;
}

/**
 * A token's hash is 41 bits of the AES of one block that holds it. An HMAC for each token would double the time of
 * indexing, where this takes one call for a page. A token that does not fit its block is digested first.
 */
export function keyedSpelling(key: Buffer): Spelling {
  const cipher = createCipheriv('aes-256-ecb', key, null).setAutoPadding(false);
  let buffer = Buffer.alloc(0);
  return {
    hasPrefixes: false,
    write(tokens) {
      if (buffer.length < tokens.length * BLOCK) buffer = Buffer.alloc(2 * tokens.length * BLOCK);
      const blocks = buffer.subarray(0, tokens.length * BLOCK).fill(0);
      for (let token = 0; token < tokens.length; token++) putInBlock(blocks, token * BLOCK, tokens[token] ?? '');
      const hashes = cipher.update(blocks);
      return buffer.toString('latin1', 0, writeDigits(buffer, hashes));
    },
  };
}

/** Goes in front of each token at a place on the page. No token of the text has a section sign. */
export function tagOf(place: string): string {
  return `§${createHash('sha256').update(place).digest('hex').slice(0, 6)}`;
}

/**
 * An FTS5 query for pages with all the tokens, or nothing if none of them can be looked up.
 * A token is only letters and digits, and is quoted, so nothing that a user types is ever FTS5's syntax.
 */
export function matchOf(spelling: Spelling, tokens: readonly Token[]): string | undefined {
  const usable = tokens.filter(({ isPrefix }) => spelling.hasPrefixes || !isPrefix);
  const terms = usable.map(({ text, isPrefix }) => `"${spelling.write([text]).trim()}"${isPrefix ? '*' : ''}`);
  return [...new Set(terms)].join(' AND ') || undefined;
}

/** Whether the index can answer for a word without help from the pages. */
export function isLookedUpWhole({ hasPrefixes }: Spelling, word: string): boolean {
  const { tokens } = termOf(word);
  return tokens.length > 0 && (hasPrefixes || !tokens.some(({ isPrefix }) => isPrefix));
}
