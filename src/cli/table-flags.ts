import { TABLE_TYPES } from '../../engine/render/renderers.js';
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
  if ((part ?? dateFormat ?? decimal) && !TABLE_TYPES.some((type) => type === to)) {
    warn(`--part, --date-format and --decimal have no effect on ${to}.`);
  }
  return { part, dateOrder: dateFormat && ORDERS[dateFormat], decimalMark: decimal && MARKS[decimal], now: Date.now() };
}
