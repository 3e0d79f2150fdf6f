import { command } from '../../cl/command.js';
import { given, orSame, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, Failure } from '../../core/messages.js';
import { Queues } from '../../spool/queues.js';
import { authorizePairing } from '../authority.js';
import { queueOfPrinter } from '../printers.js';
import type { WriterChange } from '../writer-store.js';
import { Writers } from '../writers.js';
import { FILESEP, FORMTYPE_HELP, formMessages, formTypeOfWriter, namedWriter, SEPDRAWER, WTR } from './params.js';

const unlessSame = <Value>(value: Value | '*SAME' | undefined): Value | undefined =>
  value === '*SAME' ? undefined : value;

export const CHGWTR = command({
  name: 'CHGWTR',
  title: 'Change Writer',
  help: "Changes a started writer's queue, form type or separators.",
  params: {
    WTR,
    OUTQ: orSame(
      param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*DEV'), {
        prompt: 'Output queue',
        help: "The queue to print from. *DEV is the printer's own. For another, you must be allowed to read its files.",
      }),
    ),
    FORMTYPE: param(
      type.elements({
        form: { type: type.orSpecial(formTypeOfWriter, '*SAME'), prompt: 'Form type', default: '*SAME' },
        messages: { type: type.orSpecial(formMessages, '*SAME'), prompt: 'Message option', default: '*SAME' },
      }),
      { prompt: 'Form type options', help: FORMTYPE_HELP, default: '*SAME *SAME' },
    ),
    FILESEP: orSame(FILESEP),
    SEPDRAWER: orSame(SEPDRAWER),
    OPTION: param(type.choice('*NORDYF', '*FILEEND'), {
      prompt: 'When to change writer',
      help: '*NORDYF waits until it has no more files to print, and *FILEEND only for the file that it has.',
      default: '*NORDYF',
    }),
  },
  positional: 2,

  current({ WTR: name = '' }, { session }) {
    const { queue, formType, formMessages: messages, fileSeparators, separatorDrawer } = namedWriter(name, session);
    return { OUTQ: queue, FORMTYPE: { form: formType, messages }, FILESEP: fileSeparators, SEPDRAWER: separatorDrawer };
  },

  run(args, { site, session, say }) {
    const writers = site.use(Writers);
    const writer = namedWriter(args.WTR, session);
    const { name, device, pending } = writer;
    const asked = { fileSeparators: args.FILESEP, separatorDrawer: args.SEPDRAWER };
    const forms = { formType: unlessSame(args.FORMTYPE.form), formMessages: unlessSame(args.FORMTYPE.messages) };
    const change: WriterChange = { ...pending?.change, ...given({ ...asked, ...forms }) };
    if (device === null && Object.keys(given({ ...asked, queue: args.OUTQ })).length > 0) {
      throw new Failure('GBR2644', `Only the form type of remote writer ${name} can change.`, {
        cause: 'It has no printer, and its queue decides where it sends.',
        remedy: 'End it, and start a writer for the other queue.',
      });
    }
    if (args.OUTQ && device !== null) {
      const queue = site.use(Queues).require(args.OUTQ === '*DEV' ? queueOfPrinter(device) : args.OUTQ, session);
      change.chosenBy = authorizePairing(session, queue, device) ?? '';
      change.queue = { library: queue.library, name: queue.name };
      writers.requireRoom(writer, queue);
    }
    const isDue = writers.changeWhenDue(name, { when: args.OPTION, change });
    const later = writer.heldBy
      ? 'once it is released'
      : args.OPTION === '*FILEEND'
        ? 'after this file'
        : 'when no file is left';
    say(completion('GBR2645', `Writer ${name} ${isDue ? 'changed' : `will change ${later}`}.`));
  },
});
