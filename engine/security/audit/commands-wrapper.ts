import type { Result } from '../../cl/command.js';
import { Commands, type Invocation, type Wrapper } from '../../cl/commands.js';
import type { Session } from '../../cl/session.js';
import { asFailure, explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import type { Message } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { withoutPasswordsInAddresses } from '../../core/text.js';
import { Audit } from './audit.js';

/** Commands that only show something. They are recorded when refused, and in a file's trail when they read one. */
const ONLY_LOOKS = /^(WRK|DSP|EDT|WHY|SLT|GO$|SIGNOFF$)/;

export function originOf({ caller }: Session): string {
  return [caller.via, caller.address].filter(Boolean).join(' ');
}

/** The command without secrets, even those of a command inside it, as SBMJOB has, or of an address. */
export function redactCommand(site: Site, source: string): string {
  return withoutPasswordsInAddresses(site.use(Commands).redact(source));
}

export function loggedText({ text, context }: Invocation): string {
  return redactCommand(context.site, text);
}

function isRefusal({ id, text }: Message): boolean {
  return id === 'CPD0175' || /^(Not authorized|Only the local administrator)/.test(text);
}

function record(invocation: Invocation, action: string, messageId?: string): void {
  const { site, session } = invocation.context;
  if (action !== 'refused' && ONLY_LOOKS.test(invocation.command.name)) return;
  const detail = `${loggedText(invocation)}${messageId ? ` (${messageId})` : ''}`;
  try {
    site.use(Audit).record({ by: session.user, action, detail, origin: originOf(session) });
  } catch (error) {
    // The command has had its outcome, and the user must hear of that one.
    log.error(`Not in the audit log: ${session.user} ${action} ${detail}: ${explain(error).text}`);
  }
}

/** Stands around every command, outside the authority check, and records how it ended. */
export const auditCommands: Wrapper = async (invocation, proceed) => {
  let result: Result;
  try {
    result = await proceed();
  } catch (error) {
    const failure = asFailure(error);
    record(invocation, isRefusal(failure.escape) ? 'refused' : 'failed', failure.escape.id);
    throw failure;
  }
  record(invocation, 'ran');
  return result;
};
