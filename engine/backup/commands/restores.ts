import type { SetLocation } from '../../archive/sets/location.js';
import { type Command, type Context, command } from '../../cl/command.js';
import { Commands } from '../../cl/commands.js';
import { type Params, param } from '../../cl/param.js';
import { quote } from '../../cl/syntax.js';
import * as type from '../../cl/types.js';
import { formatDateTime } from '../../core/dates.js';
import { completion, counted, Failure, information } from '../../core/messages.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { CurrentJob } from '../../jobs/current-job.js';
import { print } from '../../spool/routing/print-views.js';
import { backupsOf } from '../history.js';
import type { Opening } from '../passwords.js';
import { type RestoreRequest, restore } from '../restore/restore.js';
import { restoreSite } from '../restore/site.js';
import { MAY_SAVE } from '../save.js';
import { type Part, WHOLE_SITE } from '../scope.js';
import { diskPassword, tailoringOf } from '../tailoring.js';
import { restoredView } from './contents.js';
import { type Form, ON_DEVICE, type Place } from './places.js';
import { RESTORE_KINDS, type RestoreKind } from './restore-kinds.js';
import { describeExtent, FORMS } from './saves.js';
import { ADDLPARMS, inOrder, SAVE, UNUSED_IN_RESTORES, type Values, withAdditional } from './shared-params.js';

const OUTPUT = param(type.choice('*NONE', '*PRINT'), {
  prompt: 'Output',
  help: '*PRINT lists what was restored.',
  default: '*NONE',
});

const JOBD = param(type.orSpecial(type.qualifiedName({ of: '*JOBD' }), '*DFT', '*INTER'), {
  prompt: 'Job description',
  help: "*INTER restores at once, and a name submits the restore as a job. *DFT is BRBSETUP's.",
  default: '*DFT',
  additional: true,
});

function usualPassword(site: Site): string | undefined {
  try {
    return diskPassword(site, '*DFT');
  } catch {
    // Its key is lost, which matters only if the set turns out to need it.
    return undefined;
  }
}

/** The set that a place means, and how to open it. */
export function sourceAt(place: Place, parts: Part[], { site, signal }: Context): Opening & { location: SetLocation } {
  const [location] = place.isFolder ? backupsOf(site, place, parts) : [place];
  if (location) return { location, password: place.password, usualPassword: usualPassword(site), signal };
  throw new Failure('GBR3851', `The catalog has no backup of that on ${place.volume}.`, {
    cause: 'None was taken, or it was taken by another site or before this one was rebuilt.',
    remedy: `Name the ZIP file with LABEL, or enter the volume's sets with RBLDCAT ${place.volume}. WRKBKU lists the backups.`,
  });
}

export async function runRestore(request: RestoreRequest, args: Values, name: string, context: Context): Promise<void> {
  const { session, say, progress } = context;
  const restored = await restore(session, { ...request, progress });
  const { objects, spooledFiles, streamFiles, alreadyThere } = restored;
  for (const message of restored.warnings) say(message);
  if (alreadyThere > 0) {
    const cause = 'A restore makes no duplicates. RSTOUTQ can.';
    say(
      information('GBR3852', `${counted(alreadyThere, 'spooled file')} not restored: on a queue already.`, { cause }),
    );
  }
  if (args.OUTPUT === '*PRINT') await print(restoredView(session, restored), name, context);
  const extent = describeExtent(objects.length, spooledFiles.length, streamFiles.length);
  say(completion('GBR3853', `${extent} restored from ${restored.from}.`));
}

/** Returns false if the restore is to run at once. */
async function submitted(name: string, params: Params, args: Values, context: Context): Promise<boolean> {
  const { site, session } = context;
  const asked = args.JOBD as QualifiedName | '*DFT' | '*INTER' | undefined;
  const description = asked === '*DFT' ? tailoringOf(site).RSTJOBD : asked;
  if (!description || description === '*INTER' || session.use(CurrentJob).isSubmitted) return false;
  const values = Object.entries(params).flatMap(([keyword, declared]) => {
    const written = args[keyword] === undefined ? undefined : declared.type.format(args[keyword]);
    return written === undefined || written === declared.default ? [] : [`${keyword}(${written})`];
  });
  const source = `SBMJOB CMD(${quote([name, ...values].join(' '))}) JOB(${name}) JOBD(${formatQualified(description)})`;
  await site.use(Commands).run(source, context);
  return true;
}

function restoreCommand(kind: RestoreKind, form: Form, name: string): Command {
  const isBase = form === (ON_DEVICE as Form);
  const place = form.params('restore');
  const params = inOrder(kind.params, kind.positional, place, {
    OUTPUT,
    ...(isBase ? { SAVE, ...UNUSED_IN_RESTORES } : { JOBD, ADDLPARMS }),
  });
  return {
    name,
    title: isBase ? kind.title : `${kind.title} from ${form.noun}`,
    help: isBase
      ? `${kind.help} All of it is checked first, and all is restored or none.`
      : `${kind.help} It is a form of ${kind.name}.`,
    params,
    positional: kind.positional + Object.values(place).filter(({ required }) => required).length,
    needs: MAY_SAVE,
    async run(given, context) {
      if (await submitted(name, params, given, context)) return;
      const args = await withAdditional(kind.name, { ...kind.params, OUTPUT, ...UNUSED_IN_RESTORES }, given, context);
      const asked = kind.plan(args);
      const source = sourceAt(form.placeOf(args, context.session), asked.parts, context);
      await runRestore({ ...asked, ...source, member: args.SAVE as string | undefined }, args, name, context);
    },
  };
}

const RSTSITE = command({
  name: 'RSTSITE',
  title: 'Restore Whole Site',
  help: 'Makes this data directory what a site was at a SAVSITE, or at a BRMS backup of everything. Name the last incremental, and the earlier saves are found. Run it from the shell, with Greenbar stopped.',
  params: {
    ...ON_DEVICE.params('restore'),
    REPLACE: param(type.yesOrNo, {
      prompt: 'Replace this site',
      help: 'Needed unless this site is as good as new. What it has is moved to the folder "replaced" in the data directory.',
      default: '*NO',
    }),
    HOLD: param(type.yesOrNo, {
      prompt: 'Hold output queues',
      help: 'Files that were ready at the save print again, even if they have printed since. *YES lets you look first.',
      default: '*NO',
    }),
  },
  needs: ['*ALLOBJ'],
  async run({ REPLACE, HOLD, ...args }, context) {
    const { session, say, progress } = context;
    const source = sourceAt(ON_DEVICE.placeOf(args, session), WHOLE_SITE, context);
    const restored = await restoreSite(session, { ...source, replace: REPLACE, holdsQueues: HOLD, progress });
    const { header, objects, spooledFiles, streamFiles } = restored;
    for (const message of restored.warnings) say(message);
    const extent = describeExtent(objects, spooledFiles, streamFiles);
    say(completion('GBR3854', `${header.siteName} restored as at ${formatDateTime(header.createdAt)}: ${extent}.`));
  },
});

export const RESTORE_COMMANDS: Command[] = [
  RSTSITE,
  ...RESTORE_KINDS.flatMap((kind) => [
    restoreCommand(kind, ON_DEVICE, kind.name),
    ...kind.formNames.map((name, index) => restoreCommand(kind, FORMS[index] as Form, name)),
  ]),
];
