import type { Use } from '../../core/substitution/escapes.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { substituteFor } from '../../spool/substitution.js';
import type { Turn } from './action.js';

export function filled({ context: { site, session }, file }: Turn, template: string, use: Use): Promise<string> {
  return substituteFor(site, file, template, use, session.use(CurrentJob).now());
}
