import { Commands } from '../cl/commands.js';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { auditSchema } from './audit/audit.js';
import { checkAuthority, SECURITY_OFFICER, SYSTEM_OWNER } from './authority.js';
import { CHGPWD } from './chgpwd.js';
import { libraries, SYSTEM_LIBRARIES } from './libraries.js';
import { userProfiles } from './profiles.js';

export const security: Subject = {
  schemas: [
    { name: 'security', migrations: ['-- Profiles and libraries are definitions, and need no tables.'] },
    auditSchema,
  ],
  definitions: [userProfiles, libraries],
  commands: [CHGPWD],

  connect(site) {
    site.use(Commands).wrap(checkAuthority);
  },

  install(site) {
    const definitions = site.use(Definitions);
    for (const [name, TEXT] of Object.entries(SYSTEM_LIBRARIES))
      definitions.create(libraries, name, SYSTEM_OWNER, { TEXT });
    definitions.create(userProfiles, SECURITY_OFFICER, SYSTEM_OWNER, { USRCLS: '*SECOFR', TEXT: 'Security officer' });
  },
};
