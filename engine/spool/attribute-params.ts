// The attributes of a spooled file as parameters, for every command that sets or changes them.
import { param, textOrBlank } from '../cl/param.js';
import * as type from '../cl/types.js';

export const OUTQ = param(type.qualifiedName({ of: '*OUTQ' }), {
  prompt: 'Output queue',
  help: 'The queue that the file waits on. Moving a file to the queue of a printer prints it there.',
  required: true,
});

export const FORMTYPE = param(type.orSpecial(type.text(10), '*STD'), {
  prompt: 'Form type',
  help: 'The kind of paper that the file is meant for, such as INVOICE.',
  default: '*STD',
});

export const COPIES = param(type.integer(1, 255), {
  prompt: 'Copies',
  help: 'How many copies are still to print.',
  default: '1',
});

export const SAVE = param(type.yesOrNo, {
  prompt: 'Save file',
  help: 'With *YES the file stays on its queue after printing, with the status SAV.',
  default: '*NO',
});

export const OUTPTY = param(type.integer(1, 9), {
  prompt: 'Output priority',
  help: '1 prints first and 9 last.',
  default: '5',
});

export const USRDTA = param(textOrBlank(10), {
  prompt: 'User data',
  help: 'A tag of your own, which lists show.',
  default: '*BLANK',
});

export const PAGERANGE = param(
  type.elements({
    first: { type: type.integer(1, 2 ** 31), prompt: 'Starting page', default: '1' },
    last: { type: type.orSpecial(type.integer(1, 2 ** 31), '*END'), prompt: 'Ending page', default: '*END' },
  }),
  { prompt: 'Page range to print', help: 'The first and the last page to print.', default: '1 *END' },
);
