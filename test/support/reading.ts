import { bufferSource } from '#engine/core/bytes.js';
import { encode } from '#engine/core/ccsid/ccsid.js';
import { textOf } from '#engine/core/page/lines.js';
import { detect, readPages } from '#engine/streams/formats.js';
import { collect } from './files.js';

/** Detects and reads some bytes. `texts` has each page's text. */
export async function read(data, hints = {}, chunkSize = 64 * 1024) {
  const source = bufferSource(Buffer.from(data), chunkSize);
  const options = await detect(source, hints);
  const warnings = [];
  const entries = await collect(readPages({ source, options, warn: (text) => warnings.push(text) }));
  const pages = entries.map(({ page }) => page);
  return { options, entries, pages, texts: pages.map(textOf), warnings, assumed: options.assumed ?? [] };
}

export const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');

/** EBCDIC text in which <…> holds bytes in hex, and LF stands for the new-line control. */
export function ebcdic(source, ccsid = 37) {
  const parts = source.split(/<([0-9A-F ]+)>/);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? hex(part) : encode(part.replaceAll('\n', '\x85'), ccsid))),
  );
}

export const fixed = (records, length) => records.map((record) => record.padEnd(length)).join('');

/** A page's runs as text, with *bold*, _underlined_ and {overprinted} ones marked. */
export function styled(page) {
  return page.runs.map(({ text, bold, underline, overprint }) => {
    const weighted = bold ? `*${text}*` : text;
    const marked = underline ? `_${weighted}_` : weighted;
    return overprint ? `{${marked}}` : marked;
  });
}
