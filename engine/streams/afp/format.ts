import { isEbcdic } from '../../core/ccsid/ccsid.js';
import type { Format } from '../format.js';
import { startsWithFields } from './fields.js';
import { INTERNATIONAL } from './operands.js';

/** Advanced Function Presentation (MO:DCA). Each font names its own code page, so the CCSID is only a last resort. */
export const afp: Format = {
  name: 'afp',
  recognises: startsWithFields,
  optionsFor: (_sample, { ccsid, defaultCcsid = INTERNATIONAL }) => ({
    ccsid: ccsid ?? (isEbcdic(defaultCcsid) ? defaultCcsid : INTERNATIONAL),
  }),
  async *read(request) {
    yield* (await import('./reader.js')).readAfp(request);
  },
};
