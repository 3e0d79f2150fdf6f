import { definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { type Args, description, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import type { Site } from '../../core/site.js';
import { alteredOnlyWith } from '../../security/authority.js';
import { WHEN } from '../../spool/criteria.js';
import type { Selection } from '../../spool/selection.js';

const selects = (prompt: string, valueType: typeof generic) =>
  param(type.orSpecial(valueType, '*ALL'), {
    prompt,
    help: 'Only entries with this value. It may end in *.',
    default: '*ALL',
  });
const generic = type.name({ generic: true });

/** What archive criteria and stored searches both select by. */
export const SELECTORS = {
  FILE: selects('Spooled file name', generic),
  FORMTYPE: selects('Form type', type.orSpecial(type.text(11), '*STD')),
  USRDTA: selects('User data', type.text(11)),
  USER: selects('User', type.name({ generic: true, length: type.USER_LENGTH })),
  WHEN,
};

export function selectionBy({ FILE, FORMTYPE, USRDTA, USER, WHEN: criteria }: Args<typeof SELECTORS>): Selection {
  const unlessAll = (value: string): string | undefined => (value === '*ALL' ? undefined : value);
  return {
    name: unlessAll(FILE),
    formType: unlessAll(FORMTYPE),
    userData: unlessAll(USRDTA),
    owner: unlessAll(USER),
    criteria,
  };
}

export const archiveCriteria = definition({
  type: '*ARCSPEC',
  noun: 'archive or purge spec',
  help: 'An archive or purge spec names the entries that ARCOLE, OPTOLE, PUROLE and the purges of the catalogs take.',
  keyword: 'ARCID',
  suffix: 'ARCSPEC',
  attributes: { ...SELECTORS, TEXT: description },
  listed: { FILE: 11, FORMTYPE: 11, TEXT: 30 },
  authorize: alteredOnlyWith('archive and purge specs', '*SECADM', '*SPLCTL'),
});

export const ARCID = param(type.orSpecial(type.name({ of: archiveCriteria.type }), '*ALL'), {
  prompt: 'Archive or purge spec',
  help: 'Only entries that meet this spec. WRKARCSPEC lists them.',
  required: true,
});

/** What a value of ARCID selects. */
export function selectionNamed(site: Site, name: string): Selection {
  return name === '*ALL' ? {} : selectionBy(site.use(Definitions).require(archiveCriteria, name).attributes);
}
