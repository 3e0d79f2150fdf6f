import type { Subject } from '../../cl/subject.js';
import { Places } from '../../spool/desk/places.js';
import { Indexer } from '../search/indexer.js';
import { QOLCHGSEC, QOLPUBLIC, QOLREADSEC } from './authority.js';
import { CHGOLE } from './change.js';
import { CHGSOENT } from './chgsoent.js';
import { archiveCriteria } from './criteria.js';
import { DSPOLEA, DSPOLEIDX } from './details.js';
import { DSPOLE } from './dspole.js';
import { HLDOLE, RLSOLE } from './hold.js';
import { OnlineFiles } from './online-files.js';
import { onlinePlace } from './place.js';
import { DLTOLE, PUROLE } from './purge.js';
import { PUTOLE } from './putole.js';
import { onlineSchema } from './schema.js';
import { storedSearches } from './stored-searches.js';

export const online: Subject = {
  schemas: [onlineSchema],
  definitions: [archiveCriteria, storedSearches],
  commands: [PUTOLE, DSPOLE, DSPOLEA, DSPOLEIDX, CHGOLE, CHGSOENT, HLDOLE, RLSOLE, PUROLE, DLTOLE],
  systemValues: [QOLPUBLIC, QOLREADSEC, QOLCHGSEC],
  connect: (site) => site.use(Places).add(onlinePlace(site)),
  start: (site) => void site.use(OnlineFiles).changed.listen(() => site.use(Indexer).soon()),
};
