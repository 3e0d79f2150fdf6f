// Who may do what with an entry: by its security classes or, where it has none, as on the queue that it came from.
import { Definitions } from '../../cl/definitions/definitions.js';
import { SystemValues, systemValue } from '../../cl/system-values.js';
import * as type from '../../cl/types.js';
import { allOf, type Condition } from '../../cl/views/sql-rows.js';
import { Failure } from '../../core/messages.js';
import { type Actor, identityOf } from '../../security/authority.js';
import { userProfiles } from '../../security/profiles.js';
import { heldClasses } from '../../security/security-classes.js';
import { ownedBy } from '../../spool/authority.js';
import { KeptGuards } from '../../spool/kept/kept-guards.js';
import type { FileUse } from '../../spool/queue-authority.js';

/** @compat SpoolOrganizer's Operator, who archives and purges. Its Security Officer, who sets up, has *SECADM. */
export const OPERATOR = ['*JOBCTL', '*SPLCTL', '*SAVSYS'] as const;

export const QOLPUBLIC = systemValue('QOLPUBLIC', type.yesOrNo, {
  prompt: 'Public use of online database',
  help: 'With *NO, only operators and users whose profile or group has READSEC or CHANGESEC may use the online database.',
  default: '*YES',
  needs: ['*SPLCTL'],
});

export const QOLREADSEC = systemValue('QOLREADSEC', heldClasses, {
  prompt: 'Public read security classes',
  help: 'Every user may read online entries that have one of these classes.',
  default: '*NONE',
  needs: ['*SPLCTL'],
});

export const QOLCHGSEC = systemValue('QOLCHGSEC', heldClasses, {
  prompt: 'Public change security classes',
  help: 'Every user may read and change online entries that have one of these classes.',
  default: '*NONE',
  needs: ['*SPLCTL'],
});

type Held = string[] | '*ALL';

/** The classes of the user, the user's groups and the public. Nothing for a user who is not enrolled. */
function classesOf(actor: Actor): { read: Held[]; change: Held[] } | undefined {
  const { site } = actor;
  const { user, groups, special } = identityOf(actor);
  const values = site.use(SystemValues);
  const profiles = [user, ...groups].flatMap(
    (name) => site.use(Definitions).find(userProfiles, name)?.attributes ?? [],
  );
  const own = (keyword: 'READSEC' | 'CHANGESEC'): Held[] =>
    profiles.map((profile) => profile[keyword]).filter((held) => held !== '*PUBLIC');
  const [read, change] = [own('READSEC'), own('CHANGESEC')];
  const isOperator = OPERATOR.some((authority) => special.includes(authority));
  if (!isOperator && read.length + change.length === 0 && !values.get(QOLPUBLIC)) return undefined;
  return { read: [...read, values.get(QOLREADSEC)], change: [...change, values.get(QOLCHGSEC)] };
}

export function requireEnrolled(actor: Actor): void {
  if (classesOf(actor)) return;
  throw new Failure('GBR3401', 'Not authorized to the online database.', {
    cause: `${actor.user} is not enrolled, and the system value QOLPUBLIC is *NO.`,
    remedy: `Ask a security officer for CHGUSRPRF ${actor.user} READSEC(*NONE), or for the classes that you need.`,
  });
}

const plain = (sql: string): Condition => ({ sql, values: [] });

function anyOf(...conditions: Condition[]): Condition {
  return {
    sql: conditions.map(({ sql }) => `(${sql})`).join(' OR '),
    values: conditions.flatMap(({ values }) => values),
  };
}

function holdsOneOf(classes: string, held: Held[]): Condition {
  if (held.includes('*ALL')) return plain('TRUE');
  const letters = held.flat().join('');
  return letters ? { sql: `${classes} GLOB ?`, values: [`*[${letters}]*`] } : plain('FALSE');
}

/**
 * The entries that someone may use in that way, as SQL over a table with `owner` and `guard_id`.
 * `keeping` is SQL for a `Keeping` as JSON. Where that is NULL, only the queue's guard counts.
 */
export function usableEntries(actor: Actor, use: FileUse, keeping = 'keeping'): Condition {
  const held = classesOf(actor);
  if (!held) return plain('FALSE');
  const identity = identityOf(actor);
  const part = (name: string): string => `coalesce(${keeping} ->> '${name}', '')`;
  const asOnQueue = (queueUse: FileUse, classes: string): Condition => {
    const guarded = actor.site.use(KeptGuards).usable(actor, queueUse);
    return identity.special.includes('*SPLCTL') ? guarded : allOf([plain(`${part(classes)} = ''`), guarded]);
  };
  const changes = holdsOneOf(part('changeClasses'), held.change);
  const control = anyOf(changes, asOnQueue('control', 'changeClasses'));
  if (use === 'control') return control;
  const read = anyOf(
    ownedBy(identity),
    asOnQueue('read', 'readClasses'),
    changes,
    holdsOneOf(part('readClasses'), held.read),
    {
      sql: `${part('group')} IN (SELECT value FROM json_each(?))`,
      values: [JSON.stringify([identity.user, ...identity.groups])],
    },
  );
  return use === 'read' ? read : anyOf(read, control, asOnQueue('see', 'readClasses'));
}

export function entryRefusal({ user }: Actor, use: FileUse): Failure {
  return new Failure('CPF3492', 'Not authorized to online entry.', {
    cause: `Neither its security classes nor the queue that it came from let ${user} ${use === 'control' ? 'change' : use} it.`,
    remedy: 'Ask a user with *SPLCTL, who can give you a class with CHGUSRPRF READSEC or CHANGESEC.',
  });
}
