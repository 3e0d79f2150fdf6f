import { SystemValues, systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { openFont } from '../../render/pdf/font-files.js';
import { resourcePath } from './option-specs.js';

export const QCJKFONT = systemValue('QCJKFONT', type.orSpecial(type.path, '*SYSTEM', '*NONE'), {
  prompt: 'CJK font for PDFs',
  help: 'The stream file of a TrueType or OpenType font for Chinese, Japanese and Korean text. *SYSTEM takes a Noto, WenQuanYi or Droid font if this machine has one installed.',
  default: '*SYSTEM',
  check(path, site) {
    if (!path.startsWith('*')) openFont(resourcePath(site, path, 'VALUE'), path);
  },
});

/** The site's value for `RenderSettings.cjkFont`. */
export function cjkFontOf(site: Site): string | null | undefined {
  const value = site.use(SystemValues).get(QCJKFONT);
  if (value === '*SYSTEM') return undefined;
  return value === '*NONE' ? null : site.use(StreamFiles).hostPath(value);
}
