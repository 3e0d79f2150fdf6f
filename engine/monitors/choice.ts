import type { Site } from '../core/site.js';
import { judge, type Verdict } from '../spool/matching.js';
import type { SpooledFile } from '../spool/spooled-file.js';
import type { Step } from './actions/action.js';
import { stepsOf } from './actions/actions.js';
import { type Monitor, type SelectionSpec, selectorsOf, specsOf } from './definitions.js';

export interface Trial {
  spec: SelectionSpec;
  matches: boolean;
  verdicts: Verdict[];
}

/** Tries a monitor's specs in order, as far as the first that matches. */
export async function trialsOf(site: Site, monitor: Monitor, file: SpooledFile, signal: AbortSignal): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const spec of specsOf(site, monitor.name)) {
    const selected = await judge(site, file, selectorsOf(spec), signal);
    const rest = selected.matches ? await judge(site, file, spec.attributes.WHEN, signal) : undefined;
    trials.push({ spec, matches: rest?.matches ?? false, verdicts: [...selected.verdicts, ...(rest?.verdicts ?? [])] });
    if (rest?.matches) break;
  }
  return trials;
}

/** Without a spec, the monitor's own. */
export function stepsFor(site: Site, monitor: Monitor, spec?: SelectionSpec): Step[] {
  const own: Record<string, unknown> = monitor.attributes;
  if (!spec) return stepsOf(own, site);
  const { TOOUTQ } = spec.attributes;
  return stepsOf({ ...spec.attributes, TOOUTQ: TOOUTQ === '*MON' ? own.TOOUTQ : TOOUTQ }, site);
}
