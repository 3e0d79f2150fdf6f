// How tokens are written in the index: as they are or, while encryption is on, as keyed hashes.
import { createCipheriv, createHash } from 'node:crypto';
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

/**
 * A token's hash is 41 bits of the AES of one block that holds it. An HMAC for each token would double the time of
 * indexing, where this takes one call for a page. A longer token is folded into its block, and a collision only
 * has a page read for nothing.
 */
export function keyedSpelling(key: Buffer): Spelling {
  const cipher = createCipheriv('aes-256-ecb', key, null).setAutoPadding(false);
  return {
    hasPrefixes: false,
    write(tokens) {
      const bytes = Buffer.from(tokens.join(' '));
      const blocks = Buffer.alloc(tokens.length * BLOCK);
      for (let at = 0, start = 0, length = 0; at < bytes.length; at++) {
        const byte = bytes[at] ?? 0;
        const place = start + (length++ % BLOCK);
        if (byte !== BLANK) {
          blocks[place] = (blocks[place] ?? 0) * 31 + byte;
          continue;
        }
        start += BLOCK;
        length = 0;
      }
      const hashes = cipher.update(blocks);
      const text = Buffer.alloc(tokens.length * (HASH_LENGTH + 1), BLANK);
      for (let token = 0; token < tokens.length; token++) {
        for (let digit = 0; digit < HASH_LENGTH; digit++)
          text[token * (HASH_LENGTH + 1) + digit] = DIGITS[hashes[token * BLOCK + digit] ?? 0] ?? 0;
      }
      return text.toString('latin1');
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
