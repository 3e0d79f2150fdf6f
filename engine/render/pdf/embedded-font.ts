import { createHash } from 'node:crypto';
import type { Subset } from 'fontkit';
import { decimal, decimals, type PdfFile, reference, utf16 } from './file.js';
import type { FontFile } from './font-files.js';

const MOST_PER_BLOCK = 100;

const hexCode = (code: number): string => code.toString(16).padStart(4, '0');

interface Entry {
  character: string;
  /** In the subset. */
  glyph: number;
  /** As a share of the font's size. */
  width: number;
}

/** The part of a font file that a document uses. It is written at the end, when that part is known. */
export class EmbeddedFont {
  readonly name: string;
  private readonly object: number;
  private readonly subset: Subset;
  private readonly isCff: boolean;
  /** By code. */
  private readonly entries = new Map<number, Entry>();
  private readonly codes = new Map<string, number>();

  constructor(
    private readonly file: PdfFile,
    private readonly font: FontFile,
  ) {
    this.object = file.reserve();
    this.name = file.name('Font', this.object);
    this.subset = font.createSubset();
    this.isCff = 'CFF ' in font && font['CFF '] !== undefined;
  }

  /** The character's code in hexadecimal. It advances by `width`, whatever its glyph would. */
  include(character: string, glyphInFont: number, width: number): string {
    let code = this.codes.get(character);
    if (code === undefined) {
      const glyph = this.subset.includeGlyph(glyphInFont);
      // Characters that share a glyph need codes of their own to be told apart, which only TrueType allows.
      code = this.isCff ? glyph : this.entries.size + 1;
      this.codes.set(character, code);
      if (!this.entries.has(code)) this.entries.set(code, { character, glyph, width });
    }
    return hexCode(code);
  }

  private toUnicode(): number {
    const pairs = [...this.entries].map(
      ([code, entry]) => `<${hexCode(code)}><${utf16(entry.character).toString('hex')}>`,
    );
    const lines = [
      '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
      '/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def',
      '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
      '1 begincodespacerange <0000> <ffff> endcodespacerange',
    ];
    for (let at = 0; at < pairs.length; at += MOST_PER_BLOCK) {
      const block = pairs.slice(at, at + MOST_PER_BLOCK);
      lines.push(`${block.length} beginbfchar`, ...block, 'endbfchar');
    }
    lines.push('endcmap CMapName currentdict /CMap defineresource pop end end');
    return this.file.stream('', lines.join('\n'));
  }

  private glyphMap(): number {
    const map = Buffer.alloc(2 * (this.entries.size + 1));
    for (const [code, { glyph }] of this.entries) map.writeUInt16BE(glyph, 2 * code);
    return this.file.stream('', map);
  }

  private descriptor(baseName: string, program: Uint8Array): number {
    const { bbox, ascent, descent, capHeight, italicAngle, unitsPerEm } = this.font;
    const scaled = (...values: number[]): string => decimals(...values.map((value) => (value * 1000) / unitsPerEm));
    const embedded = this.isCff
      ? `/FontFile3 ${reference(this.file.stream('/Subtype/CIDFontType0C', program))}`
      : `/FontFile2 ${reference(this.file.stream(`/Length1 ${program.length}`, program))}`;
    const box = `/FontBBox[${scaled(bbox.minX, bbox.minY, bbox.maxX, bbox.maxY)}]`;
    const heights = `/Ascent ${scaled(ascent)}/Descent ${scaled(descent)}/CapHeight ${scaled(capHeight || ascent)}`;
    const style = `/Flags 4/ItalicAngle ${decimal(italicAngle || 0)}/StemV 80`;
    return this.file.object(`<</Type/FontDescriptor/FontName/${baseName}${style}${box}${heights}${embedded}>>`);
  }

  write(): void {
    const { file } = this;
    const program = this.subset.encode();
    const digest = createHash('sha256').update(program).digest().subarray(0, 6);
    const tag = String.fromCharCode(...digest.map((byte) => 65 + (byte % 26)));
    const baseName = `${tag}+${(this.font.postscriptName ?? 'Font').replace(/[^\w-]/g, '')}`;
    const widths = [...this.entries].map(([code, { width }]) => `${code}[${decimal(width * 1000)}]`).join('');
    const kind = this.isCff ? '/CIDFontType0' : `/CIDFontType2/CIDToGIDMap ${reference(this.glyphMap())}`;
    const [registry, ordering] = [file.bytes(Buffer.from('Adobe')), file.bytes(Buffer.from('Identity'))];
    const descendant = file.object(
      `<</Type/Font/Subtype${kind}/BaseFont/${baseName}/W[${widths}]` +
        `/CIDSystemInfo<</Registry${registry}/Ordering${ordering}/Supplement 0>>` +
        `/FontDescriptor ${reference(this.descriptor(baseName, program))}>>`,
    );
    const parts = `/DescendantFonts[${reference(descendant)}]/ToUnicode ${reference(this.toUnicode())}`;
    file.object(`<</Type/Font/Subtype/Type0/BaseFont/${baseName}/Encoding/Identity-H${parts}>>`, this.object);
  }
}
