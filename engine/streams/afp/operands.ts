// What AFP's parts have in common. A number beyond the end of its data reads as 0, because many may be left out.
import { decode } from '../../core/ccsid/ccsid.js';
import { POINTS_PER_INCH, type Rotation } from '../../core/page/model.js';

/** The code page of names, and of text whose font does not say. */
export const INTERNATIONAL = 500;

export const u8 = (data: Buffer, at: number): number => data[at] ?? 0;
export const u16 = (data: Buffer, at: number): number => (at + 2 <= data.length ? data.readUInt16BE(at) : 0);
export const s16 = (data: Buffer, at: number): number => (at + 2 <= data.length ? data.readInt16BE(at) : 0);
export const s24 = (data: Buffer, at: number): number => (at + 3 <= data.length ? data.readIntBE(at, 3) : 0);

export const hex = (value: number): string => value.toString(16).toUpperCase().padStart(2, '0');

/** A name of FF bytes is no name. */
export function nameAt(data: Buffer, at: number, length = 8): string {
  if (data[at] === 0xff) return '';
  return decode(data.subarray(at, at + length), INTERNATIONAL)
    .replace(/\p{Cc}/gu, '')
    .trim();
}

/** An angle has its degrees in its first nine bits. */
export function rotationAt(data: Buffer, at: number): Rotation {
  return ((Math.round((u16(data, at) >> 7) / 90) % 4) * 90) as Rotation;
}

/** Points to one unit, along each axis. */
export interface Units {
  x: number;
  y: number;
}

export const USUAL_UNITS: Units = { x: POINTS_PER_INCH / 240, y: POINTS_PER_INCH / 240 };

/** From a unit base, which is ten inches or ten centimetres, and the two counts of units in it at `at`. */
export function unitsAt(data: Buffer, baseAt: number, at: number, otherwise = USUAL_UNITS): Units {
  const base = (10 * POINTS_PER_INCH) / (data[baseAt] === 1 ? 2.54 : 1);
  const [across, down] = [u16(data, at), u16(data, at + 2)];
  return across > 0 && down > 0 ? { x: base / across, y: base / down } : otherwise;
}

export interface Triplet {
  id: number;
  value: Buffer;
}

export function tripletsOf(data: Buffer, start = 0): Triplet[] {
  const triplets: Triplet[] = [];
  for (let at = start; u8(data, at) >= 2; at += u8(data, at)) {
    triplets.push({ id: u8(data, at + 1), value: data.subarray(at + 2, at + u8(data, at)) });
  }
  return triplets;
}

export function tripletValue(triplets: readonly Triplet[], id: number): Buffer | undefined {
  return triplets.find((triplet) => triplet.id === id)?.value;
}

/** The bytes of a fully qualified name of that kind. */
export function qualifiedName(triplets: readonly Triplet[], kind: number): Buffer | undefined {
  return triplets.find(({ id, value }) => id === 0x02 && value[0] === kind)?.value.subarray(2);
}

/** Repeating groups that each start with their length in two bytes, without that length. */
export function groupsOf(data: Buffer): Buffer[] {
  const groups: Buffer[] = [];
  for (let at = 0; u16(data, at) >= 2; at += u16(data, at)) groups.push(data.subarray(at + 2, at + u16(data, at)));
  return groups;
}

/** Repeating groups of one length. */
export function recordsOf(data: Buffer, length: number, start = 0): Buffer[] {
  const records: Buffer[] = [];
  for (let at = start; length > 0 && at + length <= data.length; at += length)
    records.push(data.subarray(at, at + length));
  return records;
}
