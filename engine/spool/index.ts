import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { Encryption } from '../core/encryption/encryption.js';
import { dataQueues } from '../jobs/data-queues.js';
import { Jobs } from '../jobs/jobs.js';
import { SYSTEM_OWNER } from '../security/authority.js';
import { CHGSPLFA } from './commands/chgsplfa.js';
import { DSPSPLF } from './commands/dspsplf.js';
import { DLTSPLF, HLDSPLF, RLSSPLF } from './commands/hold-release-delete.js';
import { ENDJOB, HLDJOB, RLSJOB } from './commands/job-control.js';
import { CLROUTQ, HLDOUTQ, RLSOUTQ } from './commands/queue-control.js';
import { DLTEXPSPLF, RCLSPLSTG } from './commands/storage.js';
import { DSPJOB, WRKJOB } from './commands/wrkjob.js';
import { WRKOUTQ } from './commands/wrkoutq.js';
import { WRKSPLF } from './commands/wrksplf.js';
import { WRKSPLFA } from './commands/wrksplfa.js';
import { sealedChunks } from './content/chunks.js';
import { QMAXSPLPAG, QMAXSPLSIZ } from './content/limits.js';
import { sealedIndexColumns } from './content/page-index.js';
import { Readings } from './content/readings.js';
import { contentSchema } from './content/schema.js';
import { Deferral } from './deferral.js';
import { Fragments, fragmentsSchema } from './fragments.js';
import { followJob } from './job-files.js';
import { refuseIfNotified, tellDataQueue, tellOwner } from './notifications.js';
import { OpenFiles } from './open-files/open-files.js';
import { outputQueues } from './output-queues.js';
import { CHGVWROPT } from './report/viewer-options.js';
import { spoolSchema } from './schema.js';
import { Spool } from './spool.js';

const FIRST_QUEUES = { QPRINT: 'Default queue', QPRINT2: 'Two-part paper', QPRINTS: 'Special forms' };

export const spool: Subject = {
  schemas: [spoolSchema, contentSchema, fragmentsSchema],
  definitions: [outputQueues],
  commands: [
    WRKSPLF,
    WRKOUTQ,
    WRKSPLFA,
    DSPSPLF,
    CHGVWROPT,
    CHGSPLFA,
    HLDSPLF,
    RLSSPLF,
    DLTSPLF,
    HLDOUTQ,
    RLSOUTQ,
    CLROUTQ,
    ...[WRKJOB, DSPJOB, HLDJOB, RLSJOB, ENDJOB, DLTEXPSPLF, RCLSPLSTG],
  ],
  systemValues: [QMAXSPLSIZ, QMAXSPLPAG],

  connect(site) {
    site.use(Encryption).addColumns(sealedChunks, ...sealedIndexColumns);
    site.use(Jobs).record((job, before, by) => followJob(site, job, before, by));
    for (const tell of [tellDataQueue, tellOwner]) site.use(Spool).record((change) => tell(site, change));
    site.use(Definitions).onDelete(dataQueues, (dataQueue) => refuseIfNotified(site, dataQueue));
  },

  install(site) {
    for (const [name, TEXT] of Object.entries(FIRST_QUEUES)) {
      site.use(Definitions).create(outputQueues, { library: 'QGPL', name }, SYSTEM_OWNER, { TEXT });
    }
  },

  recover(site) {
    site.use(OpenFiles).recover();
    site.use(Readings).recover();
    site.use(Deferral).watch();
  },

  start(site) {
    site.use(Deferral).tick();
    site.use(Fragments).serve();
  },
};
