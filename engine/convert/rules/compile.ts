import { bindValues } from '../../cl/bind.js';
import type { ValueOf } from '../../cl/types/value-type.js';
import type { RulesGroup } from '../../render/tables/rules/rules.js';
import type { TextStyle } from '../../render/tables/text-style.js';
import type { Rules } from './check.js';
import {
  COLOURS,
  DATA_PARAMS,
  type DataValues,
  RECORD_PARAMS,
  type RecordValues,
  type textStyle,
} from './rule-params.js';

const ALIGNMENTS = { '*LEFT': 'left', '*CENTER': 'center', '*RIGHT': 'right' } as const;

export function styleOf(style: ValueOf<typeof textStyle> | '*STD'): TextStyle | undefined {
  return style === '*STD' ? undefined : { ...style, colour: COLOURS[style.colour], align: ALIGNMENTS[style.align] };
}

function inUse<Rule extends { ACTIVE: boolean; ORDER: number | '*ADDED' }>(rules: readonly Rule[]): Rule[] {
  const orderOf = (rule: Rule): number => (rule.ORDER === '*ADDED' ? (rules.indexOf(rule) + 1) * 10 : rule.ORDER);
  return rules.filter(({ ACTIVE }) => ACTIVE).sort((a, b) => orderOf(a) - orderOf(b));
}

/** The active rules in their order, as the renderer takes them. `fill` fills the inserts in their descriptions. */
export function compiled({ RECORDS, FIELDS }: Rules, fill = (text: string): string => text): RulesGroup {
  const records = inUse(RECORDS).map((rule) => ({
    name: rule.RECORD,
    description: rule.DESC === '*RECORD' ? rule.RECORD : rule.DESC,
    from: rule.FROMPOS,
    to: rule.TOPOS,
    match: rule.MATCH,
    parent: rule.PARENT === '*NONE' ? undefined : rule.PARENT,
    isSameLine: rule.SAMELINE,
  }));
  const data = inUse(FIELDS).map((field) => ({
    record: field.RECORD,
    description: fill(field.DESC),
    from: field.FROMPOS,
    to: field.TOPOS,
    line: field.LINE - 1,
    isText: field.ALPHA,
    isRightToLeft: field.RTL,
    width: field.WIDTH === '*FIT' ? undefined : field.WIDTH,
    emptyBefore: field.EMPTYCOLS,
    headingStyle: styleOf(field.HDGFMT),
  }));
  return { records, data: data.filter(({ record }) => records.some(({ name }) => name === record)) };
}

/** The reverse, for the plain rules that detection suggests. */
export function decompiled({ records, data }: RulesGroup): Rules {
  const record = bindValues(RECORD_PARAMS, new Map(), true) as RecordValues;
  const field = bindValues(DATA_PARAMS, new Map(), true) as DataValues;
  // A heading with braces in it would be taken for an insert.
  const plain = (text: string): string => text.replace(/[{}]/g, '').slice(0, 50);
  return {
    RECORDS: records.map(({ name, description, from, to, match, parent = '*NONE' }) => {
      return {
        ...record,
        RECORD: name,
        DESC: plain(description),
        FROMPOS: from,
        TOPOS: to,
        MATCH: match,
        PARENT: parent,
      };
    }),
    FIELDS: data.map(({ record: name, description, from, to, line = 0 }) => {
      return { ...field, RECORD: name, DESC: plain(description), FROMPOS: from, TOPOS: to, LINE: line + 1 };
    }),
  };
}
