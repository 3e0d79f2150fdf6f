import type { Subject } from '../../cl/subject.js';
import { CVTOUTQ, CVTSPLF } from './convert.js';
import { DELOUTQ, DELSPLF } from './delete.js';
import { DUPOUTQ, DUPSPLF } from './duplicate.js';
import { MOVOUTQ, MOVSPLF } from './move.js';
import { DSPSOQRPT, QSOQPRINT } from './report.js';
import { Runs } from './run.js';
import { WRKSOQRUN } from './run-list.js';
import { soqSchema } from './schema.js';

export const soq: Subject = {
  schemas: [soqSchema],
  commands: [DUPOUTQ, DUPSPLF, MOVOUTQ, MOVSPLF, DELOUTQ, DELSPLF, CVTOUTQ, CVTSPLF, WRKSOQRUN, DSPSOQRPT],
  systemValues: [QSOQPRINT],
  recover: (site) => site.use(Runs).recover(),
};
