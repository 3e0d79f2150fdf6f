import type { Site } from '../../core/site.js';
import { Settings } from '../../core/store/settings.js';

/** The next number of a series that this site keeps. After `most` it starts again at 1. */
export function nextNumber(site: Site, series: string, most = Number.MAX_SAFE_INTEGER): number {
  const settings = site.use(Settings);
  const number = ((settings.get<number>(`soq.${series}`) ?? 0) % most) + 1;
  settings.set(`soq.${series}`, number);
  return number;
}
