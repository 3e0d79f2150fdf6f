import type { Context } from '../../cl/command.js';
import { partsOf, type ReportPart } from '../../convert/burst/split.js';
import { Failure } from '../../core/messages.js';
import { toName } from '../../core/names.js';
import { substitute } from '../../core/substitution/substitute.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { emailSpecNamed } from '../../mail/reports/email-specs.js';
import { requireClosed } from '../../spool/open-files/instalments.js';
import { Queues } from '../../spool/queues.js';
import { requirePages } from '../../spool/report/report-view.js';
import { type SpooledFile, spanOf } from '../../spool/spooled-file.js';
import { valuesOf } from '../../spool/substitution.js';
import { requireTrusted } from '../../spool/trusted-specs.js';
import { type BurstSpec, splittingOf } from './burst-specs.js';

export interface PlannedPart {
  part: ReportPart;
  /** The file that it is to be, but for its id and number, which are still the report's. */
  draft: SpooledFile;
  /** Its first page, counted within the report. */
  firstPage: number;
}

export function keyless(): Failure {
  return new Failure('GBR3211', 'Its pages have no key.', {
    cause: 'Nothing is printed where the burst spec looks, so it is not known whose they are.',
    remedy: 'If such pages always belong to the part before, give the spec NOKEY(*PRV).',
  });
}

/** The parts that a report falls into, after the pages that are done. It changes nothing. */
export async function* plannedParts(
  { site, session, signal, progress }: Context,
  file: SpooledFile,
  spec: BurstSpec,
  pagesDone = 0,
): AsyncGenerator<PlannedPart> {
  requirePages(file);
  requireClosed(file);
  requireTrusted(session, file, [spec]);
  const { NAME, USRDTA, OUTQ, EMLSPEC } = spec.attributes;
  const { library, name: queueName } = OUTQ === '*SPLF' ? file.queue : site.use(Queues).require(OUTQ);
  const splitting = splittingOf(spec, emailSpecNamed(site, EMLSPEC));
  const now = session.use(CurrentJob).now();
  for await (const part of partsOf(site, spanOf(file, pagesDone + 1), splitting, { bytes: file.size, signal })) {
    const { span, key, lines } = part;
    const source = { now, lines, values: { ...valuesOf({ ...file, span }), KEY: key } };
    const title = substitute(NAME, source, 'text');
    const draft: SpooledFile = {
      ...file,
      span,
      name: toName(title, file.name),
      queue: { library, name: queueName },
      userData: [...substitute(USRDTA, source, 'text')].slice(0, 10).join(''),
      size: Math.ceil((file.size * span.count) / file.span.count),
      extras: { ...file.extras, title, key, firstPageToPrint: undefined, lastPageToPrint: undefined },
    };
    const firstPage = span.first - file.span.first + 1;
    progress(`Page ${firstPage} of ${file.span.count}`);
    yield { part, draft, firstPage };
  }
}
