import { Commands } from '../cl/commands.js';
import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { volumes } from '../files/volumes/definition.js';
import { refuseWhileNamed } from '../security/ownership.js';
import { BROWSING_COMMANDS } from './commands/browse.js';
import { RESTORE_COMMANDS } from './commands/restores.js';
import { CLRSAVF, CRTSAVF } from './commands/save-files.js';
import { SAVE_COMMANDS } from './commands/saves.js';
import { PKUNZIP } from './ipsra/pkunzip.js';
import { PKZIP } from './ipsra/pkzip.js';
import { refuseOnceReplaced } from './restore/site.js';
import { backupSpecs, remoteSystemSpecs } from './specs.js';
import { BRBSETUP } from './tailoring.js';

export const backup: Subject = {
  definitions: [remoteSystemSpecs, backupSpecs],
  commands: [...SAVE_COMMANDS, ...RESTORE_COMMANDS, ...BROWSING_COMMANDS, CRTSAVF, CLRSAVF, PKZIP, PKUNZIP, BRBSETUP],

  connect(site) {
    site.use(Commands).wrap(refuseOnceReplaced, 'outermost');
    site.use(Definitions).onDelete(volumes, (volume) => refuseWhileNamed(site, volumes.type, volume));
  },
};
