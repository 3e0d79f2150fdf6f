import { param } from '../cl/param.js';
import type { Session } from '../cl/session.js';
import type { ValueOf } from '../cl/types/value-type.js';
import * as type from '../cl/types.js';
import type { Condition } from '../cl/views/sql-rows.js';
import type { QualifiedName } from '../core/names.js';
import { attributeCondition, type Criterion } from './criteria.js';
import { Queues } from './queues.js';

/** Which spooled files are meant. Whatever is absent does not narrow it. Names may be generic. */
export interface Selection {
  owner?: string;
  name?: string;
  queue?: QualifiedName;
  formType?: string;
  userData?: string;
  /** Those on page text narrow no SQL. Pass the selection through `resolved` in matching.ts, which reads the pages. */
  criteria?: readonly Criterion[];
  /** More sets of criteria, on attributes alone. Each set must hold. */
  filters?: readonly (readonly Criterion[])[];
  ids?: readonly number[];
}

function matching(column: string, pattern: string): Condition {
  if (!pattern.endsWith('*')) return { sql: `${column} = ?`, values: [pattern] };
  const start = pattern.slice(0, -1);
  return { sql: `${column} >= ? AND ${column} < ?`, values: [start, `${start}\u{10ffff}`] };
}

/** The names and generic names of a selection, by column of spooled_files. */
export function patternsOf({ owner, name, queue, formType, userData }: Selection): [column: string, pattern: string][] {
  const patterns = {
    owner,
    name,
    queue_library: queue?.library,
    queue: queue?.name,
    form_type: formType,
    user_data: userData,
  };
  return Object.entries(patterns).filter((entry): entry is [string, string] => entry[1] !== undefined);
}

/** A selection as SQL over spooled_files. */
export function conditionsOf(selection: Selection): Condition[] {
  const { criteria, filters = [], ids } = selection;
  const conditions = patternsOf(selection).map(([column, pattern]) => matching(column, pattern));
  if (criteria) conditions.push(attributeCondition(criteria));
  conditions.push(...filters.map(attributeCondition));
  if (ids) conditions.push({ sql: 'id IN (SELECT value FROM json_each(?))', values: [JSON.stringify(ids)] });
  return conditions;
}

const selectType = type.elements({
  user: {
    type: type.orSpecial(type.name({ of: '*USRPRF', length: type.USER_LENGTH, generic: true }), '*CURRENT', '*ALL'),
    prompt: 'User',
    default: '*CURRENT',
  },
  device: { type: type.orSpecial(type.name({ of: '*DEVD' }), '*ALL'), prompt: 'Print device', default: '*ALL' },
  formType: { type: type.orSpecial(type.text(10), '*ALL', '*STD'), prompt: 'Form type', default: '*ALL' },
  userData: { type: type.orSpecial(type.text(10), '*ALL'), prompt: 'User data', default: '*ALL' },
  pool: { type: type.choice('*ALL', '1'), prompt: 'ASP', default: '*ALL' },
  name: { type: type.orSpecial(type.name({ generic: true }), '*ALL'), prompt: 'Spooled file', default: '*ALL' },
});

export const SELECT = param(selectType, {
  prompt: 'Select files for',
  help:
    'Only the files of that user, for that printer, with that form type, user data and name. ' +
    'Every file is in ASP 1, so that element has no effect here.',
  default: '*CURRENT',
});

export function selectionOf(select: ValueOf<typeof selectType>, session: Session): Selection {
  const unlessAll = (value: string): string | undefined => (value === '*ALL' ? undefined : value);
  return {
    owner: select.user === '*CURRENT' ? session.user : unlessAll(select.user),
    queue: select.device === '*ALL' ? undefined : session.site.use(Queues).writers.queueOf(select.device),
    formType: unlessAll(select.formType),
    userData: unlessAll(select.userData),
    name: unlessAll(select.name),
  };
}
