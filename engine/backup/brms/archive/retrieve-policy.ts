import { type Recall, Recalls } from '../../../archive/media/recalls.js';
import { command } from '../../../cl/command.js';
import { type Args, allOrSame, given, param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { DetailsView } from '../../../cl/views/details.js';
import { completion } from '../../../core/messages.js';
import type { Site } from '../../../core/site.js';
import { Settings } from '../../../core/store/settings.js';
import { DAY } from '../../../spool/desk/bin/limits.js';
import { BACKUP_OPERATOR } from '../operators.js';

const KEY = 'brms.retrieve';

export const RETRIEVE_POLICY = {
  RETAIN: param(type.orSpecial(type.integer(0, 9999), '*NOMAX'), {
    prompt: 'Retrieved object retention',
    help: 'For how many days a recalled file stays at hand, unless its archive policy had a RTVRET of its own.',
    required: true,
  }),
  EXTEND: param(type.integer(0, 9999), {
    prompt: 'Extend retention on usage',
    help: 'A recalled file also stays until this many days after it was last used.',
    required: true,
  }),
};

type RetrievePolicy = Args<typeof RETRIEVE_POLICY>;

export function retrievePolicy(site: Site): RetrievePolicy {
  return site.use(Settings).get<RetrievePolicy>(KEY) ?? { RETAIN: 7, EXTEND: 3 };
}

/** For `Recalls.record`. @compat Kept 15 days and extended by 10, a file that is used on day 9 stays for 19. */
export function applyRetrievePolicy(site: Site, { entry, set }: Recall): void {
  const own = set.details.retrievedRetention;
  if (own === undefined) return;
  const { RETAIN, EXTEND } = retrievePolicy(site);
  const days = typeof own === 'number' || own === '*NOMAX' ? own : RETAIN;
  const until = days === '*NOMAX' ? Number.MAX_SAFE_INTEGER : site.clock.now() + days * DAY;
  site.use(Recalls).keepUntil(entry.file.id, until, EXTEND * DAY);
}

export const SETRTVBRM = command({
  name: 'SETRTVBRM',
  title: 'Set Retrieve Controls for BRM',
  help: 'Says for the whole site how long the files that STRARCBRM archived stay at hand once they are recalled.',
  params: allOrSame(RETRIEVE_POLICY),
  needs: BACKUP_OPERATOR,
  current: (_args, { site }) => retrievePolicy(site),
  run(args, { site, say }) {
    site.use(Settings).set(KEY, { ...retrievePolicy(site), ...given(args) });
    say(completion('GBR3933', 'The retrieve policy is changed. It applies to files that are recalled from now on.'));
  },
});

export const DSPRTVBRM = command({
  name: 'DSPRTVBRM',
  title: 'Display Retrieve Policy',
  help: 'Shows how long recalled files stay at hand.',
  params: {},
  needs: BACKUP_OPERATOR,
  run(_args, { site }) {
    const read: DetailsView['read'] = () => {
      const row = retrievePolicy(site);
      const facts = (['RETAIN', 'EXTEND'] as const).map((keyword) => {
        const { prompt, help } = RETRIEVE_POLICY[keyword];
        return { label: prompt, value: String(row[keyword]), help };
      });
      return { facts, row };
    };
    return new DetailsView('Display Retrieve Policy', read, 'SETRTVBRM');
  },
});
