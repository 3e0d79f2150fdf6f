// How a file is put on paper: the parameters, for every command that sets them, and the extras that they become.
import { type Args, orSame, type Param, param, textOrBlank } from '../cl/param.js';
import { loneWord, Unacceptable, type ValueType } from '../cl/types/value-type.js';
import * as type from '../cl/types.js';
import type { Fact } from '../cl/views/view.js';
import type { Rotation } from '../core/page/model.js';
import type { Margin, PrintSettings } from '../render/impose/settings.js';
import { FINISHING_PARAMS, finishingArgsOf, finishingOf } from './finishing-params.js';

export interface PrintExtras extends PrintSettings {
  fileSeparators?: number;
  /** Whether the operator checks that the forms line up. */
  align?: boolean;
  /** Where the copy in progress goes on. */
  restartPage?: number;
  /** The last page that a printer confirmed of that copy. */
  lastPagePrinted?: number;
}

const inches = type.scalar({
  hint: '0-57.79',
  length: 6,
  expected: 'a number of inches from 0 to 57.79',
  read: ({ text }) => (/^(\d+\.?\d*|\.\d+)$/.test(text) && Number(text) <= 57.79 ? Number(text) : undefined),
});

const margin = type.elements({
  down: { type: inches, prompt: 'Offset down' },
  across: { type: inches, prompt: 'Offset across', default: '0' },
});

const overlay = type.elements({
  resource: { type: type.qualifiedName(), prompt: 'Overlay' },
  down: { type: inches, prompt: 'Offset down', default: '0' },
  across: { type: inches, prompt: 'Offset across', default: '0' },
});

const character: ValueType<string> = {
  ...type.text(1, { hint: 'Character', keepsCase: true }),
  shape: type.orSpecial(type.text(1, { hint: 'Character' }), '*BLANK').shape,
  parse(nodes) {
    const text = loneWord(nodes) === '*BLANK' ? ' ' : type.text(1, { keepsCase: true }).parse(nodes) || ' ';
    if (!/^[\x20-\x7e]$/.test(text)) throw new Unacceptable('one ASCII character, or *BLANK');
    return text;
  },
  format: (value) => (value === ' ' ? '*BLANK' : type.text(1).format(value)),
};

const additional = true;

export const PRINT_PARAMS = {
  DUPLEX: param(type.choice('*DEVD', '*NO', '*YES', '*TUMBLE'), {
    prompt: 'Print on both sides',
    help: '*YES turns over on the long edge and *TUMBLE on the short edge. *DEVD leaves it to the printer.',
    default: '*DEVD',
    additional,
  }),
  DRAWER: param(type.orSpecial(type.integer(1, 255), '*DEVD', '*E1'), {
    prompt: 'Source drawer',
    help: 'The tray that the paper comes from. *E1 is the envelope feeder, and *DEVD leaves it to the printer.',
    default: '*DEVD',
    additional,
  }),
  PAGRTT: param(type.choice('*AUTO', '*DEVD', '*COR', '0', '90', '180', '270'), {
    prompt: 'Degree of page rotation',
    help:
      '*AUTO and *DEVD turn a page that is wider than it is long. *COR turns every page and reduces it by at ' +
      'least a quarter. A page that is too large for the paper is always reduced.',
    default: '*AUTO',
    additional,
  }),
  MULTIUP: param(type.integer(1, 4), {
    prompt: 'Pages per side',
    help: 'How many pages are reduced to share one side of the paper.',
    default: '1',
    additional,
  }),
  FRONTMGN: param(type.orSpecial(margin, '*DEVD'), {
    prompt: 'Front margin',
    help: 'Where the corner of the page goes, in inches. *DEVD centres it. It has no effect with *COR or MULTIUP.',
    default: '*DEVD',
    additional,
  }),
  BACKMGN: param(type.orSpecial(margin, '*FRONTMGN'), {
    prompt: 'Back margin',
    help: 'The same for the back of a sheet, with DUPLEX.',
    default: '*FRONTMGN',
    additional,
  }),
  FRONTOVL: param(type.orSpecial(overlay, '*NONE'), {
    prompt: 'Front side overlay',
    help: 'A form that is printed beneath the text: an AFP overlay in the folder afp-resources, whatever library is named, and where its corner goes, in inches.',
    default: '*NONE',
    additional,
  }),
  BACKOVL: param(type.orSpecial(overlay, '*FRONTOVL', '*NONE'), {
    prompt: 'Back side overlay',
    help: 'The same for the back of a sheet, with DUPLEX.',
    default: '*FRONTOVL',
    additional,
  }),
  ...FINISHING_PARAMS,
  FILESEP: param(type.integer(0, 9), {
    prompt: 'File separators',
    help: 'How many separator pages print before each copy.',
    default: '0',
    additional,
  }),
  ALIGN: param(type.yesOrNo, {
    prompt: 'Align page',
    help: 'With *YES the first line is printed, and the operator is asked whether the forms line up.',
    default: '*NO',
    additional,
  }),
  PRTTXT: param(type.orSpecial(textOrBlank(30), '*JOB'), {
    prompt: 'Print text',
    help: "A line for the foot of each printed page, such as CONFIDENTIAL. *JOB is the print text of the file's job.",
    default: '*JOB',
    additional,
  }),
  RPLUNPRT: param(
    type.elements({
      replaces: { type: type.yesOrNo, prompt: 'Replace character', default: '*YES' },
      character: { type: character, prompt: 'Replacement character', default: '*BLANK' },
    }),
    {
      prompt: 'Unprintable character action',
      help: '*YES prints that character for each that the printer lacks. With *NO, such a file is held unprinted.',
      default: "*YES '?'",
      additional,
    },
  ),
};

export type PrintArgs = Args<typeof PRINT_PARAMS>;

/** For a command that changes them. */
export const SAME_PRINT_PARAMS = Object.fromEntries(
  Object.entries(PRINT_PARAMS).map(([keyword, declared]) => [keyword, orSame(declared as Param<unknown>)]),
) as { [Keyword in keyof PrintArgs]: Param<PrintArgs[Keyword] | undefined> };

const DUPLEX = { '*DEVD': undefined, '*NO': 'no', '*YES': 'long-edge', '*TUMBLE': 'short-edge' } as const;

const marginOf = (value: Margin | string): Margin | undefined => (typeof value === 'string' ? undefined : value);

function rotationOf(value: PrintArgs['PAGRTT']): PrintExtras['rotation'] {
  if (value === '*COR') return 'cor';
  return value.startsWith('*') ? undefined : (Number(value) as Rotation);
}

/** The extras for those parameters that are given. A default becomes `undefined`, which clears what was there. */
export function printExtrasOf(args: Partial<PrintArgs>): PrintExtras {
  const extras: PrintExtras = finishingOf(args);
  const { DRAWER, RPLUNPRT, PRTTXT, FRONTOVL, BACKOVL } = args;
  if (args.DUPLEX) extras.duplex = DUPLEX[args.DUPLEX];
  if (DRAWER) extras.drawer = DRAWER === '*DEVD' ? undefined : DRAWER === '*E1' ? 'envelope' : DRAWER;
  if (args.PAGRTT) extras.rotation = rotationOf(args.PAGRTT);
  if (args.MULTIUP) extras.pagesPerSide = args.MULTIUP > 1 ? args.MULTIUP : undefined;
  if (args.FRONTMGN) extras.frontMargin = marginOf(args.FRONTMGN);
  if (args.BACKMGN) extras.backMargin = marginOf(args.BACKMGN);
  if (FRONTOVL) extras.frontOverlay = FRONTOVL === '*NONE' ? undefined : FRONTOVL;
  if (BACKOVL === '*NONE') extras.backOverlay = null;
  else if (BACKOVL) extras.backOverlay = BACKOVL === '*FRONTOVL' ? undefined : BACKOVL;
  if (args.FILESEP !== undefined) extras.fileSeparators = args.FILESEP || undefined;
  if (args.ALIGN !== undefined) extras.align = args.ALIGN || undefined;
  if (PRTTXT !== undefined) extras.printText = PRTTXT === '*JOB' ? undefined : PRTTXT;
  if (RPLUNPRT) {
    const replacement = RPLUNPRT.replaces && RPLUNPRT.character;
    extras.replacement = replacement === '?' ? undefined : replacement;
  }
  return extras;
}

const CENTIMETRES_PER_INCH = 2.54;

/** The offsets of a printer file that has UOM(*CM), in inches. */
export function fromCentimetres(args: PrintArgs): Partial<PrintArgs> {
  const inch = (length: number): number => Math.round((length / CENTIMETRES_PER_INCH) * 1000) / 1000;
  const converted = <Value extends Margin | string>(value: Value): Value =>
    typeof value === 'object' ? { ...value, down: inch(value.down), across: inch(value.across) } : value;
  return {
    FRONTMGN: converted(args.FRONTMGN),
    BACKMGN: converted(args.BACKMGN),
    FRONTOVL: converted(args.FRONTOVL),
    BACKOVL: converted(args.BACKOVL),
  };
}

export function printArgsOf(extras: PrintExtras): PrintArgs {
  const { duplex, drawer = '*DEVD', rotation = '*AUTO', replacement = '?', backOverlay = '*FRONTOVL' } = extras;
  return {
    DUPLEX: (Object.keys(DUPLEX) as (keyof typeof DUPLEX)[]).find((key) => DUPLEX[key] === duplex) ?? '*DEVD',
    DRAWER: drawer === 'envelope' ? '*E1' : drawer,
    PAGRTT: rotation === 'cor' ? '*COR' : `${rotation}`,
    MULTIUP: extras.pagesPerSide ?? 1,
    FRONTMGN: extras.frontMargin ?? '*DEVD',
    BACKMGN: extras.backMargin ?? '*FRONTMGN',
    FRONTOVL: extras.frontOverlay ?? '*NONE',
    BACKOVL: backOverlay ?? '*NONE',
    ...finishingArgsOf(extras),
    FILESEP: extras.fileSeparators ?? 0,
    ALIGN: extras.align ?? false,
    PRTTXT: extras.printText ?? '*JOB',
    RPLUNPRT: { replaces: replacement !== false, character: replacement || ' ' },
  };
}

/** For WRKSPLFA. */
export function printFactsOf(extras: PrintExtras): Fact[] {
  const args: Record<string, unknown> = printArgsOf(extras);
  const facts = Object.entries(PRINT_PARAMS).map(([keyword, declared]) => ({
    label: declared.prompt,
    value: (declared as Param<unknown>).type.format(args[keyword]),
    help: declared.help,
  }));
  const { restartPage = '*STRPAGE', lastPagePrinted = 0 } = extras;
  return [
    { label: 'Restart printing', value: String(restartPage), help: 'The page at which the next copy starts.' },
    { label: 'Last page printed', value: String(lastPagePrinted), help: 'The last that a printer has confirmed.' },
    ...facts,
  ];
}
