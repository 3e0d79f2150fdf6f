import type { Subject } from '../../cl/subject.js';
import { CVTOUTQ, CVTSPLF } from './convert.js';
import { DELOUTQ, DELSPLF } from './delete.js';
import { QSOQDEV } from './devices.js';
import { DUPOUTQ, DUPSPLF } from './duplicate.js';
import { ficheMasters } from './fiche-masters.js';
import { WRKSOQH } from './history.js';
import { MOVOUTQ, MOVSPLF } from './move.js';
import { PURGESOQOH } from './purge.js';
import { DSPSOQRPT, QSOQPRINT } from './report.js';
import { RSTOUTQ } from './restore.js';
import { Runs } from './run.js';
import { WRKSOQRUN } from './run-list.js';
import { SAVOUTQ, SAVSPLF } from './save.js';
import { DSPSOQNDX } from './save-index.js';
import { QSOQCOLD } from './save-params.js';
import { soqSchema } from './schema.js';

export const soq: Subject = {
  schemas: [soqSchema],
  definitions: [ficheMasters],
  commands: [
    ...[SAVOUTQ, SAVSPLF, RSTOUTQ, DUPOUTQ, DUPSPLF, MOVOUTQ, MOVSPLF, DELOUTQ, DELSPLF, CVTOUTQ, CVTSPLF],
    ...[WRKSOQH, DSPSOQNDX, WRKSOQRUN, DSPSOQRPT, PURGESOQOH],
  ],
  systemValues: [QSOQDEV, QSOQCOLD, QSOQPRINT],
  recover: (site) => site.use(Runs).recover(),
};
