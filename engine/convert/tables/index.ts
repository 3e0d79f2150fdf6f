import type { Subject } from '../../cl/subject.js';
import { QMF2EXCEL } from '../qmf/qmf2excel.js';
import { RULE_COMMANDS } from '../rules/commands.js';
import { EDTRULGRP } from '../rules/edtrulgrp.js';
import { rulesGroups } from '../rules/groups.js';
import { WRKRUL } from '../rules/wrkrul.js';
import { CVTSPLXLS } from './cvtsplxls.js';
import { DSPSPLTBL } from './dspspltbl.js';
import { QDATFMT } from './params.js';

export const tables: Subject = {
  definitions: [rulesGroups],
  systemValues: [QDATFMT],
  commands: [CVTSPLXLS, DSPSPLTBL, EDTRULGRP, WRKRUL, ...RULE_COMMANDS, QMF2EXCEL],
};
