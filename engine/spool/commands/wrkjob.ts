import { type Command, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { DetailsView } from '../../cl/views/details.js';
import { formatJob } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { libraryListOf } from '../../jobs/commands/library-list.js';
import { jobLogOf } from '../../jobs/commands/work-with-jobs.js';
import { jobDetails } from '../../jobs/job-list.js';
import { JOB, namedJob } from '../../jobs/job-naming.js';
import { type Job, Jobs } from '../../jobs/jobs.js';
import { listFiles, spooledFileList } from '../file-list.js';

/** A terminal shows it as a menu of what there is to see. A script gets the job's attributes. */
export class JobView extends DetailsView {
  constructor(
    title: string,
    readonly job: Job,
    site: Site,
  ) {
    super(title, () => jobDetails(site.use(Jobs).find(job.id) ?? job, site));
  }
}

function jobCommand(name: string, title: string): Command {
  return command({
    name,
    title,
    help: "Shows a job's attributes, spooled files, log and library list. Another user's job needs *JOBCTL.",
    params: {
      JOB,
      OPTION: param(type.choice('*SELECT', '*STSA', '*DFNA', '*SPLF', '*JOBLOG', '*LIBL'), {
        prompt: 'Option',
        help: 'A menu of them all, its attributes (*STSA or *DFNA), its spooled files, its log, or its library list.',
        default: '*SELECT',
      }),
    },
    run({ JOB: named, OPTION }, { site, session }) {
      const job = namedJob(named, session);
      if (OPTION === '*JOBLOG') return jobLogOf(job, session);
      if (OPTION === '*LIBL') return libraryListOf(session, job.attributes);
      if (OPTION === '*SPLF') {
        const empty = `Job ${formatJob(job)} has no spooled files that you may see. They appear here as it makes them.`;
        return listFiles(
          spooledFileList,
          {},
          session,
          { title: 'Work with Job Spooled Files', empty, withFinished: true },
          [{ sql: 'job_id = ?', values: [job.id] }],
        );
      }
      const view = new JobView(title, job, site);
      if (OPTION === '*SELECT') return view;
      return new DetailsView('Display Job Attributes', view.read, `CHGJOB JOB(${formatJob(job)})`);
    },
  });
}

export const WRKJOB = jobCommand('WRKJOB', 'Work with Job');
export const DSPJOB = jobCommand('DSPJOB', 'Display Job');
