import { Definitions } from '../../cl/definitions/definitions.js';
import type { Subject } from '../../cl/subject.js';
import { counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Health, type HealthNote } from '../../spool/desk/health.js';
import { Spool } from '../../spool/spool.js';
import { remoteHosts } from '../../transfer/remote-hosts/definition.js';
import { Links } from '../../transfer/remote-hosts/links.js';
import { Throughput } from './throughput.js';
import { WRKSYSSTS } from './wrksyssts.js';

/** It is here because `transfer` shares a row with `spool`, and cannot reach Health itself. */
function remoteHostNotes(site: Site): HealthNote[] {
  const down = site
    .use(Definitions)
    .list(remoteHosts)
    .filter(({ name }) => ['RETRY', 'FAILED'].includes(site.use(Links).statusOf(name)));
  return down.length > 0
    ? [{ text: `${counted(down.length, 'remote host')} down`, level: 'alert', command: 'WRKCCRMTH' }]
    : [];
}

export const systemStatus: Subject = {
  commands: [WRKSYSSTS],

  connect(site) {
    const throughput = site.use(Throughput);
    site.use(Spool).changed.listen((change) => throughput.count(change));
    site.use(Health).add({ notes: () => remoteHostNotes(site), changes: [site.use(Links).changed] });
  },
};
