import { decode, UTF_8, UTF_16BE } from '../../../core/ccsid/ccsid.js';
import { FIELD, type Field } from '../fields.js';
import type { Job } from '../job.js';
import {
  groupsOf,
  nameAt,
  qualifiedName,
  recordsOf,
  type Triplet,
  tripletsOf,
  tripletValue,
  u8,
  u16,
} from '../operands.js';
import { type AfpFont, type FontReference, merged, resolveFont } from './font.js';
import { describedTypeface, numberedTypeface, specifiedTypeface } from './typefaces.js';

/** By the local ids that text uses. They hold for one page, overlay or object. */
export type FontMap = Map<number, AfpFont>;

type Mapping = [localId: number, reference: FontReference];

const NAME = { globalId: 0x84, codePage: 0x85, characterSet: 0x86, codedFont: 0x8e, localId: 0xbe, fullName: 0xde };
const TRIPLET = { descriptor: 0x1f, codePageId: 0x20, localId: 0x24, rotation: 0x26, encoding: 0x50, trueType: 0x8b };
const UTF_8_SCHEME = 0x7807;
const NOTHING = Buffer.alloc(0);

function nameIn(triplets: readonly Triplet[], kind: number): string {
  return nameAt(qualifiedName(triplets, kind) ?? NOTHING, 0);
}

function codePageNumber(number: number): number | undefined {
  return number > 0 && number < 0xffff ? number : undefined;
}

function mapping(group: Buffer): Mapping[] {
  const triplets = tripletsOf(group);
  const value = (id: number): Buffer => tripletValue(triplets, id) ?? NOTHING;
  const globalId = qualifiedName(triplets, NAME.globalId);
  const characterSet = nameIn(triplets, NAME.characterSet);
  const reference = {
    name: globalId && !characterSet ? `FGID ${u16(globalId, 4)}` : undefined,
    characterSet,
    codedFont: nameIn(triplets, NAME.codedFont),
    codePage: nameIn(triplets, NAME.codePage),
    codePageNumber: codePageNumber(u16(globalId ?? value(TRIPLET.codePageId), 2)),
    typeface: merged(
      globalId && numberedTypeface(u16(globalId, 4), u16(globalId, 6)),
      specifiedTypeface(value(TRIPLET.descriptor)),
    ),
    isTurned: u16(value(TRIPLET.rotation), 0) !== 0,
  };
  return [[u8(value(TRIPLET.localId), 1), reference]];
}

function oldMapping(group: Buffer): Mapping {
  const [codedFont, codePage, characterSet] = [nameAt(group, 4), nameAt(group, 12), nameAt(group, 20)];
  return [u8(group, 0), { codedFont, codePage, characterSet, isTurned: u16(group, 28) !== 0 }];
}

/** A resource map also lists images and the like, which need no mapping here. */
function trueTypeMapping(group: Buffer): Mapping[] {
  const triplets = tripletsOf(group);
  const descriptor = tripletValue(triplets, TRIPLET.trueType);
  const [fullName, localId] = [qualifiedName(triplets, NAME.fullName), qualifiedName(triplets, NAME.localId)];
  if (!descriptor || !fullName || !localId) return [];
  const name = fullName[0] === 0 ? decode(fullName, UTF_16BE) : nameAt(fullName, 0, fullName.length);
  const codePage = nameIn(triplets, NAME.codePage);
  const unicode = u16(tripletValue(triplets, TRIPLET.encoding) ?? NOTHING, 0) === UTF_8_SCHEME ? UTF_8 : UTF_16BE;
  const numbered = codePageNumber(u16(tripletValue(triplets, TRIPLET.codePageId) ?? NOTHING, 2));
  const typeface = { ...describedTypeface(name), size: u16(descriptor, 2) / 20 || undefined };
  return [
    [localId.at(-1) ?? 0, { name, codePage, codePageNumber: numbered ?? (codePage ? undefined : unicode), typeface }],
  ];
}

function mappingsOf({ id, data }: Field): Mapping[] {
  if (id === FIELD.oldFontMap) return recordsOf(data, u8(data, 0), 4).map(oldMapping);
  return groupsOf(data).flatMap(id === FIELD.fontMap ? mapping : trueTypeMapping);
}

export function isFontMap({ id }: Field): boolean {
  return id === FIELD.fontMap || id === FIELD.oldFontMap || id === FIELD.resourceMap;
}

/** Adds the fonts of one mapping field. */
export async function mapFonts(field: Field, fonts: FontMap, job: Job): Promise<void> {
  const mapped = await job.remember(`fonts ${field.id} ${field.data.toString('latin1')}`, async () => {
    const resolved: FontMap = new Map();
    for (const [localId, reference] of mappingsOf(field)) resolved.set(localId, await resolveFont(reference, job));
    return resolved;
  });
  for (const [localId, font] of mapped) fonts.set(localId, font);
}
