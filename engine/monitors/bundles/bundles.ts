import { type Defined, definition } from '../../cl/definitions/definition.js';
import { description, param } from '../../cl/param.js';
import { template } from '../../cl/types/template.js';
import * as type from '../../cl/types.js';
import { SPECNAME, specNamed } from '../../convert/pdf/option-specs.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { INSERTS_HELP } from '../../core/substitution/substitute.js';
import { Schedule } from '../../jobs/schedule/schedule.js';
import { TIMING_PARAMS, timingOf } from '../../jobs/schedule/timing-params.js';
import { emailSpecNamed, emailSpecParam } from '../../mail/reports/email-specs.js';
import { refuseWhileNamed } from '../../security/ownership.js';
import { Queues } from '../../spool/queues.js';
import { requireStandingOf } from '../standing.js';

const attributes = {
  RECIPIENT: param(template(128), {
    prompt: 'Recipient',
    help: `Whom a report is for. Reports that give the same text are bundled together, and it is that bundle's key. ${INSERTS_HELP}`,
    default: "'&USER'",
  }),
  OUTQ: param(type.qualifiedName({ of: '*OUTQ' }), {
    prompt: 'Output queue',
    help: "Each recipient's bundle becomes one spooled file here.",
    required: true,
  }),
  PRINT: param(type.choice('*AUTO', '*YES', '*NO'), {
    prompt: 'Print it',
    help: '*YES makes that file ready to print, and *NO keeps it as saved. *AUTO prints it unless it is mailed or written as a PDF.',
    default: '*AUTO',
  }),
  EMLSPEC: emailSpecParam("Mails each bundle by this spec, in which &KEY is the recipient: TO('&KEY'), or KEYADRL."),
  TOSTMF: param(type.orSpecial(template(1024, { hint: 'Path', keepsCase: true }), '*NONE'), {
    prompt: 'PDF stream file',
    help: `Writes each bundle as a PDF. &KEY is the recipient. No file is replaced. ${INSERTS_HELP}`,
    default: '*NONE',
  }),
  PDFSPEC: { ...SPECNAME, prompt: 'PDF option spec for TOSTMF', additional: true },
  ...TIMING_PARAMS,
  FRQ: param(type.choice('*NONE', '*DAILY', '*WEEKLY', '*MONTHLY'), {
    prompt: 'Release frequency',
    help: 'How often it is released, by an entry in the job schedule. With *NONE, only RLSBDL releases it.',
    default: '*NONE',
  }),
  TEXT: { ...description, help: 'It is the title on the cover page.' },
};

export type Bundle = Defined<typeof attributes>;

/** Keeps the bundle's entry in the job schedule in step with it. */
function schedule(site: Site, { name, owner, attributes: values }: Bundle, isDeleted = false): void {
  const jobs = site.use(Schedule);
  const command = `RLSBDL BUNDLE(${name})`;
  const text = `Release of bundle ${name}`;
  for (const entry of jobs.select('name = ? AND user = ?', name, owner)) {
    if (entry.text === text) jobs.remove(entry.number);
  }
  const { FRQ } = values;
  if (isDeleted || FRQ === '*NONE') return;
  jobs.add({
    name,
    user: owner,
    addedBy: owner,
    command: { text: command, sealed: null },
    timing: timingOf({ ...values, FRQ }, site.clock.now()),
    recovery: '*SBMRLS',
    isKept: true,
    jobDescription: null,
    messageQueue: null,
    text,
  });
}

const timingText = ({ attributes: values }: Bundle): string =>
  JSON.stringify(
    Object.entries(values)
      .filter(([keyword]) => keyword in TIMING_PARAMS)
      .sort(),
  );

export const bundles = definition<typeof attributes>({
  type: '*BUNDLE',
  noun: 'bundle',
  help: "A bundle gathers each recipient's reports, and releases them together, behind a cover page with their contents.",
  keyword: 'BUNDLE',
  suffix: 'BDL',
  attributes,
  listed: { OUTQ: 16, FRQ: 10, TEXT: 28 },

  authorize(action, session, { owner }) {
    if (action !== 'display') requireStandingOf(owner, session, 'bundle');
  },

  check({ attributes: { OUTQ, EMLSPEC, PDFSPEC } }, site) {
    site.use(Queues).require(OUTQ);
    emailSpecNamed(site, EMLSPEC);
    specNamed(site, PDFSPEC);
  },

  created: (bundle, site) => schedule(site, bundle),

  changed(bundle, before, site) {
    if (timingText(bundle) !== timingText(before)) schedule(site, bundle);
  },

  deleting(bundle, site) {
    refuseWhileNamed(site, '*BUNDLE', bundle);
    if (site.db.get('SELECT 1 FROM bundle_entries WHERE bundle = ?', bundle.name)) {
      throw new Failure('GBR3250', `Bundle ${bundle.name} not deleted: it holds reports.`, {
        cause: 'They may be nowhere else.',
        remedy: `Release them with RLSBDL ${bundle.name}, or remove them with WRKBDLE.`,
      });
    }
    schedule(site, bundle, true);
  },
});

export const BUNDLE = param(type.name({ of: bundles.type }), {
  prompt: 'Bundle',
  help: 'WRKBDL lists them.',
  required: true,
});
