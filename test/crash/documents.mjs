// The ledger's entries: what was sent, byte for byte, and whether Greenbar said that it had it.
import assert from 'node:assert/strict';

const LINES_PER_PAGE = 50;

/** Each page names its document and itself. The rest is noise, so that no two pages are alike. */
export function makeDocument(random, name, headings) {
  const pages = headings.map((heading, index) => {
    const noise = random.bytes(36 * LINES_PER_PAGE).toString('hex');
    return [`${name} PAGE ${index + 1}`, heading, ...noise.match(/.{72}/g), ''].join('\n');
  });
  return { name, pages, bytes: Buffer.from(pages.join('\f')), isAcknowledged: false };
}

/** Mostly a few pages. One in five fills several chunks of the store. */
export function someHeadings(random) {
  return Array(random.chance(0.2) ? random.between(20, 60) : random.between(1, 4)).fill('REPORT');
}

/** Text without its layout, which printers and mail may change. */
export const wordsOf = (text) => text.toString().replace(/\s+/g, ' ').trim();

/** Each copy is one of the documents, whole. No document is there twice, and each that was acknowledged is there. */
export function assertKept(documents, copies) {
  for (const copy of copies) {
    const isWhole = documents.some(({ bytes }) => bytes.equals(copy));
    assert(isWhole, `A file is partial or garbled: ${copy.length} bytes, from "${wordsOf(copy.subarray(0, 16))}"`);
  }
  for (const { name, bytes, isAcknowledged } of documents) {
    const count = copies.filter((copy) => copy.equals(bytes)).length;
    assert(count <= 1, `${name} is there ${count} times`);
    assert(count === 1 || !isAcknowledged, `${name} was acknowledged, and is lost`);
  }
}
