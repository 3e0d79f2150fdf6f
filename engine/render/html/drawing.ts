import type { Box, Graphic, Image, Page, Shape, TextRun } from '../../core/page/model.js';
import { rgbaOf } from '../../core/page/pixels.js';
import { widthOf } from '../../core/text.js';
import { attributes, escaped, number } from './markup.js';

const boxOf = ({ x, y, width, height }: Box): string => attributes({ x, y, width, height });

function textElement(run: TextRun): string {
  const { x, y, font, rotation, text } = run;
  const style = attributes({
    x,
    y,
    class: font.family,
    'font-size': font.size,
    'font-weight': run.bold && 'bold',
    'font-style': run.italic && 'italic',
    'text-decoration': run.underline && 'underline',
    'word-spacing': run.wordSpacing,
    fill: run.colour,
    textLength: run.width ?? (font.pitch && font.pitch * widthOf(text)),
    transform: rotation ? `rotate(${rotation} ${number(x)} ${number(y)})` : undefined,
  });
  return `<text${style}>${escaped(text)}</text>`;
}

function shapeElement({ figures, fill = 'none', stroke }: Shape): string {
  const d = figures.map((figure) => `M${figure.map(({ x, y }) => `${number(x)} ${number(y)}`).join('L')}`).join('');
  const pen = { stroke: stroke?.colour, 'stroke-width': stroke?.width, 'stroke-dasharray': stroke?.dashes?.join(' ') };
  return `<path${attributes({ d, fill, 'fill-rule': 'evenodd', ...pen })}/>`;
}

async function dataAddress({ bitmap, colour }: Image): Promise<string> {
  if (bitmap.compression === 'jpeg') return `data:image/jpeg;base64,${Buffer.from(bitmap.data).toString('base64')}`;
  const { PNG } = await import('pngjs');
  const png = new PNG({ width: bitmap.columns, height: bitmap.rows });
  png.data = rgbaOf(bitmap, colour);
  return `data:image/png;base64,${PNG.sync.write(png).toString('base64')}`;
}

/** Draws composed pages as SVG. Each image is held once, by the first page that shows it. */
export class Drawings {
  private readonly ids = new Map<string, string>();

  private async imageElement(image: Image): Promise<string> {
    const { x, y, width, height, rotation = 0, clip } = image;
    const key = image.bitmap.key + (image.colour ?? '');
    const id = this.ids.get(key) ?? `image-${this.ids.size + 1}`;
    const square = 'x="-.5" y="-.5" width="1" height="1" preserveAspectRatio="none"';
    const held = this.ids.has(key)
      ? ''
      : `<defs><image id="${id}" ${square} href="${await dataAddress(image)}"/></defs>`;
    this.ids.set(key, id);
    const centre = `${number(x + width / 2)} ${number(y + height / 2)}`;
    const use = `<use href="#${id}" transform="translate(${centre}) scale(${number(width)} ${number(height)}) rotate(${rotation})"/>`;
    if (!clip) return held + use;
    return `${held}<svg${boxOf(clip)} viewBox="${[clip.x, clip.y, clip.width, clip.height].map(number).join(' ')}">${use}</svg>`;
  }

  private async element(graphic: Graphic): Promise<string> {
    switch (graphic.kind) {
      case 'rule':
        return `<rect${boxOf(graphic)}${attributes({ fill: graphic.colour })}/>`;
      case 'barcode': {
        const bars = graphic.bars.map((bar) => `<rect${boxOf(bar)}/>`).join('');
        const title = `<title>${escaped(`${graphic.symbology}: ${graphic.data}`)}</title>`;
        return `<g${attributes({ fill: graphic.colour })}>${title}${bars}</g>`;
      }
      case 'image':
        return this.imageElement(graphic);
      case 'shape':
        return shapeElement(graphic);
    }
  }

  async of({ width, height, graphics = [], runs }: Page): Promise<string> {
    const elements: string[] = [];
    for (const graphic of graphics) elements.push(await this.element(graphic));
    for (const run of runs) elements.push(textElement(run));
    const size = {
      width: `${number(width)}pt`,
      height: `${number(height)}pt`,
      viewBox: `0 0 ${number(width)} ${number(height)}`,
    };
    return `<svg${attributes(size)}>\n${elements.join('\n')}\n</svg>`;
  }
}
