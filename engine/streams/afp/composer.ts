import { type Frame, placeGraphic, placeRun } from '../../core/page/geometry.js';
import { capitalised } from '../../core/text.js';
import { barcodeDrawing } from './barcodes.js';
import { FIELD, type Field, KIND } from './fields.js';
import { type FontMap, isFontMap, mapFonts } from './fonts/font-maps.js';
import { graphicsDrawing } from './graphics.js';
import { containerPicture, imagePicture, type Picture } from './images.js';
import { type Drawing, emptyDrawing, type Job, type Piece } from './job.js';
import { type Area, areaOf, fitted, includedArea, type Size } from './object-area.js';
import { type AfpObject, dataOf, isObject, joinedData } from './objects.js';
import { hex, nameAt, rotationAt, s24, type Units, USUAL_UNITS, u8, unitsAt } from './operands.js';
import { rasterImages } from './raster-images.js';
import { nameOf } from './resources.js';
import { type TextSpace, TextWriter } from './text.js';

/** Fields that put nothing on a page: comments, index tags, links, finishing, and lists of resources to load. */
const WITHOUT_EFFECT = [
  0xeeee, 0xa090, 0xb490, 0xb15f, 0xabd8, 0xabaf, 0xa7a8, 0xa79b, 0xa7af, 0xadc3, 0xb2a7, 0xa088, 0xb288,
];
const NOUNS: Record<number, string> = {
  [KIND.image]: 'image',
  [KIND.rasterImage]: 'image',
  [KIND.container]: 'object',
  [KIND.graphics]: 'graphic',
  [KIND.barcode]: 'bar code',
  [KIND.overlay]: 'overlay',
  [KIND.segment]: 'page segment',
};
const LETTER: Size = { width: 612, height: 792 };
const [SMALLEST_PAGE, LARGEST_PAGE] = [3, 14_400];
const DEEPEST_INCLUDE = 8;
const MOST_INCLUDES = 50_000;
const CORNER: Frame = { x: 0, y: 0, rotation: 0 };

const named = (kind: number, name: string): string => capitalised(`${NOUNS[kind] ?? 'object'} ${name}`.trim());

export function skipField(field: Field, job: Job): void {
  if (!WITHOUT_EFFECT.includes(field.id)) job.skip('structured field', `D3${hex(field.id)}`);
}

/** A page or text descriptor's width and depth, if they can be believed. */
function sizeIn(descriptor: Buffer, units: Units): Size | undefined {
  const [width, height] = [s24(descriptor, 6) * units.x, s24(descriptor, 9) * units.y];
  return [width, height].every((side) => side >= SMALLEST_PAGE && side <= LARGEST_PAGE) ? { width, height } : undefined;
}

/** Draws one page, overlay or page segment, with all that it includes. */
export class Composer {
  readonly drawing = emptyDrawing();
  size = LETTER;
  private textDescriptor: Buffer = Buffer.alloc(0);
  private readonly fonts: FontMap = new Map();

  constructor(
    private readonly job: Job,
    private readonly suppressed: readonly number[] = [],
    private readonly depth = 0,
    private units = USUAL_UNITS,
  ) {}

  add(drawing: Drawing, frame: Frame): void {
    const { pieces, graphics, included } = this.drawing;
    if (this.job.isFull(this.drawing)) return;
    for (const piece of drawing.pieces) pieces.push(placeRun(frame, piece) as Piece);
    for (const graphic of drawing.graphics) graphics.push(placeGraphic(frame, graphic));
    for (const inner of drawing.included) included.push({ ...inner, x: frame.x + inner.x, y: frame.y + inner.y });
  }

  private writeText(data: Buffer, descriptor: Buffer, fonts: FontMap, drawing: Drawing): void {
    const units = unitsAt(descriptor, 0, 2, this.units);
    const space: TextSpace = { units, ...(sizeIn(descriptor, units) ?? this.size), fonts, suppressed: this.suppressed };
    const writer = new TextWriter(space, drawing, this.job);
    // A descriptor may end with the controls that every text object starts from.
    writer.write(descriptor.subarray(14));
    writer.write(data);
  }

  /** The page's fonts, and those that an object maps for itself. */
  private async fontsOf(object: AfpObject): Promise<FontMap> {
    const fonts = new Map(this.fonts);
    for (const part of object.parts.filter(isObject).flatMap(({ parts }) => parts)) {
      if (!isObject(part) && isFontMap(part)) await mapFonts(part, fonts, this.job);
    }
    return fonts;
  }

  private async drawText(object: AfpObject): Promise<void> {
    const data = joinedData(object, FIELD.text);
    if (!object.parts.some(isObject)) return this.writeText(data, this.textDescriptor, this.fonts, this.drawing);
    const drawing = emptyDrawing();
    this.writeText(
      data,
      dataOf(object, FIELD.textDescriptor) ?? this.textDescriptor,
      await this.fontsOf(object),
      drawing,
    );
    this.add(drawing, areaOf(object, this.units).frame);
  }

  private pictureOf(object: AfpObject, name: string): Picture | undefined {
    if (object.kind !== KIND.image && object.kind !== KIND.container) return undefined;
    return (object.kind === KIND.image ? imagePicture : containerPicture)(object, named(object.kind, name), this.job);
  }

  private async drawInArea(object: AfpObject, area: Area, name: string, picture: Picture | undefined): Promise<void> {
    const { job } = this;
    if (picture) {
      const { box, clip } = fitted(picture, area);
      const { bitmap, colour } = picture;
      this.drawing.graphics.push(placeGraphic(area.frame, { kind: 'image', ...box, clip, bitmap, colour, name }));
    } else if (object.kind === KIND.barcode) {
      this.add(barcodeDrawing(object, await this.fontsOf(object), job), area.frame);
    } else if (object.kind === KIND.graphics) {
      this.add(graphicsDrawing(object, area, await this.fontsOf(object), job), area.frame);
    }
  }

  private async drawObject(object: AfpObject): Promise<void> {
    const { kind } = object;
    if (kind === KIND.environment) return this.compose(object);
    if (kind === KIND.text) return this.drawText(object);
    // The stream's list of resources has taken these in.
    if (kind === KIND.resourceGroup) return;
    const name = nameAt(object.begin.data, 0);
    if (kind === KIND.rasterImage) {
      return this.add({ ...emptyDrawing(), graphics: rasterImages(object, named(kind, name), this.job) }, CORNER);
    }
    if (!NOUNS[kind] || kind === KIND.overlay || kind === KIND.segment) return skipField(object.begin, this.job);
    // A container that has no area holds something that is not for show, such as a colour profile.
    if (kind === KIND.container && !dataOf(object, FIELD.areaDescriptor)) return;
    await this.drawInArea(object, areaOf(object, this.units), name, this.pictureOf(object, name));
  }

  /** An overlay has its own units. A page segment takes those of whatever includes it. */
  async include(kind: typeof KIND.overlay | typeof KIND.segment, name: string, frame: Frame): Promise<void> {
    const { job, units, suppressed, depth } = this;
    if (++job.spent.includes > MOST_INCLUDES)
      return job.cannotDraw('Part of a page', `the page includes more than ${MOST_INCLUDES} overlays and segments`);
    if (depth >= DEEPEST_INCLUDE)
      return job.cannotDraw(named(kind, name), 'it is nested too deeply, or includes itself');
    const drawing = await job.remember(`${kind} ${name} ${units.x} ${depth} ${suppressed}`, async () => {
      const object = await job.resources.find(kind, name);
      if (!object) return undefined;
      const composer = new Composer(job, suppressed, depth + 1, units);
      await composer.compose(object);
      return composer.drawing;
    });
    if (!drawing) return job.missing(named(kind, name));
    this.drawing.included.push({
      kind: kind === KIND.overlay ? 'overlay' : 'page segment',
      name,
      x: frame.x,
      y: frame.y,
    });
    this.add(drawing, frame);
  }

  /** An offset of -1 leaves the resource where it puts itself. */
  private frameAt(data: Buffer, at: number, hasRotation: boolean): Frame {
    const offset = (from: number): number => (s24(data, from) === -1 ? 0 : s24(data, from));
    const rotation = hasRotation && data[at + 6] !== 0xff ? rotationAt(data, at + 6) : 0;
    return { x: offset(at) * this.units.x, y: offset(at + 3) * this.units.y, rotation };
  }

  private async includeObject(data: Buffer): Promise<void> {
    const { job } = this;
    const [name, kind] = [nameOf(data, 27), u8(data, 9)];
    if (kind === KIND.segment || kind === KIND.overlay) return this.include(kind, name, this.frameAt(data, 10, true));
    const found = await job.remember(`${kind} ${name}`, async () => {
      const object = NOUNS[kind] ? await job.resources.find(kind, name) : undefined;
      return object && { object, picture: this.pictureOf(object, name) };
    });
    if (!found) return job.missing(named(kind, name));
    const area = includedArea(areaOf(found.object, this.units), data, this.units);
    await this.drawInArea(found.object, area, name, found.picture);
  }

  private async obey(field: Field): Promise<void> {
    const { id, data } = field;
    if (isFontMap(field)) return mapFonts(field, this.fonts, this.job);
    switch (id) {
      case FIELD.pageDescriptor:
        this.units = unitsAt(data, 0, 2);
        this.size = sizeIn(data, this.units) ?? LETTER;
        return;
      case FIELD.textDescriptor:
        this.textDescriptor = data;
        return;
      case FIELD.oldTextDescriptor:
        this.textDescriptor = data.subarray(0, 6);
        return;
      case FIELD.text:
        return this.writeText(data, this.textDescriptor, this.fonts, this.drawing);
      case FIELD.includeOverlay:
        return this.include(KIND.overlay, nameAt(data, 0), this.frameAt(data, 8, true));
      case FIELD.includeSegment:
        return this.include(KIND.segment, nameAt(data, 0), this.frameAt(data, 8, false));
      case FIELD.includeObject:
        return this.includeObject(data);
      case FIELD.includePage:
        return this.job.cannotDraw(`Included page ${nameAt(data, 0)}`, 'it belongs to another document');
      case FIELD.areaDescriptor:
      case FIELD.areaPosition:
        return;
      default:
        skipField(field, this.job);
    }
  }

  async compose({ parts }: AfpObject): Promise<void> {
    for (const part of parts) {
      if (this.job.isFull(this.drawing)) return;
      await (isObject(part) ? this.drawObject(part) : this.obey(part));
    }
  }
}
