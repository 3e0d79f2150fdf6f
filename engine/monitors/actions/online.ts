import { param } from '../../cl/param.js';
import { period } from '../../cl/types/period.js';
import * as type from '../../cl/types.js';
import { Failure } from '../../core/messages.js';
import { action } from './action.js';

const unavailable = (prompt: string, what: string) =>
  param(type.orSpecial(period, '*NONE'), {
    prompt,
    help: `Greenbar has no ${what}, so any value but *NONE is refused.`,
    default: '*NONE',
    additional: true,
  });

/** SpoolOrganizer's two periods. They are refused, since TOOUTQ(*DLT) would otherwise lose what was to be kept. */
export const keepingOnline = action({
  attributes: {
    ONLINE: unavailable('Online database period', 'online database'),
    ARCCAT: unavailable('Archive catalog period', 'archive catalog'),
  },

  check({ ONLINE, ARCCAT }) {
    if (ONLINE === '*NONE' && ARCCAT === '*NONE') return;
    throw new Failure('GBR3221', 'Reports cannot be kept online or archived.', {
      cause: 'Greenbar has no online database and no archive catalog.',
      remedy: 'Keep the report with TOOUTQ(*SAV), COPYTO or TOSTMF.',
      keyword: ONLINE === '*NONE' ? 'ARCCAT' : 'ONLINE',
    });
  },

  steps: () => [],
});
