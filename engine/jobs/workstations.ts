import { type Defined, definition } from '../cl/definitions/definition.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { description, param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import * as type from '../cl/types.js';
import { alteredOnlyWith } from '../security/authority.js';

const attributes = {
  RMTLOCNAME: param(type.orSpecial(type.text(45, { hint: 'Address', keepsCase: true }), '*LOCAL', '*ANY'), {
    prompt: 'Address of the terminal',
    help: "The IP address that it connects from, or the start of one and *, as in '10.1.2.*'. *LOCAL is the local terminal. The closest match wins.",
    default: '*LOCAL',
  }),
  OUTQ: param(type.orSpecial(type.qualifiedName({ of: '*OUTQ' }), '*DEV'), {
    prompt: 'Output queue',
    help: "For users whose profile has OUTQ(*WRKSTN). *DEV is the print device's queue.",
    default: '*DEV',
  }),
  PRTDEV: param(type.orSpecial(type.name({ of: '*DEVD' }), '*SYSVAL'), {
    prompt: 'Print device',
    help: 'For users whose profile has PRTDEV(*WRKSTN). *SYSVAL is the system value QPRTDEV.',
    default: '*SYSVAL',
  }),
  TEXT: description,
};

export type WorkstationDescription = Defined<typeof attributes>;

export const workstations = definition({
  type: '*DEVDSP',
  noun: 'workstation',
  help: 'A workstation sends the output of whoever signs on at one place to the queue or the printer near it.',
  keyword: 'DEVD',
  suffix: 'DEVDSP',
  attributes,
  listed: { RMTLOCNAME: 16, PRTDEV: 10, TEXT: 26 },
  authorize: alteredOnlyWith('workstations', '*IOSYSCFG'),
});

/** How closely a pattern fits an address: more is closer, and less than 0 is not at all. */
function closeness(pattern: string, address: string): number {
  if (pattern === address) return Number.MAX_SAFE_INTEGER;
  if (pattern === '*ANY') return 0;
  return pattern.endsWith('*') && address.startsWith(pattern.slice(0, -1)) ? pattern.length : -1;
}

/** The workstation that a person sits at. A script has none. */
export function workstationOf({ site, caller }: Session): WorkstationDescription | undefined {
  if (!caller.isInteractive) return undefined;
  const address = caller.via === 'local' ? '*LOCAL' : (caller.address ?? '').replace(/^::ffff:/, '');
  const fit = (workstation: WorkstationDescription): number => closeness(workstation.attributes.RMTLOCNAME, address);
  const fitting = site
    .use(Definitions)
    .list(workstations)
    .filter((workstation) => fit(workstation) >= 0);
  return fitting.sort((a, b) => fit(b) - fit(a))[0];
}
