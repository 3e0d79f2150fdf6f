import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import { quote } from '../../cl/syntax.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';

/** What is scheduled in place of a command that has lost its password. Run without it, a save would be unencrypted. */
export const withoutSecret = (redacted: string): string => `RQSSECRET TEXT(${quote(redacted)})`;

export const RQSSECRET = command({
  name: 'RQSSECRET',
  title: 'Request Secret',
  help: 'Always fails. RTVCFGSRC writes it in place of a scheduled command that holds a password, so that the command never runs without one.',
  params: {
    TEXT: param(type.text(5000, { keepsCase: true }), {
      prompt: 'Command, less its password',
      help: 'The message shows it.',
      required: true,
    }),
  },
  run({ TEXT }) {
    throw new Failure('GBR4070', `A password is needed to run ${TEXT}.`, {
      cause: 'The schedule entry was loaded from a script, which holds no secrets.',
      remedy: 'Give the whole command again, with CHGJOBSCDE CMD.',
    });
  },
});
