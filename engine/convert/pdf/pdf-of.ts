import { given } from '../../cl/param.js';
import type { Site } from '../../core/site.js';
import type { SpooledFile } from '../../spool/spooled-file.js';
import { type DocumentOptions, documentOf } from '../documents.js';
import { specNamed } from './option-specs.js';
import { settingsOf } from './spec-settings.js';

/**
 * A spooled file as a PDF, by the option spec of that name or by *DFT. `options.settings` go before the spec's:
 * a `userPassword` there replaces the spec's and keeps its permissions. The caller checks authority to the file.
 */
export async function* pdfOf(
  site: Site,
  file: SpooledFile,
  specName: string,
  options: DocumentOptions,
): AsyncGenerator<Uint8Array> {
  const spec = specNamed(site, specName);
  const usual = spec ? await settingsOf(site, spec) : {};
  const { encryption, layout, ...asked } = given(options.settings ?? {});
  const settings = { ...usual, ...asked };
  if (encryption) settings.encryption = { ...usual.encryption, ...given(encryption) };
  if (layout) settings.layout = { ...usual.layout, ...given(layout) };
  yield* documentOf(site, file, 'pdf', { ...options, settings });
}
