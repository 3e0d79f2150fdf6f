import { param } from '../cl/param.js';
import type { ValueOf } from '../cl/types/value-type.js';
import * as type from '../cl/types.js';
import { addDays, formatDate, formatTime, localTime } from '../core/dates.js';

const pageLimit = type.elements({
  pages: { type: type.integer(1, 2 ** 31), prompt: 'Number of pages' },
  from: { type: type.timeOfDay, prompt: 'Starting time' },
  to: { type: type.timeOfDay, prompt: 'Ending time' },
});

export type PageLimit = ValueOf<typeof pageLimit>;

export const MAXPAGES = param(type.listOf(pageLimit, 5, '*NONE'), {
  prompt: 'Maximum spooled file size',
  help: 'Between those times a file with more pages is deferred (DFR). Where periods overlap, the smaller limit holds.',
  default: '*NONE',
  additional: true,
});

/** A period ends just before its ending time. It may run over midnight, and with equal times it is the whole day. */
function covers({ from, to }: PageLimit, time: string): boolean {
  return from < to ? time >= from && time < to : time >= from || time < to;
}

/** The most pages that a file may have to print at that moment. */
export function pageLimitAt(limits: readonly PageLimit[], moment: number): number {
  return Math.min(...limits.filter((limit) => covers(limit, formatTime(moment))).map(({ pages }) => pages));
}

/** The next moment at which a period starts or ends. */
export function nextLimitChange(limits: readonly PageLimit[], moment: number): number {
  const days = [formatDate(moment), addDays(formatDate(moment), 1)];
  const edges = limits.flatMap(({ from, to }) => days.flatMap((day) => [localTime(day, from), localTime(day, to)]));
  return Math.min(...edges.filter((edge) => edge > moment));
}
