import { isValidPeriod, PERIOD_TYPES, type Period } from '../../core/periods.js';
import { elements } from './compounds.js';
import { choice, integer } from './scalars.js';
import { Unacceptable, type ValueType } from './value-type.js';

const parts = elements({
  type: { type: choice(...PERIOD_TYPES), prompt: 'Period type' },
  value: { type: integer(0, 99_991_231), prompt: 'Number or YYYYMMDD', default: '0' },
});

/** How long something is kept: ND 30, DT 20301231, YE. */
export const period: ValueType<Period> = {
  shape: parts.shape,
  parse(nodes) {
    const parsed = parts.parse(nodes);
    if (isValidPeriod(parsed)) return parsed;
    throw new Unacceptable('ND, NM or NY with a number, DT with a date as YYYYMMDD, or ME, QE or YE alone');
  },
  format: ({ type, value }) => (value ? `${type} ${value}` : type),
};
