import type { Subject } from '../cl/subject.js';
import { Jobs, jobsSchema } from './jobs.js';
import { DSPMSG, RMVMSG, SNDRPY } from './message-commands.js';
import { messagesSchema } from './message-queues.js';

export const jobs: Subject = {
  schemas: [jobsSchema, messagesSchema],
  commands: [DSPMSG, SNDRPY, RMVMSG],
  recover: (site) => site.use(Jobs).recover(),
};
