import { command } from '../cl/command.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { completion, Failure } from '../core/messages.js';
import { sealPassword, userProfiles } from './profiles.js';
import { SignOn } from './sign-on.js';

export const CHGPWD = command({
  name: 'CHGPWD',
  title: 'Change Password',
  help: 'Changes your own password.',
  params: {
    CURPWD: param(type.secret(), {
      prompt: 'Current password',
      help: 'The password that you have now.',
      required: true,
    }),
    NEWPWD: param(type.secret(), { prompt: 'New password', help: 'Letter case matters.', required: true }),
    VFYPWD: param(type.secret(), {
      prompt: 'New password (to verify)',
      help: 'The new password again.',
      required: true,
    }),
  },
  positional: 0,
  async run({ CURPWD, NEWPWD, VFYPWD }, { site, session, say }) {
    if (!(await site.use(SignOn).acceptsPassword(session.user, CURPWD))) {
      throw new Failure('CPF22E2', 'The current password is not correct.', {
        cause: 'It was mistyped, or the profile has no password.',
        remedy: 'Type it again, or ask a security administrator to set one with CHGUSRPRF.',
        keyword: 'CURPWD',
      });
    }
    if (NEWPWD !== VFYPWD) throw passwordsDiffer();
    site.use(Definitions).change(userProfiles, session.user, { PASSWORD: await sealPassword(NEWPWD) });
    say(completion('GBR0403', 'Password changed.'));
  },
});

export function passwordsDiffer(): Failure {
  return new Failure('GBR0404', 'The two new passwords are not the same.', {
    cause: 'One of them was mistyped.',
    remedy: 'Type both again.',
    keyword: 'VFYPWD',
  });
}
