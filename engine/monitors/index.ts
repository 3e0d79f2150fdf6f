import { Definitions, describe } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { WorkItems } from '../jobs/work-items.js';
import { Outbox } from '../mail/outbox/outbox.js';
import { inUse } from '../security/ownership.js';
import { Diagnosis } from '../spool/desk/diagnosis.js';
import { Health } from '../spool/desk/health.js';
import { outputQueues } from '../spool/output-queues.js';
import { Spool } from '../spool/spool.js';
import { bundles } from './bundles/bundles.js';
import { ADDBDLE, RLSBDL, RMVBDLE, WRKBDLE } from './bundles/commands.js';
import { BSTSPLF } from './burst/bstsplf.js';
import { burstSpecs } from './burst/burst-specs.js';
import { monitorCauses } from './causes.js';
import { CHKSELSPEC } from './commands/chkselspec.js';
import { CRTSOEXP } from './commands/crtsoexp.js';
import { DSPSOMSTS } from './commands/dspsomsts.js';
import { ENDSOMON, STRSOMON } from './commands/start-end.js';
import { monitors, selectionSpecs } from './definitions.js';
import { distributionLists } from './distribution-lists.js';
import { monitoring } from './handle-file.js';
import { HeldFiles, WRKHLDRPT } from './held-files.js';
import { monitorsSchema } from './schema.js';
import { AWAITED_BY_MONITOR, Watch } from './watch.js';

export const monitorSubject: Subject = {
  schemas: [monitorsSchema],
  definitions: [monitors, selectionSpecs, distributionLists, burstSpecs, bundles],
  commands: [
    STRSOMON,
    ENDSOMON,
    DSPSOMSTS,
    CHKSELSPEC,
    CRTSOEXP,
    WRKHLDRPT,
    BSTSPLF,
    ADDBDLE,
    RMVBDLE,
    WRKBDLE,
    RLSBDL,
  ],

  connect(site) {
    const [watch, held, spool] = [site.use(Watch), site.use(HeldFiles), site.use(Spool)];
    watch.work = monitoring;
    spool.record((change) => {
      held.follow(change);
      watch.follow(change);
    });
    site.use(Outbox).mailedByHand.listen(({ file, by }) => held.mailedByHand(file, by));
    spool.withhold(AWAITED_BY_MONITOR);
    site.use(Diagnosis).add((file, session) => [...held.causesOf(file), ...monitorCauses(file, session)]);
    site.use(Health).add({ notes: (session) => held.notes(session), changes: [held.changed] });
    site.use(Definitions).onDelete(outputQueues, (queue) => {
      const name = watch.monitorOf(queue);
      if (name) throw inUse(describe(monitors, { library: '', name }), queue.name);
    });
  },

  recover: (site) => site.use(HeldFiles).recover(),
  start: (site) => site.use(WorkItems).serve(monitoring),
};
