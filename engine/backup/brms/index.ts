import { Recalls } from '../../archive/media/recalls.js';
import { SaveSets } from '../../archive/sets/save-sets.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Subject } from '../../cl/subject.js';
import { Health } from '../../spool/desk/health.js';
import { archivePolicies } from './archive/policies.js';
import { applyRetrievePolicy, DSPRTVBRM, SETRTVBRM } from './archive/retrieve-policy.js';
import { STRARCBRM } from './archive/strarcbrm.js';
import { useDaysSchema } from './archive/use-days.js';
import { backupLists } from './backup-lists.js';
import { WRKCTLGBRM, WRKPCYBRM } from './commands/control-group-list.js';
import { CHGMEDBRM, MOVMEDBRM, RMVMEDBRM, STRMNTBRM } from './commands/media-control.js';
import { DSPMEDBRM, WRKMEDBRM } from './commands/media-list.js';
import { RSTBRM, RSTOBJBRM, WRKOBJBRM } from './commands/object-history.js';
import { SINGLE_SAVES } from './commands/single-saves.js';
import { RSTSPLFBRM, WRKSPLFBRM } from './commands/spooled-file-history.js';
import { STRBKUBRM } from './commands/strbkubrm.js';
import { controlGroups } from './control-groups.js';
import { BackupFailures } from './failures.js';
import { backupHealth } from './health.js';
import { refuseIfBuiltOn } from './media.js';
import { mediaPolicies } from './media-policies.js';
import { STRRCYBRM } from './recovery/strrcybrm.js';

export const brms: Subject = {
  schemas: [useDaysSchema],
  definitions: [mediaPolicies, backupLists, controlGroups, archivePolicies],
  commands: [
    ...[WRKCTLGBRM, WRKPCYBRM, STRBKUBRM, STRRCYBRM, STRARCBRM, SETRTVBRM, DSPRTVBRM],
    ...[WRKMEDBRM, DSPMEDBRM, CHGMEDBRM, MOVMEDBRM, RMVMEDBRM, STRMNTBRM],
    ...[WRKSPLFBRM, RSTSPLFBRM, WRKOBJBRM, RSTOBJBRM, RSTBRM],
    ...SINGLE_SAVES,
  ],
  connect(site) {
    site.use(Definitions).onDelete(controlGroups, ({ name }) => site.use(BackupFailures).clear(name));
    site.use(SaveSets).protect((set) => refuseIfBuiltOn(site, set));
    site.use(Recalls).record((recall) => applyRetrievePolicy(site, recall));
    site.use(Health).add(backupHealth(site));
  },
};
