import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { noEffect } from '../../cl/no-effect.js';
import { param } from '../../cl/param.js';
import { SystemValues } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { completion, Failure, information } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { OPERATOR_QUEUE } from '../../jobs/message-queues.js';
import { QPRTDEV } from '../../jobs/system-values.js';
import { Queues } from '../../spool/queues.js';
import { authorizePairing } from '../authority.js';
import { MESSAGE_QUEUE } from '../printers/attributes.js';
import { type Printer, printers, queueOfPrinter } from '../printers.js';
import { printerWriter } from '../printing/printer-route.js';
import { type NewWriter, WriterStore } from '../writer-store.js';
import { Writers } from '../writers.js';
import { FILESEP, FORMTYPE_HELP, formMessages, formTypeOfWriter, SEPDRAWER } from './params.js';

/** A printer's writer, when nothing else is asked for. */
export function usualWriter({ name, attributes: { MSGQ } }: Printer, startedBy: string): NewWriter {
  const messageQueue = MSGQ.startsWith('*') ? OPERATOR_QUEUE : MSGQ;
  return { name, kind: printerWriter.name, device: name, queue: queueOfPrinter(name), startedBy, messageQueue };
}

function printersFor(site: Site, device: string): Printer[] {
  const definitions = site.use(Definitions);
  if (device === '*ALL') return definitions.list(printers).filter(({ name }) => !site.use(WriterStore).onDevice(name));
  return [definitions.require(printers, device === '*SYSVAL' ? site.use(SystemValues).get(QPRTDEV) : device)];
}

export const STRPRTWTR = command({
  name: 'STRPRTWTR',
  title: 'Start Printer Writer',
  help: 'Starts a writer, which prints the ready files of an output queue on a printer. It stays started through a restart.',
  params: {
    DEV: param(type.orSpecial(type.name({ of: '*DEVD' }), '*ALL', '*SYSVAL'), {
      prompt: 'Printer',
      help: 'The printer. *ALL is every printer that has no writer, and *SYSVAL the default printer.',
      required: true,
    }),
    OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*DEV'), {
      prompt: 'Output queue',
      help: "The queue to print from. *DEV is the printer's own. For another, you must be allowed to read its files.",
      default: '*DEV',
    }),
    MSGQ: param(type.orSpecial(MESSAGE_QUEUE, '*DEVD', '*REQUESTER'), {
      prompt: 'Queue for writer messages',
      help: "Where the writer reports and asks. *DEVD is the printer's choice, and *REQUESTER is you.",
      default: '*DEVD',
    }),
    FORMTYPE: param(
      type.elements({
        form: { type: formTypeOfWriter, prompt: 'Form type', default: '*ALL' },
        messages: { type: formMessages, prompt: 'Message option', default: '*INQMSG' },
      }),
      { prompt: 'Form type options', help: FORMTYPE_HELP, default: '*ALL *INQMSG' },
    ),
    FILESEP,
    SEPDRAWER,
    WTR: param(type.orSpecial(type.name(), '*DEV'), {
      prompt: 'Writer',
      help: "The writer's name. *DEV is the printer's.",
      default: '*DEV',
      additional: true,
    }),
    AUTOEND: param(
      type.elements({
        ends: { type: type.yesOrNo, prompt: 'Automatically end writer', default: '*NO' },
        when: { type: type.choice('*NORDYF', '*FILEEND'), prompt: 'If yes, when to end', default: '*NORDYF' },
      }),
      {
        prompt: 'Auto-end options',
        help: 'With *YES the writer ends when no file is ready or, with *FILEEND, after one file.',
        default: '*NO *NORDYF',
        additional: true,
      },
    ),
    ALIGN: param(type.choice('*FILE', '*WTR', '*FIRST'), {
      prompt: 'Align page',
      help:
        'When the operator checks that the forms line up: for a file with ALIGN(*YES), for the first file only, or ' +
        'with *WTR also after other forms, another page length or a file that broke off. A folder never asks.',
      default: '*FILE',
      additional: true,
    }),
    ALWDRTPRT: noEffect('Allow direct print', 'output with SPOOL(*NO) is spooled too, so the writer prints it'),
  },
  positional: 2,

  run(args, { site, session, say }) {
    const { DEV, OUTQ, WTR, MSGQ, FORMTYPE, AUTOEND } = args;
    if (DEV === '*ALL' && WTR !== '*DEV') {
      throw new Failure('GBR2640', 'Several writers cannot share a name.', {
        cause: 'DEV(*ALL) starts a writer for each printer.',
        remedy: 'Leave out WTR, or name one printer.',
        keyword: 'WTR',
      });
    }
    const writerFor = (printer: Printer): NewWriter => {
      const usual = usualWriter(printer, session.user);
      const queue = site.use(Queues).require(OUTQ === '*DEV' ? usual.queue : OUTQ, session);
      return {
        ...usual,
        name: WTR === '*DEV' ? usual.name : WTR,
        queue,
        chosenBy: authorizePairing(session, queue, printer.name),
        messageQueue: { '*DEVD': usual.messageQueue, '*REQUESTER': session.user }[MSGQ] ?? MSGQ,
        formType: FORMTYPE.form,
        formMessages: FORMTYPE.messages,
        fileSeparators: args.FILESEP,
        separatorDrawer: args.SEPDRAWER,
        align: args.ALIGN,
        autoEnd: AUTOEND.ends ? AUTOEND.when : '*NO',
      };
    };
    const started = printersFor(site, DEV).map(writerFor);
    site.db.transaction(() => {
      for (const writer of started) site.use(Writers).start(writer);
    });
    for (const { name, queue } of started)
      say(completion('GBR2641', `Writer ${name} started for output queue ${queue.name}.`));
    if (started.length === 0) say(completion('GBR2642', 'Every printer has a writer already.'));
    if (!site.isServing)
      say(information('GBR2643', 'Nothing prints until Greenbar is running: start it with greenbar serve.'));
  },
});
