import type { Subject } from '../../cl/subject.js';
import { Checks } from '../../core/checks.js';
import { counted } from '../../core/messages.js';
import { Diagnosis } from '../../spool/desk/diagnosis.js';
import { Health, type HealthNote } from '../../spool/desk/health.js';
import { catalogCheck } from './catalog.js';
import { DSPSPORQ, RCTSPORQ } from './commands.js';
import { contentCheck } from './content.js';
import { holdersCheck, pageRangesCheck, queueCountsCheck } from './counts.js';
import { databaseCheck } from './database.js';
import { Findings, findingsSchema } from './findings.js';

export const check: Subject = {
  schemas: [findingsSchema],
  commands: [RCTSPORQ, DSPSPORQ],
  connect(site) {
    const findings = site.use(Findings);
    // The other checks rely on the database's indexes, so that one comes before those of any subject.
    site.use(Checks).all.unshift(databaseCheck(site));
    site
      .use(Checks)
      .add(...[holdersCheck, contentCheck, pageRangesCheck, queueCountsCheck, catalogCheck].map((make) => make(site)));

    const notes = (): HealthNote[] => {
      const count = findings.unrepaired();
      return count > 0
        ? [{ text: `${counted(count, 'fault')} in the store`, level: 'alert', command: 'DSPSPORQ' }]
        : [];
    };
    site.use(Health).add({ notes, changes: [findings.changed] });
    site.use(Diagnosis).add(({ id }) =>
      findings.about(id).map(({ problem, remedy }) => ({
        stage: 'file',
        cause: 'RCTSPORQ found the file damaged.',
        fix: null,
        advice: remedy,
        details: problem,
      })),
    );
  },
};
