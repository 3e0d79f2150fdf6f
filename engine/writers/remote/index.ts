import type { Subject } from '../../cl/subject.js';
import { Encryption } from '../../core/encryption/encryption.js';
import { Queues } from '../../spool/queues.js';
import { Spool } from '../../spool/spool.js';
import { Writers } from '../writers.js';
import { lprWriterKind } from './queues/route.js';
import { SNDTCPSPLF } from './queues/sndtcpsplf.js';
import { autostart, autostartOnChange, STRRMTWTR } from './queues/strrmtwtr.js';
import { SITE_COMMANDS } from './sites/commands.js';
import { remoteWriters } from './sites/definition.js';
import { CLRRSLOG, DSPRSLOG } from './sites/dsprslog.js';
import { Inbox, remoteReceiptsSchema } from './sites/inbox.js';
import { remoteLogSchema } from './sites/log.js';
import { siteWriterKind } from './sites/route.js';
import { remoteSendsSchema, Sends } from './sites/sends.js';
import { REMOTE_SYSTEM_VALUES } from './sites/system-values.js';

export const remote: Subject = {
  schemas: [remoteSendsSchema, remoteReceiptsSchema, remoteLogSchema],
  definitions: [remoteWriters],
  commands: [STRRMTWTR, SNDTCPSPLF, ...SITE_COMMANDS, DSPRSLOG, CLRRSLOG],
  systemValues: REMOTE_SYSTEM_VALUES,

  connect(site) {
    site.use(Writers).register(lprWriterKind);
    site.use(Writers).register(siteWriterKind);
    site.use(Spool).record((change) => site.use(Sends).follow(change));
    site.use(Encryption).addStep(() => site.use(Inbox).dropAllParts());
    autostartOnChange(site);
  },

  start(site) {
    for (const queue of site.use(Queues).all()) autostart(site, queue);
    site.background('Tidying transfers', () => site.use(Inbox).tidy());
  },
};
