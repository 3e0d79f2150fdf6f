// Saves under a media policy without a control group, and the restore of a library from any medium.
import { describeLocation } from '../../../archive/sets/location.js';
import { type Command, type Context, command } from '../../../cl/command.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { completion, Failure } from '../../../core/messages.js';
import { RSTLIB } from '../../commands/restore-kinds.js';
import { runRestore } from '../../commands/restores.js';
import { SAV, SAVLIB, SAVOBJ, type SaveKind } from '../../commands/save-kinds.js';
import { extentOf, remarksOnSave } from '../../commands/saves.js';
import { inOrder } from '../../commands/shared-params.js';
import { partsOf } from '../../details.js';
import { covers } from '../../history.js';
import type { Part } from '../../scope.js';
import { backupLists, partsOfList } from '../backup-lists.js';
import { placementOf, takeBackup } from '../backups.js';
import { allMedia, NO_GROUP, STANDBY_GROUP } from '../media.js';
import { mediaPolicies } from '../media-policies.js';
import { BACKUP_OPERATOR } from '../operators.js';
import { publishReport } from '../recovery/publish.js';
import { Turns } from '../turns.js';

const DEV = param(type.choice('*MEDCLS'), {
  prompt: 'Device',
  help: 'The media policy, or the history, says which volume is used.',
  default: '*MEDCLS',
});

const PLACE = {
  DEV,
  MEDPCY: param(type.name({ of: mediaPolicies.type }), {
    prompt: 'Media policy',
    help: 'Where the save goes, and how long it is kept. Versions are counted among saves of just the same things.',
    required: true,
  }),
};

async function saveOnce(name: string, parts: Part[], policy: string, context: Context): Promise<void> {
  const { site, say } = context;
  const full = placementOf(site, name, policy);
  await site.use(Turns).take(name, context, async () => {
    const { set } = await takeBackup(context, { group: NO_GROUP, parts, type: '*FULL', full, incremental: full });
    await publishReport(context);
    remarksOnSave(set, context);
    const cause = `It was written to ${describeLocation(set)}, read back and verified.`;
    say(completion('GBR4704', `${extentOf(site, set)} saved as set ${set.id} on ${set.volume}.`, { cause }));
  });
}

function usingBrm(kind: SaveKind): Command {
  const name = `${kind.name}BRM`;
  // Only a control group builds one save on another.
  const { CHGPERIOD: _, ...params } = kind.params;
  return {
    name,
    title: `${kind.title} using BRM`,
    help: `${kind.help} BRMS lists the save, and keeps it as a media policy says.`,
    params: inOrder(params, kind.positional, PLACE, {}),
    positional: kind.positional + 2,
    needs: BACKUP_OPERATOR,
    run: (args, context) => saveOnce(name, kind.plan(args, context.session).parts, args.MEDPCY as string, context),
  };
}

const SAVOBJLBRM = command({
  name: 'SAVOBJLBRM',
  title: 'Save Object List using BRM',
  help: 'Saves what a backup list names. BRMS lists the save, and keeps it as a media policy says.',
  params: {
    OBJL: param(type.name({ of: backupLists.type }), {
      prompt: 'Backup list',
      help: 'WRKLBRM lists them.',
      required: true,
    }),
    ...PLACE,
  },
  positional: 3,
  needs: BACKUP_OPERATOR,
  run({ OBJL, MEDPCY }, context) {
    const list = context.site.use(Definitions).require(backupLists, OBJL);
    return saveOnce('SAVOBJLBRM', partsOfList(list), MEDPCY, context);
  },
});

const { SAVLIB: SAVED_LIBRARIES, ...RESTORE_OPTIONS } = RSTLIB.params;

const RSTLIBBRM = command({
  name: 'RSTLIBBRM',
  title: 'Restore Library using BRM',
  help: `${RSTLIB.help} BRMS finds the save.`,
  params: {
    SAVLIB: SAVED_LIBRARIES,
    DEV,
    SAVLVL: param(type.orSpecial(type.integer(1, 99), '*CURRENT'), {
      prompt: 'Save level',
      help: '*CURRENT is the latest save that has the libraries, 1 is the one before it, and so on.',
      default: '*CURRENT',
    }),
    ...RESTORE_OPTIONS,
  },
  positional: 3,
  needs: BACKUP_OPERATOR,
  run(args, context) {
    const asked = RSTLIB.plan(args);
    const saves = allMedia(context.site)
      .filter(({ type: saveType, group }) => saveType !== '*ARC' && group !== STANDBY_GROUP)
      .filter(({ set }) => asked.parts.every((wanted) => partsOf(set).some((saved) => covers(saved, wanted))));
    const medium = saves.at(args.SAVLVL === '*CURRENT' ? -1 : -1 - args.SAVLVL);
    if (medium) return runRestore({ ...asked, location: medium.set, signal: context.signal }, {}, 'RSTLIBBRM', context);
    throw new Failure('GBR4705', `BRMS has no such save of ${args.SAVLIB.join(', ')}.`, {
      cause: `Saves that have all of it: ${saves.length}.`,
      remedy: 'WRKMEDBRM lists the media.',
      keyword: saves.length > 0 ? 'SAVLVL' : 'SAVLIB',
    });
  },
});

export const SINGLE_SAVES: Command[] = [usingBrm(SAVLIB), usingBrm(SAVOBJ), usingBrm(SAV), SAVOBJLBRM, RSTLIBBRM];
