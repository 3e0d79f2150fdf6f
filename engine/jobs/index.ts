import { Commands } from '../cl/commands.js';
import { Definitions } from '../cl/definitions/definitions.js';
import { reportNoEffect } from '../cl/no-effect.js';
import type { Subject } from '../cl/subject.js';
import { Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { SYSTEM_OWNER } from '../security/authority.js';
import { userProfiles } from '../security/profiles.js';
import { Batch } from './batch.js';
import { CHGJOB } from './commands/chgjob.js';
import { CLRDTAQ, RCVDTAQ, SNDDTAQ } from './commands/data-queues.js';
import { ADDLIBLE, CHGCURLIB, CHGLIBL, DSPLIBL, RMVLIBLE } from './commands/library-list.js';
import { CHGPRF, CHGUSRPRTI, DSPUSRPRTI } from './commands/own-profile.js';
import { ADDRPYLE, CHGRPYLE, RMVRPYLE, WRKRPYLE } from './commands/reply-list.js';
import { SBMJOB } from './commands/sbmjob.js';
import { returnReply, SNDMSG } from './commands/sndmsg.js';
import { CHGSYSVAL, DSPSYSVAL, WRKSYSVAL } from './commands/system-values.js';
import { DSPJOBLOG, WRKACTJOB, WRKJOBQ, WRKSBMJOB, WRKUSRJOB } from './commands/work-with-jobs.js';
import { dataQueues, dataQueuesSchema } from './data-queues.js';
import { exitPrograms } from './exit-programs.js';
import { removeOldJobsDaily } from './housekeeping.js';
import { DEFAULT_JOB_DESCRIPTION, jobDescriptions } from './job-descriptions.js';
import { Jobs, jobsSchema } from './jobs.js';
import { CLRMSGQ, DSPMSG, RMVMSG, SNDRPY } from './message-commands.js';
import { messageQueues } from './message-queue-access.js';
import { MessageQueues, messagesSchema } from './message-queues.js';
import { ReplyList } from './reply-list.js';
import { runInJob } from './run-in-job.js';
import { SCHEDULE_COMMANDS } from './schedule/commands.js';
import { Schedule, scheduleSchema } from './schedule/schedule.js';
import { JOB_SYSTEM_VALUES } from './system-values.js';
import { workItemsSchema } from './work-items.js';
import { workstations } from './workstations.js';

/** A later profile of the same name must neither run the jobs of this one nor read its messages. */
function forgetUser(site: Site, user: string): void {
  const [entry] = site.use(Schedule).select('user = ?', user);
  const [job] = site.use(Jobs).select('user = ? AND ended_at IS NULL AND started_at IS NULL', user);
  const waiting = entry ?? job;
  if (waiting) {
    throw new Failure('GBR2403', `User profile ${user} not deleted: job ${waiting.name} is to run as it.`, {
      cause: 'A submitted or scheduled job needs the profile of its user.',
      remedy: 'Remove the job, or give it another user. WRKJOBSCDE and WRKJOBQ list them.',
    });
  }
  site.use(MessageQueues).clear(user, '*ALL', user);
}

export const jobs: Subject = {
  schemas: [jobsSchema, messagesSchema, workItemsSchema, scheduleSchema, dataQueuesSchema],
  definitions: [exitPrograms, jobDescriptions, workstations, messageQueues, dataQueues],
  commands: [
    ...[SBMJOB, CHGJOB, WRKACTJOB, WRKSBMJOB, WRKUSRJOB, WRKJOBQ, DSPJOBLOG, ...SCHEDULE_COMMANDS],
    ...[ADDLIBLE, RMVLIBLE, CHGLIBL, CHGCURLIB, DSPLIBL, CHGPRF, CHGUSRPRTI, DSPUSRPRTI],
    ...[DSPMSG, SNDMSG, SNDRPY, RMVMSG, CLRMSGQ, ADDRPYLE, CHGRPYLE, RMVRPYLE, WRKRPYLE],
    ...[RCVDTAQ, SNDDTAQ, CLRDTAQ, WRKSYSVAL, DSPSYSVAL, CHGSYSVAL],
  ],
  systemValues: JOB_SYSTEM_VALUES,

  connect(site) {
    site.use(Commands).wrap(runInJob, 'outermost');
    site.use(Commands).wrap(reportNoEffect);
    site.use(Jobs).record((job) => job.endedAt !== null && site.use(Batch).ended(job));
    site.use(MessageQueues).asked.listen((key) => site.use(ReplyList).consider(key));
    site.use(MessageQueues).recordReplies((message) => returnReply(site, message));
    site.use(Definitions).onDelete(userProfiles, ({ name }) => forgetUser(site, name));
  },

  install(site) {
    const TEXT = 'Default job description';
    site.use(Definitions).create(jobDescriptions, DEFAULT_JOB_DESCRIPTION, SYSTEM_OWNER, { TEXT });
  },

  recover: (site) => site.use(Jobs).recover(),

  start(site) {
    site.use(Batch).serve();
    site.use(Schedule).serve();
    removeOldJobsDaily(site);
  },
};
