import { type Args, description, param, textOrBlank } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { sealSecret } from '../../security/secrets.js';
import { colour, distance, offset, PALE, pointSize, STRONG, size } from './value-types.js';

/** Upright, in points. */
export const PAPERS = {
  '*A4': [595.28, 841.89],
  '*LETTER': [612, 792],
  '*LEGAL': [612, 1008],
  '*LEDGER': [792, 1224],
  '*A3': [841.89, 1190.55],
  '*A5': [419.53, 595.28],
  '*FANFOLD': [792, 1071],
} satisfies Record<string, [number, number]>;

export const SYMBOLOGIES = {
  '*CODE128': 'code128',
  '*CODE39': 'code39',
  '*CODE93': 'code93',
  '*ITF': 'interleaved2of5',
  '*CODABAR': 'rationalizedCodabar',
  '*EAN13': 'ean13',
  '*EAN8': 'ean8',
  '*UPCA': 'upca',
  '*QR': 'qrcode',
  '*DATAMATRIX': 'datamatrix',
  '*PDF417': 'pdf417',
} as const;

const keysOf = <Table extends object>(table: Table): (keyof Table & string)[] =>
  Object.keys(table) as (keyof Table & string)[];

const POSITION = {
  line: { type: type.integer(1, 999), prompt: 'Line' },
  column: { type: type.integer(1, 999), prompt: 'Column' },
  length: { type: type.integer(1, 999), prompt: 'Length' },
};

const overlay = type.orSpecial(
  type.elements({
    path: { type: type.path, prompt: 'PDF, PNG or JPEG file' },
    down: { type: offset, prompt: 'Offset down', default: '0' },
    across: { type: offset, prompt: 'Offset across', default: '0' },
    width: { type: type.orSpecial(size, '*AUTO'), prompt: 'Width', default: '*AUTO' },
    page: { type: type.integer(1, 9999), prompt: 'Page of the PDF', default: '1' },
  }),
  '*NONE',
);

const password = type.orSpecial(type.secret(127), '*NONE');

const property = (prompt: string, help: string) =>
  param(textOrBlank(255), { prompt, help, default: '*BLANK', additional: true });

/** The attributes of an option spec. */
export const ATTRIBUTES = {
  PAPER: param(type.choice('*AUTO', ...keysOf(PAPERS), '*PAGE'), {
    prompt: 'Paper size',
    help: "*AUTO is PAPERSIZE if that is given, or else the size of a PDF front overlay, or else an AFP or PDF page's own size, or else letter. *PAGE makes each sheet as large as its page and margins.",
    default: '*AUTO',
  }),
  ORIENT: param(type.choice('*AUTO', '*PORTRAIT', '*LANDSCAPE'), {
    prompt: 'Orientation',
    help: '*AUTO follows a PDF front overlay, or else the shape of each page.',
    default: '*AUTO',
  }),
  FONT: param(type.orSpecial(type.path, '*COURIER', '*DEJAVU', '*HELVETICA', '*TIMES'), {
    prompt: 'Font',
    help: 'The font of fixed-pitch text: one of these, or the path of a TrueType or OpenType file. *DEJAVU and a file are embedded. Columns stay in line in any font.',
    default: '*COURIER',
  }),
  FONTSIZE: param(type.orSpecial(pointSize, '*AUTO'), {
    prompt: 'Font size in points',
    help: 'Scales the page so that its text has this size. With FIT(*SHRINK) it is smaller if the page would not fit. AFP and PDF pages keep their sizes.',
    default: '*AUTO',
  }),
  MARGINS: param(
    type.orSpecial(
      type.elements({
        top: { type: distance, prompt: 'Top' },
        left: { type: distance, prompt: 'Left', default: '0.25' },
        bottom: { type: distance, prompt: 'Bottom', default: '0.25' },
        right: { type: distance, prompt: 'Right', default: '0.25' },
      }),
      '*AUTO',
    ),
    {
      prompt: 'Margins',
      help: 'The page starts at the top and left margins. *AUTO centres it within a quarter of an inch, and gives AFP and PDF pages no margins.',
      default: '*AUTO',
    },
  ),
  FIT: param(type.choice('*SHRINK', '*PAGE', '*WIDTH', '*NONE'), {
    prompt: 'Fit to the paper',
    help: '*SHRINK reduces a page that is too large, and *PAGE also enlarges a small one. *WIDTH fills the width, and *NONE keeps the size: these two warn if text runs off the paper.',
    default: '*SHRINK',
  }),
  GREENBAR: param(
    type.orSpecial(
      type.elements({
        colour: { type: colour(PALE), prompt: 'Colour' },
        lines: { type: type.integer(1, 12), prompt: 'Lines to a bar', default: '3' },
      }),
      '*NONE',
    ),
    { prompt: 'Green-bar paper', help: 'Shades the paper in bars, to lead the eye along a line.', default: '*NONE' },
  ),
  FRONTOVL: param(overlay, {
    prompt: 'Front overlay',
    help: 'A form to draw beneath every page. With a width of *AUTO a PDF keeps its size, and an image is as large as the paper allows. Whoever uses the spec sees it.',
    default: '*NONE',
  }),
  BACKOVL: param(overlay, {
    prompt: 'Back overlay',
    help: 'A form, such as terms of sale, that follows every page as its reverse side.',
    default: '*NONE',
  }),
  WATERMARK: param(
    type.orSpecial(
      type.elements({
        text: { type: type.text(40), prompt: 'Text' },
        colour: { type: colour(STRONG), prompt: 'Colour', default: '*GREY' },
        opacity: { type: type.integer(1, 100), prompt: 'Strength in per cent', default: '20' },
      }),
      '*NONE',
    ),
    { prompt: 'Watermark', help: 'Words to draw across every page, such as COPY.', default: '*NONE' },
  ),
  BOOKMARK: param(
    type.listOf(
      type.elements({ ...POSITION, label: { type: textOrBlank(30), prompt: 'Label', default: '*BLANK' } }),
      5,
      '*NONE',
    ),
    {
      prompt: 'Bookmarks from text',
      help: 'A page gets a bookmark when the text at this position changes. Each further position is a level beneath the one before.',
      default: '*NONE',
    },
  ),
  BARCODE: param(
    type.listOf(
      type.elements({
        ...POSITION,
        symbology: { type: type.choice(...keysOf(SYMBOLOGIES)), prompt: 'Type', default: '*CODE128' },
        down: { type: type.orSpecial(distance, '*TEXT'), prompt: 'Position down', default: '*TEXT' },
        across: { type: type.orSpecial(distance, '*TEXT'), prompt: 'Position across', default: '*TEXT' },
        height: { type: size, prompt: 'Height of bars', default: '0.4' },
        module: { type: type.orSpecial(size, '*AUTO'), prompt: 'Narrowest bar', default: '*AUTO' },
        showsText: { type: type.yesOrNo, prompt: 'Text under the bars', default: '*YES' },
      }),
      10,
      '*NONE',
    ),
    {
      prompt: 'Bar codes from text',
      help: 'Makes a bar code of the text at this position, on each page that has some. It stands in place of the text, or at a position measured from the corner of the paper.',
      default: '*NONE',
    },
  ),
  PAPERSIZE: param(
    type.orSpecial(
      type.elements({ width: { type: size, prompt: 'Width' }, height: { type: size, prompt: 'Height' } }),
      '*PAPER',
    ),
    {
      prompt: 'Other paper size',
      help: 'For paper that PAPER has no name for. ORIENT says which way it is turned.',
      default: '*PAPER',
      additional: true,
    },
  ),
  TITLE: param(type.orSpecial(type.text(255), '*FILE'), {
    prompt: 'Document title',
    help: "*FILE is the spooled file's title or name.",
    default: '*FILE',
    additional: true,
  }),
  AUTHOR: property('Document author', 'A PDF reader shows it among the properties.'),
  SUBJECT: property('Document subject', 'A PDF reader shows it among the properties.'),
  KEYWORDS: property('Document keywords', 'Words by which a search can find the document.'),
  USRPWD: param(password, {
    prompt: 'Password to open',
    help: 'Encrypts the PDF with AES-256. It is stored encrypted, and never shown.',
    default: '*NONE',
    seal: sealSecret,
  }),
  OWNPWD: param(password, {
    prompt: 'Password for all permissions',
    help: 'Opens the PDF with no limit from ALLOW. With *NONE nothing lifts those limits.',
    default: '*NONE',
    seal: sealSecret,
  }),
  ALLOW: param(
    type.orSpecial(type.listOf(type.choice('*PRINT', '*COPY', '*CHANGE', '*ANNOTATE'), 4, '*NONE'), '*ALL'),
    {
      prompt: 'Readers are allowed to',
      help: 'PDF readers honour these limits by agreement. Only USRPWD keeps the content from someone.',
      default: '*ALL',
    },
  ),
  TEXT: description,
};

export type SpecAttributes = Args<typeof ATTRIBUTES>;
