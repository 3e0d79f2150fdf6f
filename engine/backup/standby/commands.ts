import { type Context, command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { formatDateTime } from '../../core/dates.js';
import { completion, Failure, information, warning } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { StreamFiles } from '../../files/stream-files.js';
import { usableVolume } from '../../files/volumes/definition.js';
import { SYSTEM_OWNER } from '../../security/authority.js';
import { requireLocalAdministrator } from '../../security/local-administrator.js';
import { volumeName } from '../brms/media-policies.js';
import { BACKUP_OPERATOR } from '../brms/operators.js';
import { Turns } from '../brms/turns.js';
import { exchange } from './exchange.js';
import { type LinkEnd, StandbyLink } from './link.js';
import { beginCopies } from './primary.js';
import { discard, HELD_FOLDER, receiveCopy } from './receiving.js';
import { statusOf } from './status.js';

const VOL = param(volumeName, {
  prompt: 'Volume',
  help: 'A volume that both sites reach: a shared folder, an SFTP server or an S3 store. Each defines it with CRTVOL.',
  required: true,
});

export function wrongRole(end: LinkEnd | undefined): Failure {
  const states = { primary: 'is a primary', standby: 'is a standby' };
  return new Failure('GBR3955', `This site ${end ? states[end.role] : 'neither has a standby nor is one'}.`, {
    cause: 'The command is for a site in another role.',
    remedy: 'STRSTBYCPY makes it a primary, STRSTBY a standby, and ENDSTBY neither. DSPSTBY shows which it is.',
  });
}

function sayUnlessServing({ site, say }: Context): void {
  if (!site.isServing) say(information('GBR3956', 'Copies pass only while Greenbar is running: use greenbar serve.'));
}

export const STRSTBYCPY = command({
  name: 'STRSTBYCPY',
  title: 'Start Copies to Standby',
  help: 'At the primary: sends a copy of the whole site to a volume now, and what has changed every so many minutes.',
  params: {
    VOL,
    INTERVAL: param(type.integer(1, 1440), {
      prompt: 'Minutes between copies',
      help: 'About the most that a takeover loses. The copies are taken with your authority.',
      default: '15',
    }),
  },
  positional: 2,
  needs: BACKUP_OPERATOR,
  async run({ VOL: name, INTERVAL }, context) {
    const { site, session, say } = context;
    const volume = usableVolume(session, name);
    await site.use(Turns).take('the copy for the standby', context, () => {
      const { end } = site.use(StandbyLink);
      if (end?.role === 'standby') throw wrongRole(end);
      return beginCopies(context, name, INTERVAL);
    });
    if (volume.attributes.SETPWD === '*NONE') {
      const cause = 'Only an encrypted copy carries the key to stored passwords, and the SSH host key.';
      const remedy = 'Give the volume the same SETPWD at both sites, and run STRSTBYCPY again.';
      say(
        warning('GBR3957', `${name} has no SETPWD, so stored passwords will not work after a takeover.`, {
          cause,
          remedy,
        }),
      );
    }
    sayUnlessServing(context);
    say(completion('GBR3958', `A copy of this site is on ${name}, and is renewed every ${INTERVAL} min.`));
  },
});

function requireEmpty({ db }: Site): void {
  if (!db.get('SELECT 1 FROM spooled_files UNION ALL SELECT 1 FROM online_files')) return;
  throw new Failure('GBR3959', 'This site has files of its own, and cannot be a standby.', {
    cause: 'A takeover replaces all that is here.',
    remedy: 'Use a new data directory.',
  });
}

export const STRSTBY = command({
  name: 'STRSTBY',
  title: 'Start Standby',
  help: "At the second site: fetches and verifies the primary's copies. It accepts, prints and mails no file until STRTKOVR.",
  params: { VOL },
  async run({ VOL: volume }, context) {
    const { site, session, say } = context;
    const link = site.use(StandbyLink);
    requireLocalAdministrator(session, 'make a site a standby');
    usableVolume(session, volume);
    await site.use(Turns).take('the copy from the primary', context, async () => {
      if (link.end) throw wrongRole(link.end);
      requireEmpty(site);
      site.use(StreamFiles).setPermissions(HELD_FOLDER, { owner: SYSTEM_OWNER, publicAuthority: '*EXCLUDE' });
      const end = { role: 'standby', volume } as const;
      link.set(end);
      await receiveCopy(context, end).catch((error: unknown) => {
        if (statusOf(site).heldAsOf === null) link.set(undefined);
        throw error;
      });
    });
    const { heldAsOf, otherSite } = statusOf(site);
    sayUnlessServing(context);
    const holds = heldAsOf ? `It holds ${otherSite} as of ${formatDateTime(heldAsOf)}` : `${volume} has no copy yet`;
    say(completion('GBR3960', `This site is a standby. ${holds}.`));
  },
});

export const SYNCSTBY = command({
  name: 'SYNCSTBY',
  title: 'Synchronize Standby',
  help: 'Does not wait for the interval: a primary sends a copy now, and a standby fetches what has been sent.',
  params: {},
  needs: BACKUP_OPERATOR,
  async run(_args, context) {
    const { site, say } = context;
    if (!site.use(StandbyLink).end) throw wrongRole(undefined);
    await exchange(context, true);
    const { role, volume, heldAsOf } = statusOf(site);
    const held = heldAsOf
      ? `This standby holds the primary as of ${formatDateTime(heldAsOf)}.`
      : `${volume} has no copy yet.`;
    say(completion('GBR3961', role === '*PRIMARY' ? `A copy of this site as it is now is on ${volume}.` : held));
  },
});

export const ENDSTBY = command({
  name: 'ENDSTBY',
  title: 'End Standby',
  help: 'A primary stops sending copies. A standby drops the copy that it holds, and is an ordinary site again.',
  params: {},
  needs: BACKUP_OPERATOR,
  async run(_args, context) {
    const { site, session, say } = context;
    const link = site.use(StandbyLink);
    await site.use(Turns).take('ENDSTBY', context, async () => {
      const { end } = link;
      if (!end) throw wrongRole(end);
      if (end.role === 'standby') requireLocalAdministrator(session, 'end a standby');
      link.set(undefined);
      if (end.role === 'standby') discard(site, end.held?.chain ?? []);
      const text =
        end.role === 'primary'
          ? 'No more copies are sent. WRKMEDBRM lists the last ones.'
          : 'This site is no longer a standby.';
      say(completion('GBR3962', text));
    });
  },
});
