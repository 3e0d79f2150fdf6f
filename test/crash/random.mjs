import { createHash } from 'node:crypto';

/** The same choices for the same seed, which may be any text. */
export function seeded(seed) {
  let drawn = 0;
  const bytes = (count) => createHash('shake256', { outputLength: count }).update(`${seed}/${drawn++}`).digest();
  const fraction = () => bytes(4).readUInt32BE() / 2 ** 32;
  return {
    bytes,
    fraction,
    between: (least, most) => least + Math.floor(fraction() * (most - least + 1)),
    chance: (probability) => fraction() < probability,
    shuffled: (items) =>
      items
        .map((item) => ({ item, place: fraction() }))
        .sort((a, b) => a.place - b.place)
        .map(({ item }) => item),
  };
}
