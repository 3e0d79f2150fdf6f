import { describeLocation } from '../../../archive/sets/location.js';
import { type Context, command } from '../../../cl/command.js';
import { Commands } from '../../../cl/commands.js';
import { Definitions } from '../../../cl/definitions/definitions.js';
import { param } from '../../../cl/param.js';
import * as type from '../../../cl/types.js';
import { completion, counted } from '../../../core/messages.js';
import type { Site } from '../../../core/site.js';
import { type BackupPlan, placementOf, takeBackup } from '../backups.js';
import { activityOn, type ControlGroup, controlGroups, partsOf } from '../control-groups.js';
import { BackupFailures } from '../failures.js';
import { maintain } from '../maintenance.js';
import { BACKUP_OPERATOR } from '../operators.js';
import { publishReport } from '../recovery/publish.js';
import { Turns } from '../turns.js';

function planOf(site: Site, group: ControlGroup, activity: '*FULL' | '*INCR'): BackupPlan {
  const { MEDPCY, INCMEDPCY, INCTYPE } = group.attributes;
  return {
    group: group.name,
    parts: partsOf(group, site),
    type: activity === '*FULL' ? '*FULL' : INCTYPE,
    full: placementOf(site, group.name, MEDPCY),
    incremental: placementOf(site, group.name, INCMEDPCY === '*FULL' ? MEDPCY : INCMEDPCY),
  };
}

async function runGroup(context: Context, group: ControlGroup, activity: '*FULL' | '*INCR'): Promise<void> {
  const { site, signal, say } = context;
  const failures = site.use(BackupFailures);
  const plan = planOf(site, group, activity);
  const { set, type: saveType } = await takeBackup(context, plan).catch((error: unknown) => {
    if (!signal.aborted) failures.note(group.name, error);
    throw error;
  });
  failures.clear(group.name);
  await (group.attributes.RUNMNT ? maintain(context) : publishReport(context));
  const kind = saveType === '*FULL' ? 'Full' : 'Incremental';
  const text = `${kind} save of ${group.name} is set ${set.id} on ${set.volume}: ${counted(set.files, saveType === '*FULL' ? 'spooled file' : 'new spooled file')}.`;
  say(completion('GBR3923', text, { cause: `It was written to ${describeLocation(set)}, read back and verified.` }));
}

export const STRBKUBRM = command({
  name: 'STRBKUBRM',
  title: 'Start Backup using BRM',
  help: 'Saves what a control group names while the site runs, and puts the recovery report beside the save.',
  params: {
    CTLGRP: param(type.name({ of: controlGroups.type }), {
      prompt: 'Control group',
      help: 'WRKCTLGBRM lists them.',
      required: true,
    }),
    ACTIVITY: param(type.choice('*CTLGRPATR', '*FULL', '*INCR'), {
      prompt: 'Activity',
      help: "*CTLGRPATR is today's in the group's weekly activity. With nothing sound to build on, a save is always full.",
      default: '*CTLGRPATR',
    }),
    SCDTIME: param(type.orSpecial(type.timeOfDay, '*IMMED'), {
      prompt: 'Schedule time',
      help: 'Submits it for that time today. For every day, use option 6 of WRKCTLGBRM.',
      default: '*IMMED',
    }),
    // @compat BRMS submits by default. Here a script must be able to rely on the save once the command has ended.
    SBMJOB: param(type.yesOrNo, {
      prompt: 'Submit to batch',
      help: 'With *YES it runs as a batch job.',
      default: '*NO',
    }),
  },
  needs: BACKUP_OPERATOR,
  async run({ CTLGRP, ACTIVITY, SCDTIME, SBMJOB }, context) {
    const { site, say } = context;
    const group = site.use(Definitions).require(controlGroups, CTLGRP);
    if (SBMJOB || SCDTIME !== '*IMMED') {
      const time = SCDTIME === '*IMMED' ? '*CURRENT' : `'${SCDTIME}'`;
      const source = `SBMJOB CMD(STRBKUBRM CTLGRP(${CTLGRP}) ACTIVITY(${ACTIVITY})) JOB(${CTLGRP}) SCDTIME(${time})`;
      return site.use(Commands).run(source, context);
    }
    const activity = ACTIVITY === '*CTLGRPATR' ? activityOn(group, site.clock.now()) : ACTIVITY;
    if (activity === '*NONE') {
      const remedy = 'ACTIVITY(*FULL) or ACTIVITY(*INCR) saves all the same.';
      return say(completion('GBR3924', `Nothing was saved: ${CTLGRP} has no activity today.`, { remedy }));
    }
    await site.use(Turns).take(`backup ${CTLGRP}`, context, () => runGroup(context, group, activity));
  },
});
