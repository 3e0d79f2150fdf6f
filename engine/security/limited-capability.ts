import type { Wrapper } from '../cl/commands.js';
import { Failure } from '../core/messages.js';
import { identityOf } from './authority.js';

/** @compat The commands that IBM i ships with ALWLMTUSR(*YES), and the one that changes a password. */
const OPEN_COMMANDS = ['SIGNOFF', 'DSPMSG', 'WRKMSG', 'SNDMSG', 'DSPJOB', 'DSPJOBLOG', 'CHGPWD'];

/** Keeps a user who has LMTCPB(*YES) to what menus and lists offer. Off the green screen, nothing is offered. */
export const checkCapability: Wrapper = ({ command, context }, proceed) => {
  const { session, isTyped = !session.caller.isInteractive } = context;
  if (!isTyped || OPEN_COMMANDS.includes(command.name) || !identityOf(session).isLimited) return proceed();
  throw new Failure('CPD0175', `Command ${command.name} not allowed for a user with limited capability.`, {
    cause: `${session.user} has LMTCPB(*YES), and can type only ${OPEN_COMMANDS.join(', ')}.`,
    remedy: 'Use the options of the menus and lists.',
  });
};
