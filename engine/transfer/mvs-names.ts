// Only text that has passed these types goes into an FTP command or a JCL statement.

import type { ValueType } from '../cl/types/value-type.js';
import * as type from '../cl/types.js';

export const LONGEST_DATA_SET_NAME = 44;
const QUALIFIER = '[A-Z$#@][A-Z0-9$#@-]{0,7}';
const DATA_SET = new RegExp(`^${QUALIFIER}(\\.${QUALIFIER})*$`);
const NAME = /^[A-Z$#@][A-Z0-9$#@]{0,7}$/;

/** A member, a job or a user. */
export const isMvsName = (text: string): boolean => NAME.test(text);

function matching(pattern: RegExp, hint: string, length: number, expected: string): ValueType<string> {
  return type.scalar({
    hint,
    length,
    expected,
    read({ text }) {
      const upper = text.toUpperCase();
      return upper.length <= length && pattern.test(upper) ? upper : undefined;
    },
  });
}

export const dataSetName = matching(
  DATA_SET,
  'Data set name',
  LONGEST_DATA_SET_NAME,
  'a whole data set name such as PAY.JUNE.DATA, with no member: parts of up to 8 characters, 44 in all',
);
export const memberPattern = matching(
  /^[A-Z$#@][A-Z0-9$#@]{0,6}[A-Z0-9$#@*]?$/,
  'Name, generic*',
  8,
  'a member name of up to 8 letters, digits, $, # or @, or the start of one followed by *',
);
export const unitName = matching(/^[A-Z0-9$#@][A-Z0-9$#@-]*$/, 'Name', 8, 'a unit such as SYSDA or 3390');
export const volumeSerial = matching(/^[A-Z0-9$#@]+$/, 'Serial', 6, 'a volume serial of up to 6 letters and digits');
export const jobClass = matching(/^[A-Z0-9]$/, 'A-Z, 0-9', 1, 'one letter or digit');
export const account = matching(
  /^[A-Z0-9$#@][A-Z0-9$#@,.-]*$/,
  'Text',
  40,
  'up to 40 letters, digits, full stops and hyphens, with commas between the fields',
);
