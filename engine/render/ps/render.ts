import type { Page, Pages } from '../../core/page/model.js';
import { impose } from '../impose/impose.js';
import { isTwoSided, PAPER_SIZES, type Printing } from '../impose/settings.js';
import { Unprintable } from '../impose/unprintable.js';
import type { RenderOptions } from '../renderer.js';
import { drawGraphic, numbers } from './graphics.js';
import { ALL_FACES, PROLOG } from './prolog.js';
import { literal, TextWriter } from './text.js';

/** Each is tried alone, so that a printer without a duplex unit or that tray still prints. */
function featuresOf(printing: Printing): string[] {
  const { paper = 'letter', duplex, drawer } = printing;
  const features = [`/PageSize[${PAPER_SIZES[paper].map(Math.round).join(' ')}]`];
  if (duplex) features.push(`/Duplex ${isTwoSided(printing)}`, `/Tumble ${duplex === 'short-edge'}`);
  if (drawer) features.push(drawer === 'envelope' ? '/MediaType(Envelope)' : `/MediaPosition ${drawer - 1}`);
  return features;
}

function header(title: string, printing: Printing): string {
  const comments = [
    '%!PS-Adobe-3.0',
    '%%Creator: Greenbar',
    `%%Title: ${literal(title.replace(/[^\x20-\x7e]/g, '?').slice(0, 60))}`,
    '%%LanguageLevel: 2',
    '%%DocumentData: Clean7Bit',
    '%%Pages: (atend)',
    '%%EndComments',
  ];
  const setup = [
    '%%BeginSetup',
    'Greenbar begin',
    ...featuresOf(printing).map((feature) => `${feature} Try`),
    ...ALL_FACES.map((face) => `/L${face}/${face} Latin`),
    '%%EndSetup',
  ];
  return `${comments.join('\n')}\n${PROLOG}${setup.join('\n')}\n`;
}

function sideOf(side: Page, number: number, unprintable: Unprintable): string {
  const isLandscape = side.width > side.height;
  const writer = new TextWriter(unprintable);
  // The paper is always upright. Both matrices put the origin at the top left of what is read, with y running down.
  const matrix = isLandscape ? '0 1 1 0 0 0' : `1 0 0 -1 0 ${numbers(side.height)}`;
  let text = `%%Page: ${number} ${number}\n%%PageOrientation: ${isLandscape ? 'Landscape' : 'Portrait'}\n`;
  text += `/Saved save def[${matrix}]concat\n`;
  for (const graphic of side.graphics ?? []) text += drawGraphic(graphic);
  for (const run of side.runs) text += writer.write(run);
  return `${text}Saved restore showpage\n`;
}

/** PostScript Level 2, in the printer's own fonts where they have the character. */
export async function* renderPostScript(pages: Pages, options: RenderOptions): AsyncGenerator<Buffer> {
  const printing = { paper: options.paper ?? 'letter', ...options.printing };
  const unprintable = new Unprintable(printing);
  let sides = 0;
  let hasAlpha = false;
  yield Buffer.from(header(options.title ?? '', printing));
  for await (const side of impose(pages, printing)) {
    hasAlpha ||= Boolean(side.graphics?.some((graphic) => graphic.kind === 'image' && graphic.bitmap.alpha));
    yield Buffer.from(sideOf(side, ++sides, unprintable));
  }
  yield Buffer.from(`%%Trailer\nend\n%%Pages: ${sides}\n%%EOF\n`);
  if (hasAlpha) options.warn('PostScript shows the clear parts of images as white.');
  unprintable.report(options.warn);
}
