import type { TextRun } from '../../core/page/model.js';

/** Regular, bold, italic and both. */
const FACES = {
  mono: ['Courier', 'Courier-Bold', 'Courier-Oblique', 'Courier-BoldOblique'],
  sans: ['Helvetica', 'Helvetica-Bold', 'Helvetica-Oblique', 'Helvetica-BoldOblique'],
  serif: ['Times-Roman', 'Times-Bold', 'Times-Italic', 'Times-BoldItalic'],
};
export const ALL_FACES = Object.values(FACES).flat();

export function faceOf({ font, bold, italic }: TextRun): string {
  return FACES[font.family][(bold ? 1 : 0) + (italic ? 2 : 0)] ?? 'Courier';
}

/**
 * `Latin` re-encodes a font. The ISO encoding of PostScript has curly quotes and a minus where ASCII has not.
 * `S` shows a string at a place. `W` shows one stretched to a width. `O` fills an outline and moves on one column.
 */
export const PROLOG = `%%BeginProlog
/Greenbar 200 dict def Greenbar begin
/Ascii ISOLatin1Encoding 256 array copy def
Ascii 39/quotesingle put Ascii 45/hyphen put Ascii 96/grave put
/Latin{findfont dup length dict copy dup/FID undef dup/Encoding Ascii put definefont pop}bind def
/S{moveto show}bind def
/W{1 index stringwidth pop dup 0 gt{div 1 scale}{pop pop}ifelse 0 0 moveto show}bind def
/O{gsave currentpoint translate GlyphMatrix concat newpath exec fill grestore 600 0 GlyphMatrix dtransform rmoveto}bind def
/Guarded{mark exch stopped cleartomark Hex flushfile}bind def
/Try{mark 3 1 roll{2 dict dup 4 2 roll put setpagedevice}stopped cleartomark}bind def
end
%%EndProlog
`;
