import { Catalog } from '../../../archive/sets/catalog.js';
import { SaveSets } from '../../../archive/sets/save-sets.js';
import { command } from '../../../cl/command.js';
import { param } from '../../../cl/param.js';
import type { Session } from '../../../cl/session.js';
import * as type from '../../../cl/types.js';
import { localTime } from '../../../core/dates.js';
import { completion, counted, Failure, warning } from '../../../core/messages.js';
import type { Site } from '../../../core/site.js';
import { usableVolume } from '../../../files/volumes/definition.js';
import { requireSpecial } from '../../../security/authority.js';
import type { Standing } from '../expiry.js';
import { maintain, moveSet } from '../maintenance.js';
import { type Medium, requireMedium, standingMedia } from '../media.js';
import { volumeName } from '../media-policies.js';
import { BACKUP_OPERATOR } from '../operators.js';
import { publishReport } from '../recovery/publish.js';
import { Turns } from '../turns.js';
import { SET } from './media-list.js';

function standingOf(site: Site, id: number): Standing | undefined {
  return standingMedia(site).find(({ set }) => set.id === id)?.standing;
}

/** An archive is the only copy of its files, so to shorten its life is to delete them. */
function requireMayExpire(session: Session, { type: saveType, set }: Medium, expiresAt: number | null): void {
  const isEarlier = (expiresAt ?? Number.POSITIVE_INFINITY) < (set.expiresAt ?? Number.POSITIVE_INFINITY);
  if (saveType === '*ARC' && isEarlier) requireSpecial(session, 'make an archive expire earlier', '*SPLCTL');
}

function endOf(day: string, now: number): number | null {
  if (day === '*PERM') return null;
  return day === '*NOW' ? now - 1 : localTime(day, '23:59:59');
}

export const CHGMEDBRM = command({
  name: 'CHGMEDBRM',
  title: 'Change Media using BRM',
  help: 'Changes when a save expires. One that a later save or a legal hold needs stays, whatever its date.',
  params: {
    SET,
    EXPDATE: param(type.orSpecial(type.calendarDate, '*PERM', '*NOW'), {
      prompt: 'Expiration date',
      help: 'Its last day. *PERM keeps it for good, and *NOW expires it. An earlier day for an archive takes *SPLCTL.',
      required: true,
    }),
  },
  positional: 2,
  needs: BACKUP_OPERATOR,
  run({ SET: id, EXPDATE }, { site, session, say }) {
    const medium = requireMedium(site, id);
    const expiresAt = endOf(EXPDATE, site.clock.now());
    requireMayExpire(session, medium, expiresAt);
    const { set, base, versions, ...brms } = medium;
    site.use(Catalog).change(id, { expiresAt, details: { ...set.details, brms } });
    const standing = standingOf(site, id);
    if (standing?.kind === 'kept')
      return say(warning('GBR3912', `Save set ${id} is past its time, but kept: ${standing.reason}.`));
    const outcome = standing?.kind === 'expired' ? 'has expired. STRMNTBRM removes it' : 'changed';
    say(completion('GBR3913', `Save set ${id} ${outcome}.`));
  },
});

export const RMVMEDBRM = command({
  name: 'RMVMEDBRM',
  title: 'Remove Media using BRM',
  help: 'Deletes one expired save from its volume and from the history, for good.',
  params: { SET },
  needs: BACKUP_OPERATOR,
  async run({ SET: id }, context) {
    const { site, say } = context;
    await site.use(Turns).take('the removal of a save', context, async () => {
      const { set } = requireMedium(site, id);
      const standing = standingOf(site, id);
      if (standing?.kind !== 'expired') {
        const isKept = standing?.kind === 'kept';
        throw new Failure(
          'GBR3914',
          `Save set ${id} not removed: ${isKept ? standing.reason : 'it has not expired'}.`,
          {
            cause: 'Only media that nothing needs any longer are removed.',
            remedy: isKept
              ? 'STRMNTBRM removes it once that is no longer so.'
              : `CHGMEDBRM SET(${id}) EXPDATE(*NOW) expires it.`,
          },
        );
      }
      await site.use(SaveSets).remove(set);
      await publishReport(context);
    });
    say(completion('GBR3915', `Save set ${id} removed.`));
  },
});

export const MOVMEDBRM = command({
  name: 'MOVMEDBRM',
  title: 'Move Media using BRM',
  help: 'Copies a save to another volume, verifies the copy, and deletes the original.',
  params: { SET, TOVOL: param(volumeName, { prompt: 'To volume', help: 'WRKVOL lists them.', required: true }) },
  positional: 2,
  needs: BACKUP_OPERATOR,
  async run({ SET: id, TOVOL }, context) {
    const { site, session, say } = context;
    usableVolume(session, TOVOL);
    await site.use(Turns).take('the move of a save', context, async () => {
      await moveSet(context, requireMedium(site, id).set, TOVOL);
      await publishReport(context);
    });
    say(completion('GBR3916', `Save set ${id} moved to ${TOVOL}.`));
  },
});

export const STRMNTBRM = command({
  name: 'STRMNTBRM',
  title: 'Start Maintenance for BRM',
  help: 'Deletes expired media, moves those that their policies say are due, and renews the recovery report on the volumes.',
  params: {
    EXPMED: param(type.yesOrNo, {
      prompt: 'Remove expired media',
      help: 'WRKMEDBRM TYPE(*EXP) lists them.',
      default: '*YES',
    }),
    MOVMED: param(type.yesOrNo, {
      prompt: 'Run media movement',
      help: 'By MOVES in the media policies.',
      default: '*YES',
    }),
  },
  needs: BACKUP_OPERATOR,
  async run({ EXPMED, MOVMED }, context) {
    const { site, say } = context;
    const { removed, moved } = await site
      .use(Turns)
      .take('maintenance', context, () => maintain(context, { expires: EXPMED, moves: MOVMED }));
    const done = `${counted(removed.done, 'save set')} removed and ${moved.done} moved`;
    if (removed.failed + moved.failed === 0) return say(completion('GBR3917', `Maintenance ended: ${done}.`));
    throw new Failure('GBR3918', `Maintenance ended: ${done}, and ${removed.failed + moved.failed} failed.`, {
      cause: 'The messages before this one give the reasons. Nothing was lost.',
      remedy: 'Put that right, and run STRMNTBRM again.',
    });
  },
});
