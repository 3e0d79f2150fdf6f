import { param } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { SystemValues, systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import type { Site } from '../../core/site.js';
import { CurrentJob } from '../../jobs/current-job.js';
import type { DateOrder, TableSettings } from '../../render/tables/settings.js';
import { rulesGroups } from '../rules/groups.js';

const dateFormat = type.choice('*MDY', '*DMY', '*YMD');
const MARKS = { '*AUTO': undefined, '*PERIOD': '.', '*COMMA': ',' } as const;
const PARTS = { '*DETAIL': 'detail', '*TOTALS': 'totals', '*OTHER': 'other' } as const;

export const QDATFMT = systemValue('QDATFMT', dateFormat, {
  prompt: 'Date format',
  help: 'The order of day, month and year in reports whose dates do not show it. CHGJOB DATFMT changes it for one job.',
  default: '*MDY',
});

/** How to read values. Every command that makes a table has these. */
export const VALUE_PARAMS = {
  DATFMT: param(type.orSpecial(dateFormat, '*JOB'), {
    prompt: 'Date format',
    help: 'The order of day, month and year, for a column whose dates could be read either way.',
    default: '*JOB',
    additional: true,
  }),
  DECFMT: param(type.choice('*AUTO', '*PERIOD', '*COMMA'), {
    prompt: 'Decimal mark',
    help: '*AUTO works it out for each column. Name it if all the numbers are like 1.234, which can be read either way.',
    default: '*AUTO',
    additional: true,
  }),
};

export const RULGRP = param(type.orSpecial(type.name({ of: rulesGroups.type }), '*AUTO'), {
  prompt: 'Rules group',
  help: '*AUTO finds the columns by itself. EDTRULGRP draws rules for a report where that is not enough.',
  default: '*AUTO',
});

export const PART = param(type.choice('*DETAIL', '*TOTALS', '*OTHER'), {
  prompt: 'Part of the report',
  help: 'The detail rows, the totals, or the other lines: titles, and those that no rule took. A workbook of *DETAIL has the other two on further sheets.',
  default: '*DETAIL',
});

export const STMFOPT = param(type.choice('*NONE', '*REPLACE'), {
  prompt: 'Stream file option',
  help: 'Whether to replace a file that exists.',
  default: '*NONE',
});

export const partOf = (part: keyof typeof PARTS): TableSettings['part'] => PARTS[part];
const orderOf = (format: string): DateOrder => format.slice(1) as DateOrder;

/** For work that has no job, such as a writer's. */
export function systemDateOrder(site: Site): DateOrder {
  return orderOf(site.use(SystemValues).get(QDATFMT));
}

export function valueSettings(
  { DATFMT, DECFMT }: { DATFMT: string; DECFMT: keyof typeof MARKS },
  session: Session,
): TableSettings {
  const format = DATFMT === '*JOB' ? session.use(CurrentJob).attributes.dateFormat : DATFMT;
  const isOwn = format !== undefined && format !== '*SYSVAL';
  return { dateOrder: isOwn ? orderOf(format) : systemDateOrder(session.site), decimalMark: MARKS[DECFMT] };
}
