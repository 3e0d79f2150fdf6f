// Writes the EBCDIC tables in engine/core/ccsid from ICU's converters. It needs uconv (Debian's icu-devtools).
//   node .ci/make-code-pages.mjs && npm run format
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';

const FOLDER = new URL('../engine/core/ccsid/', import.meta.url);
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

const SINGLE_BYTE = [
  ...[37, 273, 277, 278, 280, 284, 285, 290, 297, 500, 870, 871, 875, 1025, 1026, 1047, 1112, 1122, 1123],
  ...range(1140, 1149),
  ...range(1153, 1158),
];
/** Each mixed CCSID, with the code page of its double-byte half. */
const MIXED = { 930: 300, 933: 834, 935: 837, 937: 835, 939: 300, 1390: 16684, 1399: 16684 };
const [SHIFT_OUT, SHIFT_IN, LINE_FEED] = [0x0e, 0x0f, 0x25];
const UNMAPPED = '\ufffd';

/** The text of each byte sequence. One run of uconv takes them all, with a line feed after each. */
function decodeEach(ccsid, sequences) {
  const input = Buffer.from(sequences.flatMap((bytes) => [...bytes, LINE_FEED]));
  const args = ['-f', `ibm-${ccsid}`, '-t', 'utf-8', '--from-callback', 'skip'];
  const texts = execFileSync('uconv', args, { input, encoding: 'utf8' }).split('\n').slice(0, -1);
  if (texts.length !== sequences.length) throw new Error(`uconv lost its place in CCSID ${ccsid}`);
  return texts.map((text) => text || UNMAPPED);
}

function singleBytes(ccsid) {
  const fixed = { [SHIFT_OUT]: '\x0e', [SHIFT_IN]: '\x0f', [LINE_FEED]: '\n' };
  const sequences = range(0, 255).map((byte) => (byte in fixed ? [] : [byte]));
  return decodeEach(ccsid, sequences).map((text, byte) => fixed[byte] ?? text);
}

/** For each character that has several double-byte codes, the one that ICU writes. */
function preferredCodes(ccsid, characters) {
  const seen = new Set();
  const repeated = new Set(characters.filter((text) => text !== UNMAPPED && (seen.has(text) || !seen.add(text))));
  const codeOf = (input) => execFileSync('uconv', ['-f', 'utf-8', '-t', `ibm-${ccsid}`], { input }).toString('hex');
  const codes = [...repeated].map((text) => [text, /^0e(....)0f$/.exec(codeOf(text))?.[1]]);
  return Object.fromEntries(codes.filter(([, code]) => code));
}

/** `rows` has a character for each second byte from 41 up. Codes that stand for two code points are in `pairs`. */
function doubleBytes(ccsid) {
  const table = { rows: {}, pairs: {} };
  const bytes = range(0x41, 0xfe);
  const sequences = bytes.flatMap((first) => bytes.map((second) => [SHIFT_OUT, first, second, SHIFT_IN]));
  const texts = decodeEach(ccsid, sequences);
  table.preferred = preferredCodes(ccsid, texts);
  for (const [index, text] of texts.entries()) {
    const [first, second] = sequences[index].slice(1).map((byte) => byte.toString(16));
    const isPair = [...text].length > 1;
    if (isPair) table.pairs[first + second] = text;
    table.rows[first] = (table.rows[first] ?? '') + (isPair ? UNMAPPED : text);
  }
  const trimmed = Object.entries(table.rows).map(([first, row]) => [first, row.replace(/\ufffd+$/, '')]);
  return { ...table, rows: Object.fromEntries(trimmed.filter(([, row]) => row !== '')) };
}

function literal(characters) {
  const hex = (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const quoted = characters.join('').replace(/['\\]/g, '\\$&');
  return `'${quoted.replace(/[\x00-\x1f\x7f-\xa0\xad]/g, hex)}'`;
}

const tables = [...SINGLE_BYTE, ...Object.keys(MIXED)].map((ccsid) => [ccsid, singleBytes(ccsid)]);
const controls = literal(tables[0][1].slice(0, 0x40));
const entries = tables.map(([ccsid, characters]) => {
  const rows = [0x40, 0x80, 0xc0].map((start) => literal(characters.slice(start, start + 0x40)));
  return `  ${ccsid}:\n    ${['CONTROLS', ...rows].join(' +\n    ')},`;
});
const source = `// Generated from ICU by .ci/make-code-pages.mjs.

const CONTROLS = ${controls};

/** The character of each single byte, by CCSID. */
export const EBCDIC_TABLES: Record<number, string> = {
${entries.join('\n')}
};

/** The code page in double-byte/ that a mixed CCSID shifts out to. */
export const DOUBLE_BYTE_PAGES: Record<number, number> = ${JSON.stringify(MIXED)};
`;
writeFileSync(new URL('ebcdic-tables.ts', FOLDER), source);

mkdirSync(new URL('double-byte', FOLDER), { recursive: true });
const written = new Map();
for (const [ccsid, page] of Object.entries(MIXED)) {
  const json = `${JSON.stringify(doubleBytes(ccsid), null, 2)}\n`;
  if ((written.get(page) ?? json) !== json) throw new Error(`CCSID ${ccsid} has a code page ${page} of its own`);
  written.set(page, json);
  writeFileSync(new URL(`double-byte/${page}.json`, FOLDER), json);
}
