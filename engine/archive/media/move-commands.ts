// Commands that move an archive from an ARCFILE to a volume.
import { type Context, command } from '../../cl/command.js';
import { type Args, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, counted } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { OPERATOR } from '../online/authority.js';
import { Catalog, type CataloguedSet } from '../sets/catalog.js';
import { describeLocation } from '../sets/location.js';
import { SaveSets } from '../sets/save-sets.js';
import { ARCFILE_NAME, ARCFILE_PARAMS, memberNamed } from './arcfiles.js';
import { requireControlOf } from './authority.js';
import { failingAsSpo1000 } from './kinds.js';
import { archiveAt } from './named-set.js';
import { storeAt } from './storing.js';
import {
  OPTICAL_PARAMS,
  opticalTarget,
  TAPE_PARAMS,
  type Target,
  tapeTarget,
  volumeList,
  volumeName,
} from './targets.js';

const FROM = {
  ARCFILE: param(ARCFILE_NAME, { prompt: 'ARCFILE name', help: 'The archive on disk to read.', required: true }),
  ARCMBR: ARCFILE_PARAMS.ARCMBR,
};

const MBROPT = param(type.choice('*REMOVE', '*KEEP'), {
  prompt: 'Member option',
  help: '*REMOVE deletes the member once its copy has been read back and verified. With *KEEP the catalog knows both.',
  default: '*REMOVE',
});

/** A copy is catalogued from its manifest, which knows nothing of later changes, purges and holds. */
function carryOverChanges(site: Site, from: CataloguedSet, to: CataloguedSet): void {
  const sql = `UPDATE saved_files SET details = old.details, listed_until = old.listed_until, guard_id = old.guard_id
    FROM (SELECT * FROM saved_files WHERE set_id = ?) AS old
    WHERE saved_files.set_id = ? AND saved_files.file_id = old.file_id`;
  site.db.run(sql, from.id, to.id);
}

async function moveMember(
  args: Args<typeof FROM & { MBROPT: typeof MBROPT }>,
  target: Target,
  context: Context,
): Promise<void> {
  const { site, session, signal, progress, say } = context;
  const sets = site.use(SaveSets);
  const member = await archiveAt(memberNamed(args, session), context);
  requireControlOf(session, member, 'move');
  const options = { replace: target.replace, signal, progress };
  const isKept = args.MBROPT === '*KEEP';
  const stored = await storeAt(target, context, (to) =>
    isKept ? sets.copy(member, to, options) : sets.move(member, to, options),
  );
  site.db.transaction(() => {
    if (isKept) carryOverChanges(site, member, stored);
    const { expiresAt = member.expiresAt } = target;
    site.use(Catalog).change(stored.id, { expiresAt, details: { ...member.details, ...target.details } });
  });
  const done = isKept ? 'copied' : 'moved';
  say(completion('GBR3630', `${counted(stored.files, 'file')} ${done} to ${describeLocation(stored)}.`));
}

const IN_THEIR_CATALOG = 'Its files stay in the catalog that they are in.';

export const ARCARCFDTA = command({
  name: 'ARCARCFDTA',
  title: 'Move ARCFILE to Tape',
  help: `Moves a member of an ARCFILE to a volume. ${IN_THEIR_CATALOG}`,
  needs: OPERATOR,
  params: {
    ...FROM,
    ...TAPE_PARAMS,
    DEV: param(type.listOf(volumeName, 4), {
      prompt: 'Device',
      help: 'With VOL(*MOUNTED), the volume to write. Otherwise it is only recorded.',
    }),
    MBROPT,
  },
  positional: 3,
  run: (args, context) => failingAsSpo1000(() => moveMember(args, tapeTarget(args, context.session), context)),
});

export const OPTARCFDTA = command({
  name: 'OPTARCFDTA',
  title: 'Move ARCFILE to Optical',
  help: `Moves a member of an ARCFILE to a folder of a volume. ${IN_THEIR_CATALOG}`,
  needs: OPERATOR,
  params: {
    ...FROM,
    ...OPTICAL_PARAMS,
    VOL: param(volumeList, {
      prompt: 'Volume identifier',
      help: 'WRKVOL lists them. If the member does not fit on the first, the next is tried.',
      required: true,
    }),
    MBROPT,
  },
  positional: 3,
  run: (args, context) =>
    failingAsSpo1000(async () => moveMember(args, await opticalTarget(args, context.session), context)),
});
