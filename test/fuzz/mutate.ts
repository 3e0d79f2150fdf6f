import fc from 'fast-check';

/** A repeat makes an input this large at most. That is enough to show work that grows with the square of the size. */
const LARGEST_REPEAT = Number(process.env.FUZZ_SECONDS) ? 256 * 1024 : 8 * 1024;
const EDGES = ['00', '01', '7f', '80', 'ff', '0000', '0001', '7fff', '8000', 'ffff', '7fffff', 'ffffffff', '7fffffff'];
const NUMBERS = ['0', '-1', '65536', '2147483648', '99999999999999999999', '1e9', '0.5'];

const splice = (bytes, at, length, ...pieces) =>
  Buffer.concat([bytes.subarray(0, at), ...pieces, bytes.subarray(at + length)]);

/** Each takes the bytes, a place in them, a short length and any number. */
const CHANGES = {
  flip: (bytes, at, _length, number) => splice(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << (number % 8)))),
  byte: (bytes, at, _length, number) => splice(bytes, at, 1, Buffer.of(number % 256)),
  edge(bytes, at, _length, number) {
    const edge = Buffer.from(EDGES[number % EDGES.length], 'hex');
    return splice(bytes, at, edge.length, edge);
  },
  number(bytes, at, _length, number) {
    const found = /\d+/.exec(bytes.toString('latin1', at));
    return found
      ? splice(bytes, at + found.index, found[0].length, Buffer.from(NUMBERS[number % NUMBERS.length]))
      : bytes;
  },
  drop: (bytes, at, length) => splice(bytes, at, length),
  cut: (bytes, at) => bytes.subarray(0, at),
  copy: (bytes, at, length, number) => splice(bytes, at, 0, bytes.subarray(number % bytes.length).subarray(0, length)),
  repeat: (bytes, at, length, number) => splice(bytes, at, 0, repeated(bytes.subarray(at, at + length), number)),
};

export function repeated(piece, number) {
  const times = Math.ceil((LARGEST_REPEAT >> (number % 12)) / Math.max(1, piece.length));
  return Buffer.alloc(times * piece.length, piece);
}

/** Without bias, which would crowd the changes at the start of a sample. */
export const anyNumber = fc.noBias(fc.nat());

const change = fc.tuple(
  fc.constantFrom(...Object.keys(CHANGES), 'word'),
  anyNumber,
  fc.integer({ min: 1, max: 40 }),
  anyNumber,
);

/** Functions that make a few changes to some bytes. `words` are pieces of the language, to put in once or often. */
export function mutations(words = []) {
  const apply = (bytes, [kind, place, length, number]) => {
    if (bytes.length === 0) return bytes;
    const at = place % bytes.length;
    if (kind !== 'word') return CHANGES[kind](bytes, at, length, number);
    const word = Buffer.from(words[number % words.length] ?? '\0');
    return splice(bytes, at, 0, length % 2 ? word : repeated(word, length >> 1));
  };
  return fc.array(change, { minLength: 1, maxLength: 4 }).map((changes) => (bytes) => changes.reduce(apply, bytes));
}
