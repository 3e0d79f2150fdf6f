import { Commands } from '../cl/commands.js';
import type { Subject } from '../cl/subject.js';
import { refuseOnceReplaced } from './restore/site.js';

export const backup: Subject = {
  connect: (site) => site.use(Commands).wrap(refuseOnceReplaced, 'outermost'),
};
