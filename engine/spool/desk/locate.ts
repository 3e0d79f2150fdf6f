import type { Session } from '../../cl/session.js';
import { Failure } from '../../core/messages.js';
import { type FileUse, fileRefusal } from '../authority.js';
import {
  createdPrefix,
  type FileName,
  jobsNamed,
  namedFile,
  requireAgreement,
  requireThisSystem,
  wantsNewest,
} from '../naming.js';
import { requireClosed } from '../open-files/instalments.js';
import type { SpooledFile } from '../spooled-file.js';
import { finishedFailure } from './bin/place.js';
import { ReprintBin } from './bin/reprint-bin.js';
import { FilesAsked } from './files-asked.js';
import { type Located, Places } from './places.js';
import { RecallNeeded } from './recall-needed.js';

/** The id of the finished file that FILE, JOB and SPLNBR name, if they name one. */
function finishedByName({ FILE, JOB, SPLNBR, CRTDATE }: FileName, session: Session): number | undefined {
  const where = `job_id IN (SELECT value FROM json_each(?)) AND file ->> 'name' = ?
    AND file ->> 'number' = coalesce(?, file ->> 'number')
    AND datetime((file ->> 'createdAt') / 1000, 'unixepoch', 'localtime') LIKE ? ORDER BY id DESC LIMIT 2`;
  const jobIds = JSON.stringify(jobsNamed(JOB, session).flat());
  const number = typeof SPLNBR === 'number' ? SPLNBR : null;
  const [newest, other] = session.site
    .use(ReprintBin)
    .select(where, jobIds, FILE ?? '', number, `${createdPrefix(CRTDATE)}%`);
  if (!other || wantsNewest({ SPLNBR, CRTDATE })) return newest?.file.id;
  throw new Failure('CPF3340', `More than one printed or deleted file is named ${FILE}.`, {
    cause: 'The job and number that were given do not tell them apart.',
    remedy: 'Give SPLNBR(*LAST), or the ID that WRKRPRBIN shows.',
    keyword: 'SPLNBR',
  });
}

function idOf(args: FileName, session: Session): number {
  if (args.ID !== undefined && session.site.use(Places).find(args.ID)) return args.ID;
  try {
    return namedFile(args, session, 'see').id;
  } catch (error) {
    const isNotQueued = args.ID === undefined && error instanceof Failure && error.escape.id === 'CPF3303';
    const id = isNotQueued ? finishedByName(args, session) : undefined;
    if (id === undefined) throw error;
    return id;
  }
}

/** Like `namedFile`, but it also finds a file that has left its queue, even if only the record of it is left. */
export function locate(args: FileName, session: Session, use: FileUse): Located {
  requireThisSystem(args.JOBSYSNAME ?? '*ONLY', session);
  const id = idOf(args, session);
  const located = session.site.use(Places).find(id, (each) => each.permits(session, use)) as Located;
  if (use === 'read') session.use(FilesAsked).note(id);
  if (!located.permits(session, use)) throw fileRefusal(session, use);
  if (args.ID !== undefined) requireAgreement(located.file, args);
  return located;
}

/** If the data must be recalled first, the command ends here and is run again: so change nothing before this. */
export function requireData({ file, hasData, recall }: Located, session: Session): void {
  if (recall) throw new RecallNeeded(file, recall);
  if (!hasData) throw finishedFailure(session, file.id) ?? fileRefusal(session, 'see');
}

/** For a command that only reads a file, and so can also take one from the reprint bin or an archive. */
export function readableFile(args: FileName, session: Session, { mayBeOpen = false } = {}): SpooledFile {
  const located = locate(args, session, 'read');
  requireData(located, session);
  if (!mayBeOpen) requireClosed(located.file);
  return located.file;
}
