// What a raw port or a watched folder says of its files, which carry no attributes of their own.
import { type Args, param } from '../cl/param.js';
import * as type from '../cl/types.js';
import type { Site } from '../core/site.js';
import { FORMTYPE, OUTQ, USRDTA } from '../spool/attribute-params.js';
import { Queues } from '../spool/queues.js';
import type { NewFile } from '../spool/spool.js';
import type { Hints } from '../streams/format.js';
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
  FROMFMT: param(type.choice('*AUTO', '*TEXT', '*FCFC', '*PRTCTL', '*SCS', '*AFP', '*HTML', '*RAW'), {
    prompt: 'Format of the data',
    help: 'How to read the files. *AUTO finds out from each.',
    default: '*AUTO',
    additional: true,
  }),
  CCSID: param(type.orSpecial(type.integer(1, 65_535), '*AUTO'), {
    prompt: 'Coded character set',
    help: 'The code page of the files, such as 273 or 1208.',
    default: '*AUTO',
    additional: true,
  }),
  RCDLEN: param(type.orSpecial(type.integer(1, 32_767), '*AUTO'), {
    prompt: 'Record length',
    help: 'For fixed-length records that have no line ends.',
    default: '*AUTO',
    additional: true,
  }),
};

type Input = Args<typeof INPUT_PARAMS>;

export function hintsOf({ FROMFMT, CCSID, RCDLEN }: Input): Hints {
  return {
    format: FROMFMT.slice(1).toLowerCase(),
    ccsid: CCSID === '*AUTO' ? undefined : CCSID,
    recordLength: RCDLEN === '*AUTO' ? undefined : RCDLEN,
  };
}

export function attributesOf(input: Input): Omit<NewFile, 'name'> {
  return { queue: input.OUTQ, owner: input.USER, formType: input.FORMTYPE, userData: input.USRDTA };
}

export function checkInput(input: Input, site: Site): void {
  site.use(Queues).require(input.OUTQ);
  checkHints(hintsOf(input));
}
