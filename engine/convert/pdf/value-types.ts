import { scalar } from '../../cl/types/scalars.js';
import type { ValueType } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';
import { type Colour, POINTS_PER_INCH } from '../../core/page/model.js';

const LENGTH = /^(-?(?:\d+\.?\d*|\.\d+))(IN|MM|CM|PT)?$/;
const POINTS_PER_UNIT: Record<string, number> = {
  IN: POINTS_PER_INCH,
  MM: POINTS_PER_INCH / 25.4,
  CM: POINTS_PER_INCH / 2.54,
  PT: 1,
};
const MOST_INCHES = 200;

export function points(length: string): number {
  const [, number, unit = 'IN'] = LENGTH.exec(length) ?? [];
  return Number(number) * (POINTS_PER_UNIT[unit] ?? Number.NaN);
}

/** A length is kept as it was written, so that it is shown in the unit in which it was given. */
function lengthType(range: string, accepts: (points: number) => boolean): ValueType<string> {
  return scalar({
    hint: 'Inches, or 12MM',
    length: 8,
    expected: `a length ${range}, in inches or followed by MM, CM or PT`,
    read({ text }) {
      const written = text.toUpperCase().replace(',', '.');
      const value = points(written);
      return Math.abs(value) <= MOST_INCHES * POINTS_PER_INCH && accepts(value) ? written : undefined;
    },
  });
}

export const offset = lengthType(`of up to ${MOST_INCHES} inches either way`, () => true);
export const distance = lengthType(`from 0 to ${MOST_INCHES} inches`, (value) => value >= 0);
export const size = lengthType(`above 0 and up to ${MOST_INCHES} inches`, (value) => value >= 0.1);

export const pointSize: ValueType<number> = scalar({
  hint: '3-72',
  length: 5,
  expected: 'a size in points from 3 to 72',
  read({ text }) {
    const value = Number(text.replace(',', '.'));
    return value >= 3 && value <= 72 ? value : undefined;
  },
});

const hexColour: ValueType<string> = scalar({
  hint: 'RRGGBB',
  length: 9,
  expected: 'a colour as six hexadecimal digits',
  read: ({ text }) => /^#?([\dA-F]{6})$/.exec(text.toUpperCase())?.[1],
});

export const PALE: Record<string, Colour> = {
  '*GREEN': '#dcf0dc',
  '*BLUE': '#dce8f8',
  '*GREY': '#ececec',
  '*YELLOW': '#faf5d2',
};
export const STRONG: Record<string, Colour> = {
  '*GREY': '#606060',
  '*RED': '#d00000',
  '*BLUE': '#0030c0',
  '*GREEN': '#007820',
};

export function colour(named: Record<string, Colour>): ValueType<string> {
  return type.orSpecial(hexColour, ...Object.keys(named));
}

export function colourOf(value: string, named: Record<string, Colour>): Colour {
  return named[value] ?? `#${value.toLowerCase()}`;
}
