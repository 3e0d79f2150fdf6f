import { isDeepStrictEqual } from 'node:util';
import { command } from '../../cl/command.js';
import { allOrSame, given } from '../../cl/param.js';
import type { Session } from '../../cl/session.js';
import { completion } from '../../core/messages.js';
import { entryRefusal } from './authority.js';
import { ENTRY_PARAMS, type EntryValues, type Keeping, valuesOf, withValues } from './keeping.js';
import { ENTRY_ID, namedEntry } from './naming.js';
import { type OnlineEntry, OnlineFiles } from './online-files.js';

type Keyword = keyof typeof ENTRY_PARAMS;

/** The values that differ, as CL for a trail. */
export function differences(before: Keeping, after: Keeping): string {
  const [old, now] = [valuesOf(before), valuesOf(after)];
  return (Object.keys(now) as Keyword[])
    .filter((keyword) => !isDeepStrictEqual(old[keyword], now[keyword]))
    .map((keyword) => `${keyword}(${(ENTRY_PARAMS[keyword].type.format as (value: unknown) => string)(now[keyword])})`)
    .join(' ');
}

/** Such a change takes the authority to read, or whoever only controls an entry could open it to themselves. */
export function changesReaders(before: Keeping, after: Keeping): boolean {
  return (['readClasses', 'changeClasses', 'group'] as const).some((key) => before[key] !== after[key]);
}

/** For an entry that the user controls. Returns false, and changes nothing, if it also takes the authority to read. */
export function changeEntry(session: Session, { file, keeping }: OnlineEntry, values: EntryValues): boolean {
  const online = session.site.use(OnlineFiles);
  const changed = withValues(keeping, values);
  if (changesReaders(keeping, changed) && !online.permits(session, file.id, 'read')) return false;
  const detail = differences(keeping, changed);
  if (detail) online.change(file.id, changed, session.user, 'changed', detail);
  return true;
}

export const CHGOLE = command({
  name: 'CHGOLE',
  title: 'Change Online Entry',
  help: 'Changes the periods, remark, security classes and index fields of one online entry.',
  params: { ID: ENTRY_ID, ...allOrSame(ENTRY_PARAMS) },
  current: ({ ID = 0 }, { session }) => valuesOf(namedEntry(ID, session, 'see').keeping),
  run({ ID, ...values }, { session, say }) {
    if (!changeEntry(session, namedEntry(ID, session, 'control'), given(values))) throw entryRefusal(session, 'read');
    say(completion('GBR3422', `Online entry ${ID} changed.`));
  },
});
