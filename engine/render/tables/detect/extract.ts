import type { TableSettings } from '../settings.js';
import type { Scratch, Spill } from '../spill.js';
import { type Extract, TableBuilder } from '../table.js';
import { TEXT } from '../values/column-type.js';

export function extractAutomatically(
  pages: Spill<string[]>,
  settings: TableSettings,
  scratch: Scratch,
  warn: (text: string) => void,
): Extract {
  warn('No table was found in the report, so its lines are given as one column.');
  const lines = new TableBuilder('Lines', [{ heading: 'Line', type: TEXT }], scratch);
  for (const page of pages) for (const text of page) if (text) lines.add([text]);
  return { detail: lines.finish(settings, warn), further: [], untaken: 0 };
}
