import type { Context } from '../../../cl/command.js';
import { SystemValues } from '../../../cl/system-values.js';
import { explain } from '../../../core/explain.js';
import { toName } from '../../../core/names.js';
import type { Site } from '../../../core/site.js';
import { siteIdOf } from '../../../core/site-id.js';
import { QSYSNAME } from '../../../jobs/system-values.js';
import { faultWarning } from '../fault-warning.js';
import { allMedia, STANDBY_GROUP } from '../media.js';
import { replaceNote } from '../volume-notes.js';
import { recoveryPoints } from './points.js';
import { reportLines } from './report.js';

/** Sites that share a volume may have the same name. */
export function reportPath(site: Site): string {
  const name = toName(site.use(SystemValues).get(QSYSNAME), 'GREENBAR');
  return `brms/RECOVERY-${name}-${siteIdOf(site).slice(0, 6)}.txt`;
}

/** Puts the report on every volume that has backups, since it is needed when the site has gone. It only warns. */
export async function publishReport(context: Context): Promise<void> {
  const { site, say } = context;
  const found = await recoveryPoints(context);
  const [point] = found.points;
  if (!point) return;
  const text = `${reportLines(site, point, found).join('\n')}\n`;
  const backups = allMedia(site).filter(({ type, group }) => type !== '*ARC' && group !== STANDBY_GROUP);
  for (const volume of new Set(backups.map(({ set }) => set.volume))) {
    await replaceNote(site, volume, reportPath(site), text).catch((error: unknown) => {
      const fault = explain(error);
      say(faultWarning('GBR3941', `The recovery report on ${volume} is out of date.`, fault));
    });
  }
}
