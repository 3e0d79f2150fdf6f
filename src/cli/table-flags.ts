import { TABLE_RENDERERS } from '../../engine/render/tables/renderers.js';
import type { TableSettings } from '../../engine/render/tables/settings.js';

const ORDERS = { mdy: 'MDY', dmy: 'DMY', ymd: 'YMD' } as const;
const MARKS = { period: '.', comma: ',' } as const;

export interface TableFlags {
  to: string;
  part?: TableSettings['part'];
  dateFormat?: keyof typeof ORDERS;
  decimal?: keyof typeof MARKS;
}

export function tableSettingsOf(
  { to, part, dateFormat, decimal }: TableFlags,
  warn: (text: string) => void,
): TableSettings {
  if ((part ?? dateFormat ?? decimal) && !(to in TABLE_RENDERERS)) {
    warn(`--part, --date-format and --decimal have no effect on ${to}.`);
  }
  return { part, dateOrder: dateFormat && ORDERS[dateFormat], decimalMark: decimal && MARKS[decimal], now: Date.now() };
}
