import { command } from '../../../cl/command.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { explain } from '../../../core/explain.js';
import { log } from '../../../core/log.js';
import { completion, Failure, information } from '../../../core/messages.js';
import { NAME_LENGTH } from '../../../core/names.js';
import type { Site } from '../../../core/site.js';
import { MESSAGE_QUEUE } from '../../../spool/network-params.js';
import { controlsQueue, type OutputQueue, outputQueues, requireControl } from '../../../spool/output-queues.js';
import { Queues } from '../../../spool/queues.js';
import { STRPRTWTR } from '../../commands/strprtwtr.js';
import { type NewWriter, WriterStore } from '../../writer-store.js';
import { Writers } from '../../writers.js';
import { lprWriterKind } from './route.js';

const isRemote = ({ attributes }: OutputQueue): boolean => attributes.RMTSYS !== '*NONE';

/** @compat The first writer has the queue's name, and further ones a digit at its end. */
function freeName(site: Site, { name }: OutputQueue): string {
  for (let number = 0; ; number++) {
    const ending = number === 0 ? '' : String(number);
    const candidate = name.slice(0, NAME_LENGTH - ending.length) + ending;
    if (!site.use(WriterStore).find(candidate)) return candidate;
  }
}

function start(site: Site, queue: OutputQueue, startedBy: string, settings: Partial<NewWriter> = {}): string {
  const { name = freeName(site, queue), messageQueue = queue.attributes.MSGQ } = settings;
  site
    .use(Writers)
    .start({ ...settings, name, messageQueue, kind: lprWriterKind.name, device: null, queue, startedBy });
  return name;
}

const missingFrom = (site: Site, queue: OutputQueue, wanted: number): number =>
  Math.max(0, wanted - site.use(WriterStore).onQueue(queue).length);

export function autostart(site: Site, queue: OutputQueue): void {
  const { AUTOSTRWTR } = queue.attributes;
  if (!isRemote(queue) || AUTOSTRWTR === '*NONE') return;
  try {
    for (let left = missingFrom(site, queue, AUTOSTRWTR); left > 0; left--) start(site, queue, queue.owner);
  } catch (error) {
    log.warn(`The remote writer of ${queue.name} was not started: ${explain(error).text}`);
  }
}

/** @compat IBM i starts them when a remote queue is created or changed. */
export function autostartOnChange(site: Site): void {
  const definitions = site.use(Definitions);
  definitions.changed.listen((changed) => {
    const queue = changed.type === outputQueues.type ? definitions.find(outputQueues, changed) : undefined;
    if (queue) autostart(site, queue);
  });
}

export const STRRMTWTR = command({
  name: 'STRRMTWTR',
  title: 'Start Remote Writer',
  help: 'Starts a writer that sends the files of a remote queue by LPR. For another Greenbar, see STRRMWTR.',
  params: {
    OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*ALL'), {
      prompt: 'Output queue',
      help: 'A queue that has RMTSYS. *ALL is each one that you control and that lacks its writers.',
      required: true,
    }),
    MSGQ: param(type.orSpecial(MESSAGE_QUEUE, '*OUTQ', '*REQUESTER'), {
      prompt: 'Queue for writer messages',
      help: "Where the writer reports and asks. *OUTQ is the queue's choice, and *REQUESTER is you.",
      default: '*OUTQ',
    }),
    FORMTYPE: {
      ...STRPRTWTR.params.FORMTYPE,
      help: 'A name takes only the files of that form type. *INFOMSG and *MSG say when none is left. Nobody is asked to change forms.',
      default: '*ALL *NOMSG',
    },
    WTR: param(type.orSpecial(type.name(), '*OUTQ'), {
      prompt: 'Writer',
      help: "The writer's name. *OUTQ is the queue's, with a digit if that is taken.",
      default: '*OUTQ',
      additional: true,
    }),
    AUTOEND: STRPRTWTR.params.AUTOEND,
  },

  run({ OUTQ, MSGQ, FORMTYPE, WTR, AUTOEND }, { site, session, say }) {
    const settings: Partial<NewWriter> = {
      name: WTR === '*OUTQ' ? undefined : WTR,
      messageQueue: MSGQ === '*OUTQ' ? undefined : MSGQ === '*REQUESTER' ? session.user : MSGQ,
      formType: FORMTYPE.form,
      formMessages: FORMTYPE.messages,
      autoEnd: AUTOEND.ends ? AUTOEND.when : '*NO',
    };
    const oncePerWriter = (queue: OutputQueue): OutputQueue[] => {
      const { AUTOSTRWTR } = queue.attributes;
      return Array(missingFrom(site, queue, AUTOSTRWTR === '*NONE' ? 1 : AUTOSTRWTR)).fill(queue);
    };
    const queues = site.use(Queues);
    const controlled = (): OutputQueue[] =>
      queues.all().filter((queue) => isRemote(queue) && controlsQueue(session, queue));
    const chosen = OUTQ === '*ALL' ? controlled().flatMap(oncePerWriter) : [queues.require(OUTQ, session)];
    const startOne = (queue: OutputQueue): string => {
      requireControl(session, queue);
      if (isRemote(queue))
        return `Writer ${start(site, queue, session.user, settings)} started for output queue ${queue.name}.`;
      throw new Failure('GBR2950', `Output queue ${queue.name} is not a remote queue.`, {
        cause: 'It has RMTSYS(*NONE).',
        remedy: 'Give it RMTSYS and RMTPRTQ with CHGOUTQ. To send to another Greenbar, use STRRMWTR.',
        keyword: 'OUTQ',
      });
    };
    for (const text of site.db.transaction(() => chosen.map(startOne))) say(completion('GBR2952', text));
    if (chosen.length === 0) say(completion('GBR2953', 'No remote queue that you control lacks a writer.'));
    if (!site.isServing) say(information('GBR2954', 'Nothing is sent until Greenbar is running: use greenbar serve.'));
  },
});
