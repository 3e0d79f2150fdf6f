import { Commands } from '../../cl/commands.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import type { Subject } from '../../cl/subject.js';
import { explain } from '../../core/explain.js';
import { log } from '../../core/log.js';
import { Audit } from '../../security/audit/audit.js';
import { CHGUSRHDG } from '../headings/chgusrhdg.js';
import { EDTHDGSPC } from '../headings/edthdgspc.js';
import { headingSpecifications } from '../headings/specifications.js';
import { KeptGuards } from '../kept/kept-guards.js';
import { outputQueues } from '../output-queues.js';
import type { GuardedQueue } from '../queue-authority.js';
import { Spool } from '../spool.js';
import { QRPRDAYS, QRPRSIZE } from './bin/limits.js';
import { binPlace } from './bin/place.js';
import { ReprintBin } from './bin/reprint-bin.js';
import { binSchema } from './bin/schema.js';
import { Sweeper } from './bin/sweeper.js';
import { CLRRPRBIN, WRKRPRBIN } from './bin/wrkrprbin.js';
import { spoolCauses } from './causes.js';
import { Diagnosis } from './diagnosis.js';
import { DSPHEALTH, spoolHealth } from './dsphealth.js';
import { DSPSPLTRL } from './dspspltrl.js';
import { Health } from './health.js';
import { Places } from './places.js';
import { queuePlace } from './queue-place.js';
import { waitForRecalls } from './recall-needed.js';
import { RPRSPLF, UNDLTSPLF } from './reprint.js';
import { FNDSPLF } from './search/fndsplf.js';
import { stepsOf, trailReads } from './trail-recorders.js';
import { WHYSPLF } from './whysplf.js';

export const desk: Subject = {
  schemas: [binSchema],
  commands: [FNDSPLF, WHYSPLF, RPRSPLF, UNDLTSPLF, WRKRPRBIN, CLRRPRBIN, DSPSPLTRL, DSPHEALTH, EDTHDGSPC, CHGUSRHDG],
  definitions: [headingSpecifications],
  systemValues: [QRPRDAYS, QRPRSIZE],

  connect(site) {
    site.use(Spool).record((change) => {
      for (const { action, detail } of stepsOf(change))
        site.use(Audit).record({ action, detail, by: change.by, fileId: change.file.id });
      if (change.file.status === 'FIN') site.use(ReprintBin).take(change);
    });
    site.use(Definitions).onDelete(outputQueues, (queue) => site.use(KeptGuards).close(queue as GuardedQueue));
    site.use(Commands).wrap(trailReads);
    site.use(Commands).wrap(waitForRecalls);
    site.use(Places).add(queuePlace(site));
    site.use(Places).add(binPlace(site));
    site.use(Diagnosis).add(spoolCauses);
    site.use(Health).add(spoolHealth(site));
  },

  // A site that is only ever used by one-shot commands has no other time to sweep. A failure must not keep it shut.
  recover: (site) =>
    site
      .use(Sweeper)
      .sweep()
      .catch((error: unknown) => log.error(`Sweeping the reprint bin: ${explain(error).text}`)),

  start: (site) => site.use(Sweeper).serve(),
};
