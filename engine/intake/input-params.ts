// What a raw port or a watched folder says of its files, which carry no attributes of their own.
import { type Args, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import type { Site } from '../core/site.js';
import { FORMTYPE, OUTQ, USRDTA } from '../spool/attribute-params.js';
import { Queues } from '../spool/queues.js';
import { hintsOf, READING_PARAMS } from '../spool/reading-params.js';
import type { NewFile } from '../spool/spool.js';
import { checkHints } from '../streams/formats.js';

export const INPUT_PARAMS = {
  OUTQ: { ...OUTQ, help: 'The queue that its files go to.' },
  USER: param(type.userName, {
    prompt: 'Owner of the files',
    help: 'Who owns the spooled files. A file that a user put in a watched folder by SFTP stays theirs.',
    default: 'QUSER',
  }),
  FORMTYPE: { ...FORMTYPE, additional: true },
  USRDTA: { ...USRDTA, additional: true },
  ...READING_PARAMS,
};

type Input = Args<typeof INPUT_PARAMS>;

export { hintsOf };

export function attributesOf(input: Input): Omit<NewFile, 'name'> {
  return { queue: input.OUTQ, owner: input.USER, formType: input.FORMTYPE, userData: input.USRDTA };
}

export function checkInput(input: Input, site: Site): void {
  site.use(Queues).require(input.OUTQ);
  checkHints(hintsOf(input));
}
