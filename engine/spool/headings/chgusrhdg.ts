import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion } from '../../core/messages.js';
import { requireSpecial } from '../../security/authority.js';
import { userProfiles } from '../../security/profiles.js';
import { headingSpecifications } from './specifications.js';

const { type: valueType, prompt, help } = userProfiles.attributes.HDGSPC;

export const CHGUSRHDG = command({
  name: 'CHGUSRHDG',
  title: 'Change User Headings',
  help: "Chooses the heading specification for a user's or a group's lists of spooled files.",
  params: {
    HDGSPC: param(valueType, { prompt, help, required: true }),
    USRPRF: param(type.orSpecial(type.userName, '*CURRENT'), {
      prompt: 'User profile',
      help: "Another user's, or a group's, needs *SECADM.",
      default: '*CURRENT',
    }),
  },
  positional: 2,
  run({ HDGSPC, USRPRF }, { site, session, say }) {
    const definitions = site.use(Definitions);
    const user = USRPRF === '*CURRENT' ? session.user : USRPRF;
    if (user !== session.user) requireSpecial(session, "choose another user's headings", '*SECADM');
    if (!HDGSPC.startsWith('*')) definitions.require(headingSpecifications, HDGSPC);
    definitions.change(userProfiles, user, { HDGSPC });
    say(completion('GBR2554', `The lists of ${user} now use heading specification ${HDGSPC}.`));
  },
});
