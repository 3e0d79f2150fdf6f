import { Definitions } from '../cl/definitions/definitions.js';
import type { Subject } from '../cl/subject.js';
import { SYSTEM_OWNER } from '../security/authority.js';
import { CHGSYSVAL, DSPSYSVAL, WRKSYSVAL } from './commands/system-values.js';
import { exitPrograms } from './exit-programs.js';
import { DEFAULT_JOB_DESCRIPTION, jobDescriptions } from './job-descriptions.js';
import { Jobs, jobsSchema } from './jobs.js';
import { DSPMSG, RMVMSG, SNDRPY } from './message-commands.js';
import { messagesSchema } from './message-queues.js';
import { JOB_SYSTEM_VALUES } from './system-values.js';
import { workItemsSchema } from './work-items.js';
import { workstations } from './workstations.js';

export const jobs: Subject = {
  schemas: [jobsSchema, messagesSchema, workItemsSchema],
  definitions: [exitPrograms, jobDescriptions, workstations],
  commands: [DSPMSG, SNDRPY, RMVMSG, WRKSYSVAL, DSPSYSVAL, CHGSYSVAL],
  systemValues: JOB_SYSTEM_VALUES,

  install(site) {
    site
      .use(Definitions)
      .create(jobDescriptions, DEFAULT_JOB_DESCRIPTION, SYSTEM_OWNER, { TEXT: 'Default job description' });
  },

  recover: (site) => site.use(Jobs).recover(),
};
