import { command } from '../../cl/command.js';
import type { Session } from '../../cl/session.js';
import { type Details, DetailsView } from '../../cl/views/details.js';
import type { Fact } from '../../cl/views/view.js';
import { formatDateTime } from '../../core/dates.js';
import { counted } from '../../core/messages.js';
import { formatJob, formatQualified } from '../../core/names.js';
import { COPIES, FORMTYPE, OUTPTY, OUTQ, PAGERANGE, SAVE, USRDTA } from '../attribute-params.js';
import { requireFileUse } from '../authority.js';
import { readingOf } from '../content/stored-pages.js';
import { FILE_PARAMS, namedFile } from '../naming.js';
import { printArgsOf, printFactsOf } from '../print-attributes.js';
import { readingFacts } from '../reading-params.js';
import { Spool } from '../spool.js';
import { fileRow } from '../spooled-file.js';
import { STATUSES } from '../status.js';
import { EXPDATE, NOTIFY, SCHEDULE } from '../timing-params.js';

function detailsOf(id: number, session: Session): Details {
  const file = session.site.use(Spool).require(id);
  requireFileUse(session, file, 'see');
  const { options, warnings } = readingOf(session.site.db, file.span.readingId);
  const { title = '', origin = '', firstPageToPrint = 1, lastPageToPrint = '*END' } = file.extras;
  const { notify, printerFile = '', userPrintInfo = '' } = file.extras;
  const attribute = ({ prompt, help }: { prompt: string; help: string }, value: string | number): Fact => ({
    label: prompt,
    value: String(value),
    help,
  });
  const facts: Fact[] = [
    attribute(FILE_PARAMS.FILE, file.name),
    { label: 'Job', value: formatJob(file.job), help: 'The number, user and name of the job that made it.' },
    attribute(FILE_PARAMS.SPLNBR, file.number),
    attribute(FILE_PARAMS.ID, file.id),
    { label: 'Owner', value: file.owner, help: 'The owner can always read and control it.' },
    {
      label: 'Status',
      value: `${file.status} (${STATUSES[file.status]})`,
      help: 'Only a file that is ready can print.',
    },
    ...warnings.map((value) => ({ label: 'Warning', value, help: 'Something that was met while the data was read.' })),
    attribute(OUTQ, formatQualified(file.queue)),
    attribute(FORMTYPE, file.formType),
    attribute(OUTPTY, file.priority),
    { label: 'Copies left to produce', value: String(file.copiesLeft), help: COPIES.help },
    { label: 'Total copies', value: String(file.copies), help: 'How many copies were asked for.' },
    { label: 'Total pages', value: String(file.span.count), help: 'How many pages it has.' },
    attribute(PAGERANGE, `${firstPageToPrint} to ${lastPageToPrint}`),
    attribute(SAVE, SAVE.type.format(file.save)),
    attribute(USRDTA, file.userData),
    attribute(SCHEDULE, file.schedule),
    attribute(EXPDATE, file.expiresOn ?? '*NONE'),
    attribute(NOTIFY, notify === undefined ? '*USRPRF' : notify ? '*YES' : '*NO'),
    { label: 'Printer file', value: printerFile, help: 'The printer file that it was made with.' },
    {
      label: 'User print information',
      value: userPrintInfo,
      help: "Its owner's, when it was made. CHGUSRPRTI sets it.",
    },
    { label: 'Job date', value: fileRow(file).jobDate, help: 'The date that its job had, which CHGJOB DATE can set.' },
    { label: 'Created', value: formatDateTime(file.createdAt), help: 'When it arrived.' },
    { label: 'Title', value: title, help: 'The name that the sender gave it.' },
    { label: 'Came by', value: origin, help: 'The way by which it arrived.' },
    { label: 'Data stream', value: options.format, help: 'The format in which its bytes are read.' },
    {
      label: 'Coded character set (CCSID)',
      value: String(options.ccsid),
      help: 'The code page in which its text is read.',
    },
    ...readingFacts(options),
    ...printFactsOf(file.extras),
    { label: 'Size', value: counted(file.size, 'byte'), help: 'The size of its data as it arrived.' },
  ];
  return {
    facts,
    row: {
      ...fileRow(file),
      format: options.format,
      ccsid: options.ccsid,
      origin,
      printing: printArgsOf(file.extras),
      restartPage: file.extras.restartPage ?? null,
      printerFile,
      userPrintInfo,
      warnings,
      recordLength: options.recordLength ?? null,
      assumed: options.assumed ?? [],
    },
  };
}

export const WRKSPLFA = command({
  name: 'WRKSPLFA',
  title: 'Work with Spooled File Attributes',
  help: 'Shows all the attributes of one spooled file.',
  params: FILE_PARAMS,
  positional: 3,
  run(args, { session }) {
    const { id, name, job, number } = namedFile(args, session, 'see');
    const change = `CHGSPLFA FILE(${name}) JOB(${formatJob(job)}) SPLNBR(${number}) ID(${id})`;
    return new DetailsView('Work with Spooled File Attributes', () => detailsOf(id, session), change);
  },
});
