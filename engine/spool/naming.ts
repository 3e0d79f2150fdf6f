import { missingParameter } from '../cl/bind.js';
import { type Args, param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import { SystemValues } from '../cl/system-values.js';
import * as type from '../cl/types.js';
import { formatDateTime } from '../core/dates.js';
import { Failure } from '../core/messages.js';
import { didYouMean, formatJob, type JobName } from '../core/names.js';
import { CurrentJob } from '../jobs/current-job.js';
import { Jobs } from '../jobs/jobs.js';
import { QSYSNAME } from '../jobs/system-values.js';
import { type FileUse, mayUseFile, requireFileUse } from './authority.js';
import { finishedFailure } from './desk/bin/place.js';
import { FilesAsked } from './desk/files-asked.js';
import { requireClosed } from './open-files/instalments.js';
import { Spool } from './spool.js';
import type { SpooledFile } from './spooled-file.js';

/** The parameters that name one spooled file. Spread them into a command, and pass its arguments to `namedFile`. */
export const FILE_PARAMS = {
  FILE: param(type.name({ of: '*SPLF' }), {
    prompt: 'Spooled file',
    help: 'The name of the file. It is not needed with ID.',
  }),
  JOB: param(type.orSpecial(type.jobName, '*'), {
    prompt: 'Job name',
    help: 'The job that made the file. * is this job and, if that has no such file, your QPRTJOB, which holds what was sent in.',
    default: '*',
  }),
  SPLNBR: param(type.orSpecial(type.integer(1, 999_999), '*ONLY', '*LAST', '*ANY'), {
    prompt: 'Spooled file number',
    help: "The file's number in its job. *ONLY and *ANY need the job to have one file of that name; *LAST takes its newest.",
    default: '*ONLY',
  }),
  ID: param(type.integer(1, Number.MAX_SAFE_INTEGER), {
    prompt: 'Spooled file id',
    help: 'Names the file by itself, in place of FILE, JOB and SPLNBR. Ids are never used twice.',
    additional: true,
  }),
  JOBSYSNAME: param(type.orSpecial(type.name({ length: 8 }), '*ONLY', '*CURRENT', '*ANY'), {
    prompt: 'Job system name',
    help: "Every file's job is on this system, so only another system's name makes a difference: no file is found.",
    additional: true,
  }),
  CRTDATE: param(
    type.orSpecial(
      type.elements({
        date: { type: type.calendarDate, prompt: 'Creation date' },
        time: { type: type.orSpecial(type.timeOfDay, '*ONLY', '*LAST'), prompt: 'Creation time', default: '*ONLY' },
      }),
      '*ONLY',
      '*LAST',
    ),
    {
      prompt: 'Spooled file created',
      help: 'Tells apart files of one name by when they were made. *LAST takes the newest.',
      additional: true,
    },
  ),
};

type RareKeyword = 'JOBSYSNAME' | 'CRTDATE';
export type FileName = Omit<Args<typeof FILE_PARAMS>, RareKeyword> &
  Partial<Pick<Args<typeof FILE_PARAMS>, RareKeyword>>;

/** The start of the creation time that CRTDATE asks for, as `formatDateTime` writes it. */
export function createdPrefix(CRTDATE: FileName['CRTDATE']): string {
  if (typeof CRTDATE !== 'object') return '';
  return CRTDATE.time.startsWith('*') ? CRTDATE.date : `${CRTDATE.date} ${CRTDATE.time}`;
}

export function wantsNewest({ SPLNBR, CRTDATE }: Pick<FileName, 'SPLNBR' | 'CRTDATE'>): boolean {
  return SPLNBR === '*LAST' || (typeof CRTDATE === 'object' ? CRTDATE.time : CRTDATE) === '*LAST';
}

export function requireThisSystem(name: string, { site }: Session): void {
  const own = site.use(SystemValues).get(QSYSNAME);
  if (name.startsWith('*') || name === own) return;
  throw new Failure('CPF3303', `No file was made by a job on system ${name}.`, {
    cause: `Every file here belongs to a job on ${own}, wherever it came from.`,
    remedy: 'Leave JOBSYSNAME out.',
    keyword: 'JOBSYSNAME',
  });
}

const SEE_LIST = 'WRKSPLF SELECT(*ALL) lists the files, and its F11 shows their jobs and numbers.';

function byId(id: number, args: FileName, session: Session): SpooledFile {
  const file = session.site.use(Spool).find(id);
  if (!file) {
    const highest = session.site.db.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'spooled_files'") ?? 0;
    const explanation = {
      cause: id <= highest ? 'It has been printed or deleted.' : 'No file has had that id.',
      remedy: SEE_LIST,
    };
    if (id <= highest)
      throw (
        finishedFailure(session, id) ??
        new Failure('CPF3344', `Spooled file ${id} is no longer in the system.`, explanation)
      );
    throw new Failure('CPF3303', `Spooled file ${id} not found.`, { ...explanation, keyword: 'ID' });
  }
  requireAgreement(file, args);
  return file;
}

export function requireAgreement(file: SpooledFile, { FILE, JOB, SPLNBR, CRTDATE }: FileName): void {
  const isOtherJob = JOB !== '*' && !formatJob(file.job).endsWith(type.jobName.format(JOB));
  const isSameTime = formatDateTime(file.createdAt).startsWith(createdPrefix(CRTDATE));
  if (
    (FILE ?? file.name) === file.name &&
    isSameTime &&
    !isOtherJob &&
    (typeof SPLNBR !== 'number' || SPLNBR === file.number)
  )
    return;
  throw new Failure('GBR0610', `ID(${file.id}) is not the file that FILE, JOB and SPLNBR name.`, {
    cause: 'When both are given they must agree.',
    remedy: 'Give ID alone, or leave it out.',
    keyword: 'ID',
  });
}

/** Sets of jobs to look in, in turn. */
export function jobsNamed(job: JobName | '*', session: Session): number[][] {
  const jobs = session.site.use(Jobs);
  const idsOf = (name: JobName): number[] => jobs.matching(name).map(({ id }) => id);
  if (job === '*')
    return [[session.use(CurrentJob).get().id], idsOf({ name: 'QPRTJOB', user: session.user, number: '' })];
  const ids = idsOf(job);
  if (ids.length > 0) return [ids];
  throw new Failure('CPF3342', `Job ${type.jobName.format(job)} not found.`, {
    cause: 'No job has that name, user and number.',
    remedy: SEE_LIST,
    keyword: 'JOB',
  });
}

function byName(name: string, { JOB, SPLNBR, CRTDATE }: FileName, session: Session): SpooledFile {
  const spool = session.site.use(Spool);
  const searched = jobsNamed(JOB, session);
  const inJobs = 'job_id IN (SELECT value FROM json_each(?))';
  const number = typeof SPLNBR === 'number' ? SPLNBR : null;
  for (const ids of searched) {
    const where = `${inJobs} AND name = ? AND number = coalesce(?, number)
      AND datetime(created_at / 1000, 'unixepoch', 'localtime') LIKE ? ORDER BY id DESC LIMIT 2`;
    const [newest, other] = spool.select(where, JSON.stringify(ids), name, number, `${createdPrefix(CRTDATE)}%`);
    if (!newest) continue;
    if (!other || wantsNewest({ SPLNBR, CRTDATE })) return newest;
    throw new Failure('CPF3340', `More than one file is named ${name}.`, {
      cause: 'The job and number that were given do not tell them apart.',
      remedy: `Give the whole job name and SPLNBR, or SPLNBR(*LAST), or ID. ${SEE_LIST}`,
      keyword: 'SPLNBR',
    });
  }
  const recent = spool.select(`${inJobs} ORDER BY id DESC LIMIT 200`, JSON.stringify(searched.flat()));
  const names = recent.filter((file) => mayUseFile(session, file, 'see')).map((file) => file.name);
  const place = JOB === '*' ? 'your jobs' : `job ${type.jobName.format(JOB)}`;
  throw new Failure(
    'CPF3303',
    `File ${name}${number ? ` number ${number}` : ''} not found in ${place}.${didYouMean(name, names)}`,
    {
      cause: 'It has another name or job, or has been printed or deleted.',
      remedy: SEE_LIST,
      keyword: 'FILE',
    },
  );
}

/** Finds the file that a command names, and checks that the user may use it in that way. To `read` an open file takes `mayBeOpen`. */
export function namedFile(args: FileName, session: Session, use: FileUse, { mayBeOpen = false } = {}): SpooledFile {
  const { ID, FILE, JOBSYSNAME = '*ONLY' } = args;
  requireThisSystem(JOBSYSNAME, session);
  const file = ID === undefined ? FILE !== undefined && byName(FILE, args, session) : byId(ID, args, session);
  if (!file) throw missingParameter('FILE', 'A spooled file is named by FILE or by ID.');
  if (use === 'read') session.use(FilesAsked).note(file.id);
  requireFileUse(session, file, use);
  if (use === 'read' && !mayBeOpen) requireClosed(file);
  return file;
}
