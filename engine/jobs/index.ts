import type { Subject } from '../cl/subject.js';
import { exitPrograms } from './exit-programs.js';
import { Jobs, jobsSchema } from './jobs.js';
import { DSPMSG, RMVMSG, SNDRPY } from './message-commands.js';
import { messagesSchema } from './message-queues.js';
import { workItemsSchema } from './work-items.js';

export const jobs: Subject = {
  schemas: [jobsSchema, messagesSchema, workItemsSchema],
  definitions: [exitPrograms],
  commands: [DSPMSG, SNDRPY, RMVMSG],
  recover: (site) => site.use(Jobs).recover(),
};
