import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, Failure, information } from '../../core/messages.js';
import { didYouMean } from '../../core/names.js';
import { mayUseFilesOn } from '../../spool/authority.js';
import { requireControl } from '../../spool/output-queues.js';
import { Queues } from '../../spool/queues.js';
import { printers, queueOfPrinter } from '../printers.js';
import { WriterStore } from '../writer-store.js';
import { Writers } from '../writers.js';

export const STRPRTWTR = command({
  name: 'STRPRTWTR',
  title: 'Start Printer Writer',
  help: 'Starts a writer, which prints the ready files of an output queue on a printer. It stays started through a restart.',
  params: {
    DEV: param(type.orSpecial(type.name({ of: '*DEVD' }), '*ALL'), {
      prompt: 'Printer',
      help: 'The printer, or *ALL for every printer that has no writer.',
      required: true,
    }),
    OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*DEV'), {
      prompt: 'Output queue',
      help: "The queue to print from. *DEV is the printer's own.",
      default: '*DEV',
    }),
    WTR: param(type.orSpecial(type.name(), '*DEV'), {
      prompt: 'Writer',
      help: "The writer's name. *DEV is the printer's.",
      default: '*DEV',
      additional: true,
    }),
  },
  positional: 2,
  run({ DEV, OUTQ, WTR }, { site, session, say }) {
    const definitions = site.use(Definitions);
    const idle = (): { name: string }[] =>
      definitions.list(printers).filter(({ name }) => !site.use(WriterStore).onDevice(name));
    const devices = DEV === '*ALL' ? idle() : [definitions.require(printers, DEV)];
    const started = site.db.transaction(() =>
      devices.map(({ name: device }) => {
        const queue = site.use(Queues).require(OUTQ === '*DEV' ? queueOfPrinter(device) : OUTQ, session);
        requireControl(session, queue);
        if (OUTQ !== '*DEV' && !mayUseFilesOn(session, queue, 'read')) {
          throw new Failure('CPF2207', `Not authorized to print output queue ${queue.name} on ${device}.`, {
            cause: 'Choosing the printer would let you read files that the queue keeps from you.',
            remedy: 'Ask a user with *SPLCTL.',
          });
        }
        const writer = { name: WTR === '*DEV' ? device : WTR, device, queue, startedBy: session.user };
        site.use(Writers).start(writer);
        return writer;
      }),
    );
    for (const { name, queue } of started)
      say(completion('GBR0920', `Writer ${name} started for output queue ${queue.name}.`));
    if (started.length === 0) say(completion('GBR0921', 'Every printer has a writer already.'));
    if (!site.isServing)
      say(information('GBR0922', 'Nothing prints until Greenbar is running: start it with greenbar serve.'));
  },
});

export const ENDWTR = command({
  name: 'ENDWTR',
  title: 'End Writer',
  help: 'Ends a writer. The files on its queue wait.',
  params: {
    WTR: param(type.orSpecial(type.name({ of: '*DEVD' }), '*ALL'), {
      prompt: 'Writer',
      help: 'The writer, or *ALL.',
      required: true,
    }),
    OPTION: param(type.choice('*CNTRLD', '*IMMED'), {
      prompt: 'When to end writer',
      help: '*CNTRLD finishes the copy that is printing. *IMMED stops at once, and puts the file back on the queue.',
      default: '*CNTRLD',
    }),
  },
  positional: 2,
  async run({ WTR, OPTION }, { site, session, say }) {
    const all = site.use(WriterStore).all();
    const records = all.filter(({ name }) => WTR === '*ALL' || name === WTR);
    if (records.length === 0) {
      const suggestion = didYouMean(
        WTR,
        all.map(({ name }) => name),
      );
      throw new Failure(
        'CPF3313',
        WTR === '*ALL' ? 'No writer is started.' : `Writer ${WTR} is not started.${suggestion}`,
        {
          cause: 'It has ended, or has another name.',
          remedy: 'WRKWTR lists the writers.',
          keyword: 'WTR',
        },
      );
    }
    for (const { queue } of records) requireControl(session, site.use(Queues).require(queue));
    for (const record of records) {
      const hasEnded = await site.use(Writers).end(record, OPTION === '*IMMED');
      say(completion('GBR0923', `Writer ${record.name} ${hasEnded ? 'ended' : 'will end after this copy'}.`));
    }
  },
});
