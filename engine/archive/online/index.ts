import type { Subject } from '../../cl/subject.js';
import { QOLCHGSEC, QOLPUBLIC, QOLREADSEC } from './authority.js';
import { archiveCriteria } from './criteria.js';
import { onlineSchema } from './schema.js';
import { storedSearches } from './stored-searches.js';

export const online: Subject = {
  schemas: [onlineSchema],
  definitions: [archiveCriteria, storedSearches],
  systemValues: [QOLPUBLIC, QOLREADSEC, QOLCHGSEC],
};
