import { Definitions } from '../../cl/definitions/definitions.js';
import type { Subject } from '../../cl/subject.js';
import { volumes } from '../../files/volumes/definition.js';
import { Catalog } from './catalog.js';
import { catalogSchema } from './schema.js';
import { DLTSAVSET, refuseIfInUse, VFYSAVSET, WRKSAVSET } from './set-commands.js';
import { CHKVOL, INZVOL, RBLDCAT } from './volume-commands.js';

export const saveSets: Subject = {
  schemas: [catalogSchema],
  commands: [CHKVOL, INZVOL, RBLDCAT, WRKSAVSET, VFYSAVSET, DLTSAVSET],
  connect: (site) => site.use(Definitions).onDelete(volumes, ({ name }) => refuseIfInUse(site, name)),
  recover: (site) => site.use(Catalog).recover(),
};
