import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { XPDS } from './filexfer/xpds.js';
import { XSAM } from './filexfer/xsam.js';
import { XVSAM } from './filexfer/xvsam.js';
import { ftpHosts } from './hosts.js';
import { ENDCCRMTH, STRCCRMTH, WRKCCRMTH } from './remote-hosts/commands.js';
import { remoteHosts } from './remote-hosts/definition.js';
import { Links, linksSchema } from './remote-hosts/links.js';

function forgetHost(site: Site, name: string): void {
  const links = site.use(Links);
  if (!['ENDED', 'FAILED'].includes(links.statusOf(name))) {
    throw new Failure('GBR4064', `Remote host ${name} not deleted: it is started.`, {
      cause: 'Its program may be running.',
      remedy: `Run ENDCCRMTH ${name} WAITEND(*YES) first.`,
    });
  }
  links.forget(name);
}

export const transfer: Subject = {
  schemas: [linksSchema],
  definitions: [ftpHosts, remoteHosts],
  commands: [XSAM, XPDS, XVSAM, STRCCRMTH, ENDCCRMTH, WRKCCRMTH],

  connect(site) {
    const definitions = site.use(Definitions);
    definitions.onDelete(remoteHosts, ({ name }) => forgetHost(site, name));
  },

  recover: (site) => site.use(Links).recover(),
  start: (site) => site.use(Links).serve(),
};
