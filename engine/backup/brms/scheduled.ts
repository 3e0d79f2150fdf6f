// A control group is on the ordinary job schedule, as an entry that runs STRBKUBRM or STRARCBRM.
import { bindValues } from '../../cl/bind.js';
import { Commands } from '../../cl/commands.js';
import { Failure } from '../../core/messages.js';
import type { Site } from '../../core/site.js';
import { Schedule, type ScheduleEntry } from '../../jobs/schedule/schedule.js';

type Starter = 'STRBKUBRM' | 'STRARCBRM';

function entriesOf(site: Site, starter: Starter, group: string): ScheduleEntry[] {
  const runsGroup = ({ command: { text } }: ScheduleEntry): boolean => {
    if (!text.toUpperCase().includes(starter)) return false;
    const { command, written } = site.use(Commands).parse(text);
    return command.name === starter && bindValues(command.params, written).CTLGRP === group;
  };
  return site.use(Schedule).select().filter(runsGroup);
}

export function nextRunOf(site: Site, starter: Starter, group: string): number | undefined {
  const times = entriesOf(site, starter, group).flatMap(({ isHeld, nextAt }) => (isHeld ? [] : (nextAt ?? [])));
  return times.length > 0 ? Math.min(...times) : undefined;
}

export function refuseWhileScheduled(site: Site, starter: Starter, group: string): void {
  const [entry] = entriesOf(site, starter, group);
  if (!entry) return;
  throw new Failure('GBR3904', `${group} not deleted. Job schedule entry ${entry.name} runs it.`, {
    cause: 'The scheduled job would fail from now on.',
    remedy: `RMVJOBSCDE JOB(${entry.name}) ENTRYNBR(${entry.number}) takes it off the schedule.`,
  });
}
