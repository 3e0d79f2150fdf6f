import { Definitions } from '../../cl/definitions/definitions.js';
import type { Subject } from '../../cl/subject.js';
import { Failure } from '../../core/messages.js';
import { volumes } from '../../files/volumes/definition.js';
import { inUse } from '../../security/ownership.js';
import { NOT_ACCEPTING } from '../../spool/accepting.js';
import { Health } from '../../spool/desk/health.js';
import { Spool } from '../../spool/spool.js';
import { ENDSTBY, STRSTBY, STRSTBYCPY, SYNCSTBY } from './commands.js';
import { exchangeEachMinute } from './exchange.js';
import { StandbyLink } from './link.js';
import { DSPSTBY, standbyHealth } from './status.js';
import { STRTKOVR } from './takeover.js';

function notAccepting(): Failure {
  return new Failure(NOT_ACCEPTING, 'This site is a standby, and is not accepting files.', {
    cause: 'A takeover replaces all that is here, so the file would be lost. The sender still has it.',
    remedy: 'Send it to the primary. If that has gone, STRTKOVR makes this site the primary.',
  });
}

export const standby: Subject = {
  commands: [STRSTBYCPY, STRSTBY, SYNCSTBY, DSPSTBY, STRTKOVR, ENDSTBY],
  connect(site) {
    const link = site.use(StandbyLink);
    site.use(Spool).record(({ before }) => {
      if (!before && link.end?.role === 'standby') throw notAccepting();
    });
    site.use(Definitions).onDelete(volumes, ({ name }) => {
      if (link.end?.volume === name) throw inUse('The link with the other site', name);
    });
    site.use(Health).add(standbyHealth(site));
  },
  start: exchangeEachMinute,
};
