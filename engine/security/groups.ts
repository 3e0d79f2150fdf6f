import { Definitions } from '../cl/definitions/definitions.js';
import { param } from '../cl/param.js';
import * as type from '../cl/types.js';
import { counted, Failure } from '../core/messages.js';
import type { Site } from '../core/site.js';
import { groupsOf, type Standing } from './authority.js';

/** The attributes of a user profile that put it in groups. */
export const GROUP_ATTRIBUTES = {
  GRPPRF: param(type.orSpecial(type.userName, '*NONE'), {
    prompt: 'Group profile',
    help: 'Another profile, whose authorities this one shares. QHLPDSK makes the user a member of the help desk.',
    default: '*NONE',
  }),
  SUPGRPPRF: param(type.listOf(type.userName, 15, '*NONE'), {
    prompt: 'Supplemental groups',
    help: 'More groups, which count as the first does.',
    default: '*NONE',
    additional: true,
  }),
};

function everyonesGroups(site: Site): Map<string, string[]> {
  const definitions = site.use(Definitions);
  const kind = definitions.kindOf('*USRPRF');
  const profiles = kind ? definitions.list(kind) : [];
  return new Map(profiles.map(({ name, attributes }) => [name, groupsOf(attributes as unknown as Standing)]));
}

function membersOf(site: Site, group: string): string[] {
  return [...everyonesGroups(site)].filter(([, groups]) => groups.includes(group)).map(([name]) => name);
}

/** @compat Groups are one level deep: a group cannot be a member. */
export function checkGroups(site: Site, name: string, standing: Standing): void {
  const groups = groupsOf(standing);
  if (groups.length === 0) return;
  const known = everyonesGroups(site);
  const keyword = (group: string): string => (group === standing.GRPPRF ? 'GRPPRF' : 'SUPGRPPRF');
  for (const group of groups) {
    if (!known.has(group)) {
      throw new Failure('CPF2204', `Group profile ${group} not found.`, {
        cause: 'A group is a user profile, usually one without a password.',
        remedy: `Correct the name, or create it: CRTUSRPRF ${group}.`,
        keyword: keyword(group),
      });
    }
    if (group === name || known.get(group)?.length || membersOf(site, name).length > 0) {
      throw new Failure('CPF2257', `${name} cannot be a member of ${group}.`, {
        cause: 'A profile is either a group or a member of groups, never both.',
        remedy: 'Put each user in both groups, with SUPGRPPRF.',
        keyword: keyword(group),
      });
    }
  }
}

export function refuseIfGroup(site: Site, name: string): void {
  const members = membersOf(site, name);
  if (members.length === 0) return;
  throw new Failure('CPF2258', `Group profile ${name} not deleted: it has ${counted(members.length, 'member')}.`, {
    cause: `They include ${members.slice(0, 5).join(', ')}.`,
    remedy: 'Take them out of it first, with CHGUSRPRF GRPPRF or SUPGRPPRF.',
  });
}
