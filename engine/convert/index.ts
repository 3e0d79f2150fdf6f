import type { Subject } from '../cl/subject.js';
import { CPYSPLF } from './cpysplf.js';

export const convert: Subject = {
  commands: [CPYSPLF],
};
