import type { Wrapper } from '../cl/commands.js';
import { asFailure } from '../core/explain.js';
import type { Message } from '../core/messages.js';
import { loggedText } from '../security/audit/commands-wrapper.js';
import { CurrentJob } from './current-job.js';

/** Stands around every command: it logs the command and its messages, and heeds HLDJOB and ENDJOB. */
export const runInJob: Wrapper = async (invocation, proceed) => {
  const { command, context } = invocation;
  const job = context.session.use(CurrentJob);
  const signal = job.signalWith(context.signal);
  const say = (message: Message): void => {
    job.log(message);
    context.say(message);
  };
  job.log({ kind: 'request', id: '', text: loggedText(invocation) });
  const outer = job.activity;
  try {
    await job.untilReleased(signal);
    job.activity = command.name;
    return await proceed({ ...context, signal, say });
  } catch (error) {
    const failure = asFailure(error);
    job.log(failure.escape);
    throw failure;
  } finally {
    job.activity = outer;
  }
};
