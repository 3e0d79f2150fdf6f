import { type Params, param } from '../../../engine/cl/param.js';
import * as type from '../../../engine/cl/types.js';
import { Failure } from '../../../engine/core/messages.js';
import { DISPLAY_OPTIONS, SCAN_OPTIONS, type ViewerOptions } from '../../../engine/spool/report/viewer-options.js';
import type { Workstation } from '../../workstation.js';
import { SCAN_LIMITS, type ScanLimits } from './scanner.js';

const SAVE = param(type.yesOrNo, {
  prompt: 'Update user defaults',
  help: 'With *YES these options are yours from now on.',
  default: '*NO',
});

async function save(ui: Workstation, declared: Params, values: Record<string, unknown>): Promise<void> {
  const written = Object.entries(declared).map(
    ([keyword, { type: valueType }]) => `${keyword}(${valueType.format(values[keyword])})`,
  );
  await ui.run(`CHGVWROPT ${written.join(' ')}`);
}

export async function askDisplayOptions(ui: Workstation, options: ViewerOptions): Promise<ViewerOptions> {
  const answers = await ui.ask({
    title: 'Display Conditioning',
    help: 'Changes how reports are shown.',
    params: { ...DISPLAY_OPTIONS, SAVE },
    values: options,
  });
  if (answers?.SAVE) await save(ui, DISPLAY_OPTIONS, answers);
  return { ...options, ...answers };
}

export async function askScanOptions(
  ui: Workstation,
  current: ViewerOptions & ScanLimits,
): Promise<ViewerOptions & ScanLimits> {
  const answers = await ui.ask({
    title: 'Scan Options',
    help: 'Changes how F15 and F16 look for text. The columns and the pages hold for this report only.',
    params: { ...SCAN_OPTIONS, ...SCAN_LIMITS, SAVE },
    values: current,
    check({ FROMCOL, TOCOL }) {
      if (TOCOL === '*END' || TOCOL >= FROMCOL) return;
      throw new Failure('GBR1035', 'The last column is before the first.', {
        cause: 'Nothing could be found.',
        remedy: 'Correct one of them.',
        keyword: 'TOCOL',
      });
    },
  });
  if (answers?.SAVE) await save(ui, SCAN_OPTIONS, answers);
  return { ...current, ...answers };
}
