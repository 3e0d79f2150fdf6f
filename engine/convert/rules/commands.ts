import { type Command, type Context, command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { given, orSame, type Params, param } from '../../cl/param.js';
import * as type from '../../cl/types.js';
import { completion, Failure } from '../../core/messages.js';
import { didYouMean } from '../../core/names.js';
import { type Rules, without } from './check.js';
import { rulesGroups } from './groups.js';
import { DATA_PARAMS, type DataValues, RECORD_PARAMS, type RecordValues } from './rule-params.js';

export const GROUP = param(type.name({ of: rulesGroups.type }), {
  prompt: 'Rules group',
  help: 'The name of the rules group.',
  required: true,
});

const RECORD_OF_FIELD = param(type.orSpecial(type.name(), '*ONLY'), {
  prompt: 'Record',
  help: "The record that it is taken from. *ONLY is the group's one record or, for a field that exists, its own.",
  default: '*ONLY',
});

const rulesOf = (name: string, { site }: Context): Rules => site.use(Definitions).require(rulesGroups, name).attributes;

function store(name: string, { RECORDS, FIELDS }: Rules, what: string, { site, session, say }: Context): void {
  const definitions = site.use(Definitions);
  rulesGroups.authorize('change', session, definitions.require(rulesGroups, name));
  definitions.change(rulesGroups, name, { RECORDS, FIELDS });
  say(completion('GBR3012', `${what} rules group ${name}.`));
}

function theOne<Rule>(found: readonly Rule[], what: string, keyword: string, hint = ''): Rule {
  const [rule] = found;
  if (rule && found.length === 1) return rule;
  throw new Failure('GBR3013', rule ? `More than one ${what} is in the group.` : `No ${what} is in the group.${hint}`, {
    cause: 'The command needs exactly one.',
    remedy: 'WRKRUL lists the rules. Name the record with RECORD.',
    keyword,
  });
}

function recordNamed({ RECORDS }: Rules, name: string): RecordValues {
  const found = RECORDS.filter(({ RECORD }) => name === '*ONLY' || RECORD === name);
  const hint = didYouMean(
    name,
    RECORDS.map(({ RECORD }) => RECORD),
  );
  return theOne(found, name === '*ONLY' ? 'record' : `record ${name}`, 'RECORD', hint);
}

function fieldNamed({ FIELDS }: Rules, description: string, record = '*ONLY'): DataValues {
  const found = FIELDS.filter(({ DESC, RECORD }) => DESC === description && (record === '*ONLY' || RECORD === record));
  return theOne(found, `field ${description}`, 'DESC');
}

function changeable(params: Params): Params {
  return Object.fromEntries(Object.entries(params).map(([keyword, declared]) => [keyword, orSame(declared)])) as Params;
}

const replaced = <Rule>(rules: readonly Rule[], rule: Rule, changes: object): Rule[] =>
  rules.map((other) => (other === rule ? { ...rule, ...given(changes) } : other));

const { RECORD, ...RECORD_REST } = RECORD_PARAMS;
const { DESC, RECORD: _, ...DATA_REST } = DATA_PARAMS;

export const RULE_COMMANDS: Command[] = [
  command({
    name: 'ADDRECRUL',
    title: 'Add Record Rule',
    help: 'Adds a rule that picks out lines of a report by what they hold in some columns.',
    params: { RULGRP: GROUP, ...RECORD_PARAMS },
    positional: 5,
    run({ RULGRP, ...rule }, context) {
      const rules = rulesOf(RULGRP, context);
      store(RULGRP, { ...rules, RECORDS: [...rules.RECORDS, rule] }, `Record ${rule.RECORD} added to`, context);
    },
  }),
  command({
    name: 'CHGRECRUL',
    title: 'Change Record Rule',
    help: 'Changes the values that are given, and keeps the rest.',
    params: { RULGRP: GROUP, RECORD, ...changeable(RECORD_REST) },
    positional: 2,
    current: ({ RULGRP = '', RECORD: name = '' }, context) => recordNamed(rulesOf(RULGRP, context), name),
    run({ RULGRP, RECORD: name, ...changes }, context) {
      const rules = rulesOf(RULGRP, context);
      const RECORDS = replaced(rules.RECORDS, recordNamed(rules, name), changes);
      store(RULGRP, { ...rules, RECORDS }, `Record ${name} changed in`, context);
    },
  }),
  command({
    name: 'RMVRECRUL',
    title: 'Remove Record Rule',
    help: 'Removes a record rule, and the data rules of that record.',
    params: { RULGRP: GROUP, RECORD },
    positional: 2,
    run({ RULGRP, RECORD: name }, context) {
      const rules = rulesOf(RULGRP, context);
      store(RULGRP, without(rules, recordNamed(rules, name)), `Record ${name} removed from`, context);
    },
  }),
  command({
    name: 'ADDDTARUL',
    title: 'Add Data Rule',
    help: 'Adds a rule that takes one field from a record.',
    params: { RULGRP: GROUP, ...DATA_PARAMS, RECORD: RECORD_OF_FIELD },
    positional: 5,
    run({ RULGRP, ...values }, context) {
      const rules = rulesOf(RULGRP, context);
      const field = { ...values, RECORD: recordNamed(rules, values.RECORD).RECORD };
      store(RULGRP, { ...rules, FIELDS: [...rules.FIELDS, field] }, `Field ${field.DESC} added to`, context);
    },
  }),
  command({
    name: 'CHGDTARUL',
    title: 'Change Data Rule',
    help: 'Changes the values that are given, and keeps the rest.',
    params: {
      RULGRP: GROUP,
      DESC,
      RECORD: RECORD_OF_FIELD,
      NEWDESC: orSame({ ...DESC, prompt: 'New description' }),
      NEWRECORD: orSame({ ...DATA_PARAMS.RECORD, prompt: 'New record' }),
      ...changeable(DATA_REST),
    },
    positional: 3,
    current: ({ RULGRP = '', DESC: name = '', RECORD: record }, context) =>
      fieldNamed(rulesOf(RULGRP, context), name, record),
    run({ RULGRP, DESC: name, RECORD: record, NEWDESC, NEWRECORD, ...changes }, context) {
      const rules = rulesOf(RULGRP, context);
      const FIELDS = replaced(rules.FIELDS, fieldNamed(rules, name, record), {
        ...changes,
        DESC: NEWDESC,
        RECORD: NEWRECORD,
      });
      store(RULGRP, { ...rules, FIELDS }, `Field ${name} changed in`, context);
    },
  }),
  command({
    name: 'RMVDTARUL',
    title: 'Remove Data Rule',
    help: 'Removes the rule for one field.',
    params: { RULGRP: GROUP, DESC, RECORD: RECORD_OF_FIELD },
    positional: 3,
    run({ RULGRP, DESC: name, RECORD: record }, context) {
      const rules = rulesOf(RULGRP, context);
      store(RULGRP, without(rules, fieldNamed(rules, name, record)), `Field ${name} removed from`, context);
    },
  }),
];
