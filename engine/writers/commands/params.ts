import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { didYouMean } from '../../core/names.js';
import { requireControl } from '../../spool/output-queues.js';
import { Queues } from '../../spool/queues.js';
import { type WriterRecord, WriterStore } from '../writer-store.js';

export const WTR = param(type.name({ of: '*DEVD' }), { prompt: 'Writer', help: 'The writer.', required: true });

export const formTypeOfWriter = type.orSpecial(type.text(10), '*ALL', '*STD', '*FORMS');
export const formMessages = type.choice('*INQMSG', '*MSG', '*NOMSG', '*INFOMSG');
export const FORMTYPE_HELP =
  '*ALL takes every file in turn, *FORMS takes those for the loaded form first, and a name takes only those. ' +
  '*INQMSG asks for a change of forms, *INFOMSG says when no file is left, *MSG does both and *NOMSG neither.';

export const FILESEP = param(type.orSpecial(type.integer(0, 9), '*FILE'), {
  prompt: 'File separators',
  help: "How many separator pages print before each copy. *FILE is each file's own number. A folder gets none.",
  default: '*FILE',
});

export const SEPDRAWER = param(type.orSpecial(type.integer(1, 255), '*DEVD', '*FILE'), {
  prompt: 'Drawer for separators',
  help: "The tray for separator pages. *DEVD is the printer's choice, and *FILE the file's own tray.",
  default: '*DEVD',
});

export function stopOption<const Default extends string>(prompt: string, usual: Default) {
  return param(type.choice('*CNTRLD', '*IMMED', '*PAGEEND'), {
    prompt,
    help:
      '*CNTRLD finishes the copy that is printing. *PAGEEND sends no further page, and keeps the place. *IMMED ' +
      'stops at once, and keeps the place that the printer has confirmed.',
    default: usual,
  });
}

export const LATER = {
  '*CNTRLD': 'after this copy',
  '*PAGEEND': 'at the end of a page',
  '*IMMED': 'when Greenbar runs',
};

/** The started writers that a command names, once the user is known to control their queues. */
export function namedWriters(name: string, session: Session): WriterRecord[] {
  const { site } = session;
  const all = site.use(WriterStore).all();
  const records = all.filter((record) => name === '*ALL' || record.name === name);
  if (records.length === 0) {
    const names = all.map((record) => record.name);
    const text = name === '*ALL' ? 'No writer is started.' : `Writer ${name} is not started.${didYouMean(name, names)}`;
    throw new Failure('CPF3313', text, {
      cause: 'It has ended, or has another name.',
      remedy: 'WRKWTR lists the writers.',
      keyword: 'WTR',
    });
  }
  for (const { queue } of records) requireControl(session, site.use(Queues).require(queue));
  return records;
}

export function namedWriter(name: string, session: Session): WriterRecord {
  return namedWriters(name, session)[0] as WriterRecord;
}
