import { requireEnrolled } from '../../archive/online/authority.js';
import { ARCCAT, KEEPING_PARAMS, periodOrNone } from '../../archive/online/keeping.js';
import { OnlineFiles } from '../../archive/online/online-files.js';
import { putOnline } from '../../archive/online/putole.js';
import { param } from '../../cl/param.js';
import { period } from '../../cl/types/period.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import type { Period } from '../../core/periods.js';
import { requireFileUse } from '../../spool/authority.js';
import { action, type Turn } from './action.js';

const ONLINE = param(type.orSpecial(period, '*NONE', '*PERM'), {
  prompt: 'Online database period',
  help: 'Puts the file in the online database for this long: ND, NM or NY with a number; DT with a date; ME, QE or YE; or *PERM.',
  default: '*NONE',
});

const isAsked = (value: Period | '*NONE' | '*PERM'): boolean => value === '*PERM' || periodOrNone(value) !== null;

function requireAuthority({ context: { session }, file }: Turn): void {
  requireEnrolled(session);
  requireFileUse(session, file, 'read');
}

export const keepingOnline = action({
  attributes: {
    ONLINE,
    ARCCAT: { ...ARCCAT, additional: true },
    USERRMK: { ...KEEPING_PARAMS.USERRMK, additional: true },
    READSEC: { ...KEEPING_PARAMS.READSEC, additional: true },
    CHANGESEC: { ...KEEPING_PARAMS.CHANGESEC, additional: true },
    IDXFLD: { ...KEEPING_PARAMS.IDXFLD, additional: true },
  },
  check(values) {
    if (isAsked(values.ONLINE) || !isAsked(values.ARCCAT)) return;
    throw new Failure('GBR3221', 'ARCCAT needs an ONLINE period too.', {
      cause: 'A file is archived from the online database, so without one it would never reach an archive.',
      remedy: 'Give ONLINE, such as ONLINE(ND 1), and run ARCOLE or OPTOLE.',
      keyword: 'ONLINE',
    });
  },
  steps(values, site) {
    const { ONLINE: kept } = values;
    if (kept === '*NONE' || !isAsked(kept)) return [];
    return [
      {
        key: 'online',
        text: `Keep it online ${kept === '*PERM' ? 'for good' : `for ${period.format(kept)}`}`,
        async foresee(turn) {
          requireAuthority(turn);
          return '';
        },
        apply(turn) {
          requireAuthority(turn);
          // One that comes round again keeps the entry that it has, and any hold on it.
          if (site.use(OnlineFiles).get(turn.file.id)) return;
          putOnline(turn.context.session, turn.file, { ...values, ONLINE: kept }, turn.monitor);
        },
      },
    ];
  },
});
