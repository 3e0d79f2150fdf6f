import { Commands } from '../cl/commands.js';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { auditSchema, QAUDDAYS } from './audit/audit.js';
import { auditCommands } from './audit/commands-wrapper.js';
import { DSPAUDLOG } from './audit/dspaudlog.js';
import { checkAuthority, HELP_DESK, NETWORK_SENDER, SECURITY_OFFICER, SYSTEM_OWNER } from './authority.js';
import { CHGPWD } from './chgpwd.js';
import { QINACTITV } from './inactivity.js';
import { libraries, SYSTEM_LIBRARIES } from './libraries.js';
import { checkCapability } from './limited-capability.js';
import { DSPOBJAUT, EDTOBJAUT } from './objects/authority-list.js';
import { CHGOBJOWN, GRTOBJAUT, RVKOBJAUT } from './objects/grant-revoke.js';
import { grantsSchema } from './objects/grants.js';
import { userProfiles } from './profiles.js';
import { QMAXSIGN } from './wrong-passwords.js';

export const security: Subject = {
  schemas: [
    { name: 'security', migrations: ['-- Profiles and libraries are definitions, and need no tables.'] },
    auditSchema,
    grantsSchema,
  ],
  definitions: [userProfiles, libraries],
  commands: [CHGPWD, GRTOBJAUT, RVKOBJAUT, EDTOBJAUT, DSPOBJAUT, CHGOBJOWN, DSPAUDLOG],
  systemValues: [QAUDDAYS, QMAXSIGN, QINACTITV],

  connect(site) {
    for (const wrapper of [auditCommands, checkCapability, checkAuthority]) site.use(Commands).wrap(wrapper);
  },

  install(site) {
    const definitions = site.use(Definitions);
    for (const [name, TEXT] of Object.entries(SYSTEM_LIBRARIES))
      definitions.create(libraries, name, SYSTEM_OWNER, { TEXT });
    definitions.create(userProfiles, SECURITY_OFFICER, SYSTEM_OWNER, { USRCLS: '*SECOFR', TEXT: 'Security officer' });
    definitions.create(userProfiles, HELP_DESK, SYSTEM_OWNER, { SPCAUT: ['*JOBCTL'], TEXT: 'Help desk group' });
    definitions.create(userProfiles, NETWORK_SENDER, SYSTEM_OWNER, { TEXT: 'LPD and IPP senders' });
  },
};
