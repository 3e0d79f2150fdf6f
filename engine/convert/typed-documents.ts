import type { Args } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import type { Site } from '../core/site.js';
import { CurrentJob } from '../jobs/current-job.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { type DocumentOptions, documentOf } from './documents.js';
import { SPECNAME, specNamed } from './pdf/option-specs.js';
import { pdfOf } from './pdf/pdf-of.js';
import { groupNamed, rulesFor } from './rules/groups.js';
import { RULGRP, valueSettings } from './tables/params.js';

/** The specs that say how a document looks. Each applies to its own types. */
export const DOCUMENT_SPECS = {
  PDFSPEC: { ...SPECNAME, prompt: 'PDF option spec' },
  RULGRP: { ...RULGRP, prompt: 'Rules group for a table', additional: true },
};

export type DocumentSpecs = Args<typeof DOCUMENT_SPECS>;

export function checkDocumentSpecs(site: Site, specs: DocumentSpecs): void {
  specNamed(site, specs.PDFSPEC);
  groupNamed(site, specs.RULGRP);
}

/** A spooled file as a document of any type, by the spec that applies to that type. */
export async function* specifiedDocument(
  session: Session,
  file: SpooledFile,
  type: string,
  specs: DocumentSpecs,
  options: DocumentOptions,
): AsyncGenerator<Uint8Array> {
  const { site } = session;
  if (type === 'pdf') return yield* pdfOf(site, file, specs.PDFSPEC, options);
  const now = session.use(CurrentJob).now();
  const rules = await rulesFor(site, specs.RULGRP, file, now);
  const table = { ...valueSettings({ DATFMT: '*JOB', DECFMT: '*AUTO' }, session), now, rules };
  yield* documentOf(site, file, type, { ...options, settings: { ...options.settings, table } });
}
