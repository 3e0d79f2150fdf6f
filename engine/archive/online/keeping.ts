import { type Args, param, textOrBlank } from '../../cl/param.js';
import { period } from '../../cl/types/period.js';
import { template } from '../../cl/types/template.js';
import { Unacceptable, type ValueType } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';
import { endOfPeriod, type Period } from '../../core/periods.js';
import { readsPage } from '../../core/substitution/substitute.js';
import { securityClass } from '../../security/security-classes.js';

/** A name for a place on the page. Its values are never stored: they are read from the pages when wanted. */
export interface IndexField {
  name: string;
  /** Inserts, such as {AFTER,'Invoice'}. */
  place: string;
}

export interface LegalHold {
  reason: string;
  by: string;
  at: number;
}

/** All that an entry has beside its spooled file. It is plain data, to go into a save set and come back. */
export interface Keeping {
  putAt: number;
  putBy: string;
  /** Counted from `putAt`. With null it is kept for good. */
  period: Period | null;
  /** How long the archive's catalog is to list it, once it is archived. With null it is not meant for an archive. */
  catalogPeriod: Period | null;
  remark: string;
  /** One character for each class. */
  readClasses: string;
  changeClasses: string;
  /** A group whose members may read it. */
  group: string | null;
  fields: IndexField[];
  hold: LegalHold | null;
}

/** The last millisecond of its period. */
export function keptUntil({ period: kept, putAt }: Keeping): number | null {
  return kept && endOfPeriod(kept, putAt);
}

/** @compat SpoolOrganizer writes "none" as DT 19900101. */
export function periodOrNone(value: Period | '*NONE'): Period | null {
  return value === '*NONE' || (value.type === 'DT' && value.value === 19_900_101) ? null : value;
}

export const fieldName = type.name();

const fieldList = type.listOf(
  type.elements({
    name: { type: fieldName, prompt: 'Field name' },
    place: { type: template(80), prompt: 'Place on the page' },
  }),
  20,
  '*NONE',
);

const indexFields: ValueType<IndexField[]> = {
  ...fieldList,
  parse(nodes) {
    const fields = fieldList.parse(nodes);
    if (!fields.every(({ place }) => readsPage(place)))
      throw new Unacceptable("names, each with a place such as '{AT,3,11,7}' or '{AFTER,''Invoice''}'");
    if (new Set(fields.map(({ name }) => name)).size < fields.length) throw new Unacceptable('fields of unlike names');
    return fields;
  },
};

const classes = type.listOf(securityClass, 36, '*BLANK');

/** What PUTOLE, CHGOLE, CHGSOENT and the monitors all take, beside the two periods. */
export const KEEPING_PARAMS = {
  USERRMK: param(textOrBlank(50), {
    prompt: 'User remark',
    help: 'A few words that lists show and searches find.',
    default: '*BLANK',
  }),
  READSEC: param(classes, {
    prompt: 'Read security classes',
    help: 'Users who hold one of these classes may read the entry, in place of those who could read it on its queue. Its owner and users with *SPLCTL always may.',
    default: '*BLANK',
  }),
  CHANGESEC: param(classes, {
    prompt: 'Change security classes',
    help: 'Users who hold one of these classes may read, change and delete the entry. With none, its owner and whoever controlled it on its queue may change it.',
    default: '*BLANK',
  }),
  GRPPRF: param(type.orSpecial(type.userName, '*NONE'), {
    prompt: 'Group profile name',
    help: 'The members of this group may read the entry too.',
    default: '*NONE',
    additional: true,
  }),
  IDXFLD: param(indexFields, {
    prompt: 'Index fields',
    help: "Names for places on each page, such as (INVOICE '{AFTER,''Invoice''}') or (CUSTOMER '{AT,3,11,7}'). DSPOLE INDEX finds the page that has a value there.",
    default: '*NONE',
  }),
};

export const ONLINE = param(type.orSpecial(period, '*PERM'), {
  prompt: 'Online database period',
  help: 'How long it is kept, from the day that it was put online: ND, NM or NY with a number of days, months or years; DT with a date; ME, QE or YE for the end of that month, quarter or year. *PERM never expires.',
  default: '*PERM',
});

export const ARCCAT = param(type.orSpecial(period, '*NONE'), {
  prompt: 'Archive catalog period',
  help: "How long the archive's catalog lists the entry, once ARCOLE or OPTOLE has archived it. PUROLE leaves an entry that has such a period for them.",
  default: '*NONE',
});

export const ENTRY_PARAMS = { ONLINE, ARCCAT, ...KEEPING_PARAMS };
export type EntryValues = Partial<Args<typeof ENTRY_PARAMS>>;

/** The same entry with the values that are given. */
export function withValues(keeping: Keeping, values: EntryValues): Keeping {
  const changed = { ...keeping };
  if (values.ONLINE) changed.period = values.ONLINE === '*PERM' ? null : values.ONLINE;
  if (values.ARCCAT) changed.catalogPeriod = periodOrNone(values.ARCCAT);
  if (values.GRPPRF) changed.group = values.GRPPRF === '*NONE' ? null : values.GRPPRF;
  changed.remark = values.USERRMK ?? keeping.remark;
  changed.readClasses = values.READSEC?.join('') ?? keeping.readClasses;
  changed.changeClasses = values.CHANGESEC?.join('') ?? keeping.changeClasses;
  changed.fields = values.IDXFLD ?? keeping.fields;
  return changed;
}

/** The reverse of `withValues`. */
export function valuesOf(keeping: Keeping): Required<EntryValues> {
  return {
    ONLINE: keeping.period ?? '*PERM',
    ARCCAT: keeping.catalogPeriod ?? '*NONE',
    USERRMK: keeping.remark,
    READSEC: [...keeping.readClasses],
    CHANGESEC: [...keeping.changeClasses],
    GRPPRF: keeping.group ?? '*NONE',
    IDXFLD: keeping.fields,
  };
}

/** For a new entry. Without values it is kept for good, and is as restricted as on its queue. */
export function newKeeping(putBy: string, putAt: number, values: EntryValues = {}): Keeping {
  const blank = { remark: '', readClasses: '', changeClasses: '', group: null, fields: [], hold: null };
  return withValues({ putAt, putBy, period: null, catalogPeriod: null, ...blank }, values);
}
