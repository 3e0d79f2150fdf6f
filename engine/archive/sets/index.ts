import type { Subject } from '../../cl/subject.js';
import { Catalog } from './catalog.js';
import { catalogSchema } from './schema.js';

export const saveSets: Subject = {
  schemas: [catalogSchema],
  recover: (site) => site.use(Catalog).recover(),
};
