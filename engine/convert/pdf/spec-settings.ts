import { readFile } from 'node:fs/promises';
import { Definitions } from '../../cl/definitions/definitions.js';
import { given } from '../../cl/param.js';
import { Session } from '../../cl/session.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import type { PdfBarcode, PdfEncryption, PdfLayout, PdfOverlay, PdfPermission } from '../../render/pdf/settings.js';
import type { RenderSettings } from '../../render/renderer.js';
import { Secrets } from '../../security/secrets.js';
import { type SpecAttributes, SYMBOLOGIES } from './attributes.js';
import { type OptionSpec, optionSpecs, paperOf, resourcePath } from './option-specs.js';
import { colourOf, PALE, points, STRONG } from './value-types.js';

type ReadFile = (path: string) => Promise<{ name: string; bytes: Uint8Array }>;

const FITS = { '*SHRINK': undefined, '*PAGE': 'page', '*WIDTH': 'width', '*NONE': 'none' } as const;
const ORIENTATIONS = { '*AUTO': undefined, '*PORTRAIT': 'portrait', '*LANDSCAPE': 'landscape' } as const;
const FONTS: Record<string, PdfLayout['font']> = {
  '*COURIER': {},
  '*DEJAVU': { isEmbedded: true },
  '*HELVETICA': { family: 'sans' },
  '*TIMES': { family: 'serif' },
};
const PERMISSIONS = { '*PRINT': 'print', '*COPY': 'copy', '*CHANGE': 'change', '*ANNOTATE': 'annotate' } as const;
/** In points: whole dots at 300 and 600 to the inch. */
const USUAL_BAR = 0.96;
const USUAL_SQUARE = 1.92;

const pointsOrNone = (length: string): number | undefined => (length.startsWith('*') ? undefined : points(length));

/** The entries that have a value, or nothing if none has. */
function anyOf<Values extends object>(values: Values): Partial<Values> | undefined {
  const present = given(values);
  return Object.keys(present).length > 0 ? present : undefined;
}

async function overlayOf(overlay: SpecAttributes['FRONTOVL'], read: ReadFile): Promise<PdfOverlay | undefined> {
  if (overlay === '*NONE') return undefined;
  const { path, down, across, width, page } = overlay;
  return { ...(await read(path)), page, down: points(down), across: points(across), width: pointsOrNone(width) };
}

function barcodeOf({
  symbology,
  down,
  across,
  height,
  module,
  ...rest
}: SpecAttributes['BARCODE'][number]): PdfBarcode {
  const usual = symbology === '*QR' || symbology === '*DATAMATRIX' ? USUAL_SQUARE : USUAL_BAR;
  return {
    ...rest,
    symbology: SYMBOLOGIES[symbology],
    x: pointsOrNone(across),
    y: pointsOrNone(down),
    height: points(height),
    moduleWidth: pointsOrNone(module) ?? usual,
  };
}

function marginsOf({ MARGINS }: SpecAttributes): PdfLayout['margins'] {
  if (MARGINS === '*AUTO') return undefined;
  const { top, right, bottom, left } = MARGINS;
  return { top: points(top), right: points(right), bottom: points(bottom), left: points(left) };
}

async function layoutOf(attributes: SpecAttributes, read: ReadFile): Promise<PdfLayout | undefined> {
  const { FONT, FONTSIZE, GREENBAR, WATERMARK, BOOKMARK, BARCODE } = attributes;
  const font = FONTS[FONT] ?? { file: await read(FONT) };
  return anyOf<PdfLayout>({
    paper: paperOf(attributes),
    orientation: ORIENTATIONS[attributes.ORIENT],
    margins: marginsOf(attributes),
    fit: FITS[attributes.FIT],
    font: anyOf({ ...font, size: FONTSIZE === '*AUTO' ? undefined : FONTSIZE }),
    bars: GREENBAR === '*NONE' ? undefined : { colour: colourOf(GREENBAR.colour, PALE), lines: GREENBAR.lines },
    frontOverlay: await overlayOf(attributes.FRONTOVL, read),
    backOverlay: await overlayOf(attributes.BACKOVL, read),
    watermark:
      WATERMARK === '*NONE'
        ? undefined
        : { text: WATERMARK.text, colour: colourOf(WATERMARK.colour, STRONG), opacity: WATERMARK.opacity / 100 },
    bookmarks: BOOKMARK.length > 0 ? BOOKMARK : undefined,
    barcodes: BARCODE.length > 0 ? BARCODE.map(barcodeOf) : undefined,
    author: attributes.AUTHOR || undefined,
    subject: attributes.SUBJECT || undefined,
    keywords: attributes.KEYWORDS || undefined,
  });
}

function encryptionOf({ USRPWD, OWNPWD, ALLOW }: SpecAttributes, site: Site): PdfEncryption | undefined {
  const opened = (sealed: string): string | undefined =>
    sealed === '*NONE' ? undefined : site.use(Secrets).open(sealed);
  const allow: PdfPermission[] | undefined = ALLOW === '*ALL' ? undefined : ALLOW.map((value) => PERMISSIONS[value]);
  return anyOf({ userPassword: opened(USRPWD), ownerPassword: opened(OWNPWD), allow });
}

/** What a spec asks of a renderer. Its files are read with its owner's authority as that is now. */
export async function settingsOf(site: Site, { owner, attributes }: OptionSpec): Promise<RenderSettings> {
  const session = new Session(site, { user: owner, via: 'system' });
  const read: ReadFile = async (path) => {
    site.use(StreamFiles).authorize(session, path, 'read');
    return { name: path, bytes: await readFile(resourcePath(site, path)) };
  };
  return given({
    title: attributes.TITLE === '*FILE' ? undefined : attributes.TITLE,
    layout: await layoutOf(attributes, read),
    encryption: encryptionOf(attributes, site),
  });
}

/** Which of these attributes a spec sets. */
export function keywordsSet(
  site: Site,
  { attributes }: OptionSpec,
  among: readonly (keyof SpecAttributes)[],
): string[] {
  const defaults = site.use(Definitions).defaultsOf(optionSpecs);
  return among.filter((keyword) => JSON.stringify(attributes[keyword]) !== JSON.stringify(defaults[keyword]));
}
