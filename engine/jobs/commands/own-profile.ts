import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { allOrSame, given, param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import * as type from '../../cl/types.js';
import { DetailsView } from '../../cl/views/details.js';
import { completion } from '../../core/messages.js';
import { requireSpecial } from '../../security/authority.js';
import { PROFILE_DEFAULTS } from '../../security/profile-defaults.js';
import { userProfiles } from '../../security/profiles.js';
import { profileDefaults } from '../job-attributes.js';
import { jobDescriptions } from '../job-descriptions.js';
import { requireLibraries } from '../system-values.js';

const { OUTQ, PRTDEV, USROPT, JOBD, CURLIB, USRPRTI } = PROFILE_DEFAULTS;
const shown = { additional: false };

export const CHGPRF = command({
  name: 'CHGPRF',
  title: 'Change Profile',
  help: 'Changes where your own output goes, from your next sign-on, and whether you are told when it has printed.',
  params: allOrSame({
    USROPT: { ...USROPT, ...shown },
    OUTQ: { ...OUTQ, ...shown },
    PRTDEV: { ...PRTDEV, ...shown },
    JOBD,
    CURLIB,
  }),
  positional: 0,
  current: (_, { site, session }) => profileDefaults(site, session.user),
  run(args, { site, session, say }) {
    const definitions = site.use(Definitions);
    if (args.JOBD) definitions.require(jobDescriptions, args.JOBD);
    if (args.CURLIB && args.CURLIB !== '*CRTDFT') requireLibraries([args.CURLIB], site);
    definitions.change(userProfiles, session.user, given(args));
    say(completion('GBR2460', `User profile ${session.user} changed.`));
  },
});

const USER = param(type.orSpecial(type.userName, '*CURRENT'), {
  prompt: 'User profile',
  help: "Another user's needs *SECADM.",
  default: '*CURRENT',
});

function namedUser(name: string, session: Session): string {
  const user = name === '*CURRENT' ? session.user : name;
  if (user !== session.user) requireSpecial(session, "work with another user's print information", '*SECADM');
  return session.site.use(Definitions).require(userProfiles, user).name;
}

export const CHGUSRPRTI = command({
  name: 'CHGUSRPRTI',
  title: 'Change User Print Information',
  help: "Sets the text that is kept with each of a user's new spooled files. Files that exist keep what they have.",
  params: { USER, ...allOrSame({ TEXT: { ...USRPRTI, ...shown } }) },
  positional: 2,
  current: ({ USER: name = '*CURRENT' }, { site, session }) => ({
    TEXT: profileDefaults(site, namedUser(name, session)).USRPRTI,
  }),
  run({ USER: name, TEXT }, { site, session, say }) {
    const user = namedUser(name, session);
    site.use(Definitions).change(userProfiles, user, given({ USRPRTI: TEXT }));
    say(completion('GBR2461', `User print information of ${user} changed.`));
  },
});

export const DSPUSRPRTI = command({
  name: 'DSPUSRPRTI',
  title: 'Display User Print Information',
  help: "Shows the text that is kept with each of a user's new spooled files.",
  params: { USER },
  run({ USER: name }, { site, session }) {
    const user = namedUser(name, session);
    const read: DetailsView['read'] = () => {
      const text = profileDefaults(site, user).USRPRTI;
      const facts = [
        { label: USER.prompt, value: user },
        { label: USRPRTI.prompt, value: text, help: USRPRTI.help },
      ];
      return { facts, row: { user, text } };
    };
    return new DetailsView('Display User Print Information', read, `CHGUSRPRTI USER(${user})`);
  },
});
