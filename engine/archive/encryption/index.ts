import { Commands } from '../../cl/commands.js';
import type { Subject } from '../../cl/subject.js';
import { Checks } from '../../core/checks.js';
import { Encryption } from '../../core/encryption/encryption.js';
import { Health, type HealthNote } from '../../spool/desk/health.js';
import { keyFileCheck } from './check.js';
import { CHGDSKENC, DSPDSKENC } from './commands.js';
import { warnOfReadableSets } from './readable-sets.js';
import { resumeConversion } from './resume.js';

const UNFINISHED: HealthNote = { text: 'encryption change unfinished', level: 'caution', command: 'DSPDSKENC' };

export const diskEncryption: Subject = {
  commands: [CHGDSKENC, DSPDSKENC],
  connect(site) {
    const encryption = site.use(Encryption);
    site.use(Commands).wrap(warnOfReadableSets);
    site.use(Checks).add(keyFileCheck(site));
    site.use(Health).add({
      notes: () => (encryption.state.phase === 'done' ? [] : [UNFINISHED]),
      changes: [encryption.changed, encryption.converted],
    });
  },
  start: resumeConversion,
};
