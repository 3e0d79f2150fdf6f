import type { Graphic, Page, Pages } from '../../core/page/model.js';
import { impose } from '../impose/impose.js';
import { componentsOf } from '../impose/measures.js';
import type { Paper, Printing } from '../impose/settings.js';
import { Unprintable } from '../impose/unprintable.js';
import type { RenderOptions } from '../renderer.js';
import { Cursor, ESC } from './cursor.js';
import { rasterOf } from './raster.js';
import { shapeOf } from './shapes.js';
import { TextWriter, USUAL_SYMBOL_SET } from './text.js';

/** Each paper's code, and how many points inside its left edge the logical page starts, upright and turned. */
const PAPERS: Record<Paper, { code: number; insets: [number, number] }> = {
  letter: { code: 2, insets: [18, 14.4] },
  legal: { code: 3, insets: [18, 14.4] },
  a4: { code: 26, insets: [17.04, 14.16] },
  a3: { code: 27, insets: [17.04, 14.16] },
};
const DUPLEX = { no: 0, 'long-edge': 1, 'short-edge': 2 };

/** The main tray, the lower tray and the large-capacity tray. Further trays are numbered from 20. */
function sourceOf(drawer: number | 'envelope'): number {
  return drawer === 'envelope' ? 6 : ([1, 4, 5][drawer - 1] ?? drawer + 16);
}

function setup({ duplex, drawer, outputBin, paper = 'letter' }: Printing): string {
  const sides = duplex ? `${ESC}&l${DUPLEX[duplex]}S` : '';
  const source = drawer ? `${ESC}&l${sourceOf(drawer)}H` : '';
  const bin = outputBin ? `${ESC}&l${outputBin}G` : '';
  return `${ESC}E${sides}${source}${bin}${ESC}&l${PAPERS[paper].code}A${USUAL_SYMBOL_SET}`;
}

function drawn(graphic: Graphic, cursor: Cursor, side: Page, warnings: Set<string>): string {
  switch (graphic.kind) {
    case 'rule':
      return cursor.fill(graphic, graphic.colour);
    case 'barcode':
      return graphic.bars.map((bar) => cursor.fill(bar)).join('');
    case 'shape':
      if (graphic.stroke?.dashes?.length) warnings.add('PCL shows dashed lines as solid ones.');
      return shapeOf(graphic, cursor, side.height);
    case 'image':
      if (graphic.bitmap.compression !== 'jpeg') return rasterOf(graphic, cursor, { x: 0, y: 0, ...side });
      warnings.add('JPEG images are left out of PCL. Print as PDF or PostScript to get them.');
      return '';
  }
}

function hasColour({ runs, graphics = [] }: Page): boolean {
  const isColoured = (colour: string | undefined): boolean => Boolean(colour) && new Set(componentsOf(colour)).size > 1;
  const isGraphicColoured = (graphic: Graphic): boolean => {
    if (graphic.kind === 'shape') return isColoured(graphic.fill) || isColoured(graphic.stroke?.colour);
    return isColoured(graphic.colour) || (graphic.kind === 'image' && ['rgb', 'cmyk'].includes(graphic.bitmap.colours));
  };
  return runs.some((run) => isColoured(run.colour)) || graphics.some(isGraphicColoured);
}

/** PCL 5 in the printer's own fonts, with every run placed absolutely. */
export async function* renderPcl(pages: Pages, options: RenderOptions): AsyncGenerator<Buffer> {
  const printing = { paper: options.paper ?? 'letter', ...options.printing };
  const unprintable = new Unprintable(printing);
  const warnings = new Set<string>();
  let orientation: number | undefined;
  yield Buffer.from(setup(printing), 'latin1');
  for await (const side of impose(pages, printing)) {
    const wanted = side.width > side.height ? 1 : 0;
    const cursor = new Cursor(PAPERS[printing.paper].insets[wanted]);
    const writer = new TextWriter(cursor, unprintable);
    // Setting the orientation resets the top margin, which is then moved to the edge of the paper.
    let commands = wanted === orientation ? '' : `${ESC}&l${wanted}O${ESC}&l0L${ESC}&l0E`;
    orientation = wanted;
    for (const graphic of side.graphics ?? []) commands += drawn(graphic, cursor, side, warnings);
    for (const run of side.runs) commands += writer.write(run);
    if (hasColour(side)) warnings.add('PCL 5 has no colour: text is black, and the rest is grey.');
    yield Buffer.from(`${commands}\f`, 'latin1');
  }
  yield Buffer.from(`${ESC}E`);
  for (const text of warnings) options.warn(text);
  unprintable.report(options.warn);
}
