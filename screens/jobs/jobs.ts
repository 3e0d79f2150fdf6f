import { formatJob } from '../../engine/core/names.js';
import { replyList } from '../../engine/jobs/commands/reply-list.js';
import { systemValueList } from '../../engine/jobs/commands/system-values.js';
import { jobLogList } from '../../engine/jobs/commands/work-with-jobs.js';
import { type JobRow, jobList } from '../../engine/jobs/job-list.js';
import { type EntryRow, scheduleList } from '../../engine/jobs/schedule/entry-list.js';
import { JobView } from '../../engine/spool/commands/wrkjob.js';
import { overrideList } from '../../engine/spool/routing/override-commands.js';
import { ALERT, CAUTION, HEADING } from '../display/canvas.js';
import { messageTopic } from '../panels/help.js';
import { MenuPanel } from '../panels/menu-panel.js';
import { listScreen, type Screen, screenFor } from '../screen.js';

const onJob =
  (name: string, more = '') =>
  ({ job }: JobRow): string =>
    `${name} JOB(${job}) ${more}`.trimEnd();

const jobsScreen = listScreen(jobList, {
  views: [
    ['name', 'user', 'number', 'type', 'status', 'function'],
    ['name', 'user', 'number', 'entered', 'ending'],
  ],
  options: {
    2: { label: 'Change', command: onJob('CHGJOB'), prompt: true },
    3: { label: 'Hold', command: onJob('HLDJOB') },
    4: { label: 'End', command: onJob('ENDJOB') },
    5: { label: 'Work with', command: onJob('WRKJOB') },
    6: { label: 'Release', command: onJob('RLSJOB') },
    8: { label: 'Work with spooled files', command: onJob('WRKJOB', 'OPTION(*SPLF)') },
    10: { label: 'Job log', command: onJob('DSPJOBLOG') },
  },
  keys: [{ key: 'F6', label: 'Submit job', command: () => '?SBMJOB' }],
  style: ({ status }, column) => (column === 'status' && status === 'HELD' ? CAUTION : undefined),
});

/** @compat The option numbers are IBM i's. */
const jobScreen = screenFor(JobView, ({ job, title }, ui) => {
  const named = `JOB(${formatJob(job)})`;
  const looking = [
    { option: 1, text: 'Display job attributes', command: `DSPJOB ${named} OPTION(*STSA)` },
    { option: 4, text: 'Work with spooled files', command: `DSPJOB ${named} OPTION(*SPLF)` },
    { option: 10, text: 'Display job log', command: `DSPJOBLOG ${named}` },
    { option: 13, text: 'Display library list', command: `DSPJOB ${named} OPTION(*LIBL)` },
  ];
  const acting = [
    { option: 40, text: 'Change job', command: `?CHGJOB ${named}` },
    { option: 41, text: 'End job', command: `?ENDJOB ${named}` },
    { option: 42, text: 'Hold job', command: `HLDJOB ${named}` },
    { option: 43, text: 'Release job', command: `RLSJOB ${named}` },
  ];
  const mayAct = job.endedAt === null && job.type !== 'print' && title.startsWith('Work');
  const heading = { text: `Job:   ${job.name.padEnd(14)}User:   ${job.user.padEnd(14)}Number:   ${job.number}` };
  const banner = { lines: () => [heading], changes: () => [] };
  return new MenuPanel(ui, { name: '', title, banner, items: mayAct ? [...looking, ...acting] : looking }).show();
});

const jobLogScreen = listScreen(jobLogList, {
  views: [
    ['time', 'text'],
    ['date', 'time', 'id', 'text'],
  ],
  options: {
    5: {
      label: 'Display details',
      help: 'Shows the whole command, or the message with its cause and remedy.',
      open: (row, ui) =>
        row.kind === 'request'
          ? ui.showHelp([{ title: 'Command', paragraphs: [row.text] }], 'Display Command')
          : ui.showHelp([messageTopic({ ...row, kind: row.kind })], 'Additional Message Information'),
    },
  },
  style: ({ kind }) =>
    kind === 'escape' ? ALERT : kind === 'warning' ? CAUTION : kind === 'request' ? HEADING : undefined,
});

const onEntry =
  (name: string) =>
  ({ job, number }: EntryRow): string =>
    `${name} JOB(${job}) ENTRYNBR(${number})`;

const scheduleScreen = listScreen(scheduleList, {
  views: [
    ['job', 'status', 'days', 'time', 'frequency', 'recovery', 'next'],
    ['job', 'user', 'command'],
  ],
  whenWide: ['user', 'command'],
  options: {
    2: { label: 'Change', command: onEntry('CHGJOBSCDE'), prompt: true },
    3: { label: 'Hold', command: onEntry('HLDJOBSCDE') },
    4: { label: 'Remove', command: onEntry('RMVJOBSCDE') },
    5: { label: 'Display details', command: onEntry('DSPJOBSCDE') },
    6: { label: 'Release', command: onEntry('RLSJOBSCDE') },
    10: { label: 'Submit immediately', command: onEntry('SBMJOBSCDE') },
  },
  keys: [{ key: 'F6', label: 'Add', command: () => '?ADDJOBSCDE' }],
  style: ({ status }, column) => (column === 'status' && status === 'HLD' ? CAUTION : undefined),
});

const systemValuesScreen = listScreen(systemValueList, {
  options: {
    2: { label: 'Change', command: ({ name }) => `CHGSYSVAL SYSVAL(${name})`, prompt: true },
    5: { label: 'Display', command: ({ name }) => `DSPSYSVAL SYSVAL(${name})` },
  },
});

const replyListScreen = listScreen(replyList, {
  options: {
    2: { label: 'Change', command: ({ sequence }) => `CHGRPYLE SEQNBR(${sequence})`, prompt: true },
    4: { label: 'Delete', command: ({ sequence }) => `RMVRPYLE SEQNBR(${sequence})` },
  },
  keys: [{ key: 'F6', label: 'Add', command: () => '?ADDRPYLE' }],
});

const overridesScreen = listScreen(overrideList, {
  options: {
    4: { label: 'Delete', command: ({ file, level }) => `DLTOVR FILE(${file}) LVL(${level === '*JOB' ? level : '*'})` },
    5: {
      label: 'Display',
      help: 'Shows all the keywords of the override.',
      open: (row, ui) => ui.showHelp([{ title: row.file, paragraphs: [row.keywords] }], 'Override'),
    },
  },
  keys: [{ key: 'F6', label: 'Override', command: () => '?OVRPRTF' }],
});

export const JOB_SCREENS: readonly Screen[] = [
  jobsScreen,
  jobScreen,
  jobLogScreen,
  scheduleScreen,
  systemValuesScreen,
  replyListScreen,
  overridesScreen,
];
