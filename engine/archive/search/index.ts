import type { Subject } from '../../cl/subject.js';
import { searchSchema } from './schema.js';

export const search: Subject = {
  schemas: [searchSchema],
};
