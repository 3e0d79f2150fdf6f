// A rule's values are declared once, as parameters. Its commands take them, and its group stores them in a list.
import { type Args, type Params, param } from '../../cl/param.js';
import type { ValueType } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';

export const COLOURS = {
  '*BLACK': '000000',
  '*BLUE': '0000FF',
  '*BROWN': '8B4513',
  '*GRAY': '808080',
  '*GREEN': '007A33',
  '*ORANGE': 'E46C0A',
  '*PURPLE': '7030A0',
  '*RED': 'C00000',
} as const;

const position = type.integer(1, 4096);
const words = (length: number): ValueType<string> => type.text(length, { keepsCase: true });

const ACTIVE = param(type.yesOrNo, {
  prompt: 'Active',
  help: 'A rule that is not active is kept, but not used.',
  default: '*YES',
  additional: true,
});
const ORDER = param(type.orSpecial(type.integer(1, 9999), '*ADDED'), {
  prompt: 'Order',
  help: 'Records are tried, and fields written, from the lowest number up. *ADDED counts as 10 for the first rule, 20 for the second, and so on.',
  default: '*ADDED',
  additional: true,
});

export const textStyle = type.elements({
  size: { type: type.integer(6, 72), prompt: 'Size of font', default: '11' },
  colour: {
    type: type.choice(...(Object.keys(COLOURS) as (keyof typeof COLOURS)[])),
    prompt: 'Color of text',
    default: '*BLACK',
  },
  bold: { type: type.yesOrNo, prompt: 'Bold', default: '*YES' },
  italic: { type: type.yesOrNo, prompt: 'Italic', default: '*NO' },
  underline: { type: type.yesOrNo, prompt: 'Underline', default: '*NO' },
  align: { type: type.choice('*LEFT', '*CENTER', '*RIGHT'), prompt: 'Alignment', default: '*LEFT' },
});

export const RECORD_PARAMS = {
  RECORD: param(type.name(), {
    prompt: 'Record name',
    help: 'Data rules and nested records refer to it by this.',
    required: true,
  }),
  FROMPOS: param(position, { prompt: 'Initial position', help: 'The first column to look in.', required: true }),
  TOPOS: param(position, { prompt: 'Final position', help: 'The last column to look in.', required: true }),
  MATCH: param(type.orSpecial(words(132), '*NUMERIC', '*NUMEDIT', '*DATE', '*NONBLANK'), {
    prompt: 'Text to localize',
    help: 'Text that those columns must contain, in the same case. *NUMERIC is a digit in every one of them, *NUMEDIT a number with any blanks, signs and separators, *DATE a date, and *NONBLANK anything.',
    required: true,
  }),
  DESC: param(type.orSpecial(words(50), '*RECORD'), {
    prompt: 'Description',
    help: 'Without its blanks, it names the element in XML.',
    default: '*RECORD',
  }),
  PARENT: param(type.orSpecial(type.name(), '*NONE'), {
    prompt: 'It belongs to record',
    help: 'The record that it is nested in, to five levels. It is looked for only while that one is open.',
    default: '*NONE',
  }),
  SAMELINE: param(type.yesOrNo, {
    prompt: 'In the same line as that',
    help: "Whether it is a part of its parent's line, and not one of the lines after it.",
    default: '*NO',
  }),
  ACTIVE,
  ORDER,
};

export const DATA_PARAMS = {
  DESC: param(words(50), {
    prompt: 'Description',
    help: 'The heading of its column and, without blanks, the name of its element in XML. It may hold date inserts.',
    required: true,
  }),
  FROMPOS: param(position, { prompt: 'From position', help: 'Its first column.', required: true }),
  TOPOS: param(position, { prompt: 'Until position', help: 'Its last column.', required: true }),
  RECORD: param(type.name(), { prompt: 'Record', help: 'The record that it is taken from.', required: true }),
  LINE: param(type.integer(1, 99), {
    prompt: 'Line of the record',
    help: 'For a record over several lines. 1 is the line that the record rule matched.',
    default: '1',
  }),
  ALPHA: param(type.yesOrNo, {
    prompt: 'Force to alphabetic',
    help: 'Keeps it as text, even if it looks like a number or a date.',
    default: '*NO',
  }),
  RTL: param(type.yesOrNo, {
    prompt: 'Right to left',
    help: 'Turns Hebrew and Arabic from the order in which they were printed to that in which they are read.',
    default: '*NO',
    additional: true,
  }),
  WIDTH: param(type.orSpecial(type.integer(1, 255), '*FIT'), {
    prompt: 'Width of column',
    help: 'In a workbook, in characters.',
    default: '*FIT',
    additional: true,
  }),
  EMPTYCOLS: param(
    type.elements({
      count: { type: type.integer(0, 20), prompt: 'Number', default: '0' },
      width: { type: type.integer(1, 255), prompt: 'Width', default: '9' },
    }),
    { prompt: 'Empty columns before it', help: 'In a workbook.', default: '0 9', additional: true },
  ),
  HDGFMT: param(type.orSpecial(textStyle, '*STD'), {
    prompt: 'Format of heading',
    help: 'In a workbook.',
    default: '*STD',
    additional: true,
  }),
  ACTIVE,
  ORDER,
};

export type RecordValues = Args<typeof RECORD_PARAMS>;
export type DataValues = Args<typeof DATA_PARAMS>;

export function listOfRules<Declared extends Params>(params: Declared, most: number): ValueType<Args<Declared>[]> {
  const elements = Object.entries(params).map(([keyword, { type, prompt, default: source }]) => [
    keyword,
    { type, prompt, default: source },
  ]);
  return type.listOf(type.elements(Object.fromEntries(elements)), most, '*NONE') as ValueType<Args<Declared>[]>;
}
