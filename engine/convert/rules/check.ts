import { Failure } from '../../core/messages.js';
import { checkTemplate } from '../../core/substitution/substitute.js';
import { MOST_LEVELS } from '../../render/tables/rules/rules.js';
import type { DataValues, RecordValues } from './rule-params.js';

export interface Rules {
  RECORDS: RecordValues[];
  FIELDS: DataValues[];
}

function refuse(text: string, remedy: string, keyword: string): never {
  throw new Failure('GBR3010', text, { cause: 'The rules of a group must fit together.', remedy, keyword });
}

function checkRecord(rule: RecordValues, records: readonly RecordValues[]): void {
  const { RECORD, FROMPOS, TOPOS, MATCH, PARENT, SAMELINE } = rule;
  if (records.find((other) => other.RECORD === RECORD) !== rule)
    refuse(`There is a record ${RECORD} already.`, 'Choose another name.', 'RECORD');
  if (TOPOS < FROMPOS) refuse(`Record ${RECORD} ends before it starts.`, 'Correct the positions.', 'TOPOS');
  if (!/^\*[A-Z]+$/.test(MATCH) && MATCH.length > TOPOS - FROMPOS + 1) {
    refuse(
      `'${MATCH}' is longer than positions ${FROMPOS} to ${TOPOS}.`,
      'Widen them, or it can never match.',
      'TOPOS',
    );
  }
  if (SAMELINE && PARENT === '*NONE')
    refuse(`Record ${RECORD} has no parent to share a line with.`, 'Name one.', 'PARENT');
  let level = 1;
  for (let above = PARENT; above !== '*NONE'; level++) {
    const parent = records.find((other) => other.RECORD === above);
    if (!parent)
      refuse(
        `Record ${RECORD} belongs to ${above}, which is not in the group.`,
        'Add the outer record first, and remove it last.',
        'PARENT',
      );
    if (level >= MOST_LEVELS)
      refuse(`Record ${RECORD} is nested in itself, or more than five deep.`, 'Name another parent.', 'PARENT');
    above = parent.PARENT;
  }
}

export function checkRules({ RECORDS, FIELDS }: Rules): void {
  for (const rule of RECORDS) checkRecord(rule, RECORDS);
  for (const field of FIELDS) {
    const { DESC, RECORD, FROMPOS, TOPOS } = field;
    checkTemplate(DESC);
    if (TOPOS < FROMPOS) refuse(`Field ${DESC} ends before it starts.`, 'Correct the positions.', 'TOPOS');
    if (!RECORDS.some((rule) => rule.RECORD === RECORD)) {
      refuse(
        `Field ${DESC} is of record ${RECORD}, which is not in the group.`,
        'Add the record rule first.',
        'RECORD',
      );
    }
    if (FIELDS.find((other) => other.RECORD === RECORD && other.DESC === DESC) !== field) {
      refuse(`Record ${RECORD} has a field ${DESC} already.`, 'Choose another description.', 'DESC');
    }
  }
}

/** Removing a record takes its fields with it. */
export function without(rules: Rules, rule: RecordValues | DataValues): Rules {
  const isRecord = 'MATCH' in rule;
  return {
    RECORDS: rules.RECORDS.filter((other) => other !== rule),
    FIELDS: rules.FIELDS.filter((other) => other !== rule && !(isRecord && other.RECORD === rule.RECORD)),
  };
}
