import { MONO_WIDTH, measureOf } from '../../../core/page/metrics.js';
import type { Font } from '../../../core/page/model.js';
import { widthOf } from '../../../core/text.js';
import { KIND } from '../fields.js';
import type { Job } from '../job.js';
import { dataOf } from '../objects.js';
import { nameAt, u16 } from '../operands.js';
import { codePageOf, type Decode, fallbackCodePage, namedCodePage, numberedCodePage } from './code-pages.js';
import { namedTypeface, type Typeface, typefaceOf } from './typefaces.js';

/** What a font map says of one font. */
export interface FontReference {
  name?: string;
  codedFont?: string;
  characterSet?: string;
  codePage?: string;
  codePageNumber?: number;
  /** It goes before what the names imply. */
  typeface?: Typeface;
  isTurned?: boolean;
}

export interface AfpFont {
  font: Font;
  bold: boolean;
  italic: boolean;
  decode: Decode;
  /** In points. */
  advance(character: string): number;
  /** What had to be guessed. It is said only if some text is in this font. */
  doubts: string[];
}

const CODED_FONT_INDEX = 0x8c8a;
const USUAL_SIZE = 10;
const STAND_INS = { mono: 'Courier', sans: 'Helvetica', serif: 'Times' };

/** Each value from the last that knows it. */
export function merged(...typefaces: (Typeface | undefined)[]): Typeface {
  const entries = typefaces.flatMap((typeface) => Object.entries(typeface ?? {}));
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

async function withCodedFont(reference: FontReference, job: Job): Promise<FontReference> {
  const resource = await job.resources.find(KIND.codedFont, reference.codedFont ?? '');
  const index = resource && dataOf(resource, CODED_FONT_INDEX);
  if (!index) return reference;
  const typeface = merged({ size: u16(index, 16) / 20 || undefined }, reference.typeface);
  return { ...reference, characterSet: nameAt(index, 0), codePage: nameAt(index, 8), typeface };
}

async function decoderOf(
  { codePage = '', codePageNumber }: FontReference,
  job: Job,
  doubts: string[],
): Promise<Decode> {
  const fallback = fallbackCodePage(job.ccsid);
  const resource = await job.resources.find(KIND.codePage, codePage);
  const byName = namedCodePage(codePage) ?? (codePageNumber ? numberedCodePage(codePageNumber) : undefined);
  const decode = resource ? codePageOf(resource, byName, fallback) : byName;
  const name = codePage || codePageNumber;
  if (!decode && name) doubts.push(`Code page ${name} is not known, so its text is read as CCSID ${job.ccsid}.`);
  return decode ?? fallback;
}

/** The one width of all letters, if they have one. */
function uniformWidth(widths: Typeface['widths']): number | undefined {
  const all = [...(widths?.values() ?? [])];
  return all.length > 20 && all.every((width) => width === all[0]) ? all[0] : undefined;
}

function fontOf(name: string, typeface: Typeface, decode: Decode, doubts: string[]): AfpFont {
  const { size = USUAL_SIZE, bold = false, italic = false, widths } = typeface;
  const uniform = uniformWidth(widths);
  const family = uniform || (!widths?.size && typeface.pitch) ? 'mono' : (typeface.family ?? 'sans');
  if (!typeface.family) doubts.push(`Font ${name} cannot be drawn as it is, so ${STAND_INS[family]} stands in for it.`);
  if (family === 'mono') {
    const share = uniform ?? widths?.get('0');
    const pitch = share ? share * size : (typeface.pitch ?? size * MONO_WIDTH);
    return {
      font: { family, size, pitch, name },
      bold,
      italic,
      decode,
      doubts,
      advance: (text) => pitch * widthOf(text),
    };
  }
  const measure = measureOf({ family, bold, italic });
  const advance = (character: string): number => size * (widths?.get(character) ?? measure(character));
  return { font: { family, size, name }, bold, italic, decode, doubts, advance };
}

export async function resolveFont(mapped: FontReference, job: Job): Promise<AfpFont> {
  const reference = await withCodedFont(mapped, job);
  const { characterSet = '', codedFont = '' } = reference;
  const name = reference.name || characterSet || codedFont || 'without a name';
  const resource = await job.resources.find(KIND.characterSet, characterSet);
  const own = resource && typefaceOf(resource);
  const typeface = merged(namedTypeface(codedFont), namedTypeface(characterSet), own, reference.typeface);
  const doubts = reference.isTurned ? [`Font ${name} turns each character, which Greenbar does not.`] : [];
  return fontOf(name, typeface, await decoderOf(reference, job, doubts), doubts);
}

/** What a printer uses where none is chosen: Courier, ten to the inch. */
export function defaultFont(job: Job, ...doubts: string[]): AfpFont {
  return fontOf('default', { family: 'mono', size: 12 }, fallbackCodePage(job.ccsid), doubts);
}
