import { standardName } from '../../core/page/metrics.js';

export const ALL_FACES: readonly string[] = (['mono', 'sans', 'serif'] as const).flatMap((family) =>
  [false, true].flatMap((italic) => [false, true].map((bold) => standardName({ family, bold, italic }))),
);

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
