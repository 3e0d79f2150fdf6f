import { command } from '../../cl/command.js';
import { Commands } from '../../cl/commands.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { formatDate } from '../../core/dates.js';
import { completion } from '../../core/messages.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { libraries } from '../../security/libraries.js';
import { outputQueues } from '../../spool/output-queues.js';
import { Receiving } from '../../spool/receiving.js';
import { requireAddTo } from '../queue-use.js';

/** @compat The names that SpoolOrganizer's walk-through uses. */
const LIBRARY = 'BRODERICK';
const QUEUES = ['BPRT01', 'BPRT02', 'BPRT03', 'BPRT04', 'BPRT05', 'BJOBLOGS'];

const STOCK = [
  ['100410', 'HEX BOLT M8', 1200],
  ['100522', 'WING NUT M6', 340],
  ['204117', 'DOOR HINGE, BRASS', 75],
  ['310008', 'CASTOR 50 MM', 18],
] as const;

const itemLines = STOCK.map(([item, text, count]) => `${item}  ${text.padEnd(24)}${String(count).padStart(8)}`);
const HEADINGS = [`${'ITEM    DESCRIPTION'.padEnd(32)}QUANTITY`, `------  ${'-'.repeat(22)}  --------`];

const SAMPLES = [
  {
    queue: 'BPRT01',
    name: 'INVLST',
    formType: 'INV0201',
    title: 'INVENTORY REPORT',
    lines: [...HEADINGS, ...itemLines],
  },
  {
    queue: 'BPRT02',
    name: 'PO',
    formType: 'PO7055',
    title: 'PURCHASE ORDER',
    lines: ['ORDER: 880031    SUPPLIER: EXAMPLE FASTENERS', '', ...HEADINGS, ...itemLines.slice(2)],
  },
  {
    queue: 'BJOBLOGS',
    name: 'QPJOBLOG',
    formType: '*STD',
    title: 'JOB LOG',
    lines: ['CPF1124  Information  Job EXAMPLE started.', 'CPF1164  Completion   Job EXAMPLE ended.'],
  },
];

export const CRTSOEXP = command({
  name: 'CRTSOEXP',
  title: 'Create Monitor Example',
  help: `Creates the queues ${QUEUES.join(', ')} in ${LIBRARY}, if need be, and three held reports to try monitors on.`,
  params: {},
  async run(_args, context) {
    const { site, session, say } = context;
    const definitions = site.use(Definitions);
    const run = (source: string) => site.use(Commands).run(source, { ...context, say() {} });
    if (!definitions.find(libraries, LIBRARY)) await run(`CRTLIB ${LIBRARY} TEXT('Monitor example')`);
    for (const name of QUEUES) {
      if (!definitions.find(outputQueues, { library: LIBRARY, name }))
        await run(`CRTOUTQ ${LIBRARY}/${name} TEXT('Monitor example')`);
    }
    const job = session.use(CurrentJob).get();
    for (const { queue: name, title, lines, ...attributes } of SAMPLES) {
      const page = [`${title.padEnd(30)}${formatDate(site.clock.now())}`, '', ...lines, ''].join('\n');
      const queue = requireAddTo(session, { library: LIBRARY, name });
      await site
        .use(Receiving)
        .submit([Buffer.from(page)], { ...attributes, queue, job, owner: session.user, hold: true });
    }
    say(completion('GBR3246', `Example reports are held on BPRT01, BPRT02 and BJOBLOGS in ${LIBRARY}.`));
  },
});
