import { UTF_8 } from '../core/ccsid/ccsid.js';
import type { Format } from './format.js';

/** Bytes that Greenbar keeps and passes on, but cannot show. */
export const raw: Format = {
  name: 'raw',
  recognises: () => true,
  optionsFor: (_sample, hints) => ({ ccsid: hints.ccsid ?? UTF_8 }),
  async *read() {},
};
