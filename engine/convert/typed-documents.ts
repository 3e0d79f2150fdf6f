import type { Site } from '../core/site.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import { type DocumentOptions, documentOf } from './documents.js';
import { pdfOf } from './pdf/pdf-of.js';

/** The specs that say how a document looks. Each applies to its own types. */
export interface DocumentSpecs {
  PDFSPEC: string;
}

/** A spooled file as a document of any type, by the spec that applies to that type. */
export function specifiedDocument(
  site: Site,
  file: SpooledFile,
  type: string,
  specs: DocumentSpecs,
  options: DocumentOptions,
): AsyncIterable<Uint8Array> {
  return type === 'pdf' ? pdfOf(site, file, specs.PDFSPEC, options) : documentOf(site, file, type, options);
}
