import { command } from '../../cl/command.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import type { Rules } from './check.js';
import { GROUP } from './commands.js';
import { rulesGroups } from './groups.js';

export interface RuleRow {
  group: string;
  number: number;
  kind: 'record' | 'data';
  record: string;
  description: string;
  from: number;
  to: number;
  /** What a record rule looks for, or which line a field is on. */
  detail: string;
  active: boolean;
}

export const ruleList: ListType<RuleRow> = {
  title: 'Work with Rules',
  id: ({ kind, record, description }) => `${kind} ${record} ${description}`,
  columns: {
    kind: {
      heading: 'Rule',
      width: 6,
      help: 'A record rule picks lines, and a data rule takes a field from them.',
      value: (row) => row.kind,
    },
    record: { heading: 'Record', width: 10, help: 'The name of the record.', value: (row) => row.record },
    description: {
      heading: 'Description',
      width: 18,
      help: 'Its heading, or its element in XML.',
      value: (row) => row.description,
    },
    from: { heading: 'From', width: 4, align: 'right', help: 'Its first column.', value: (row) => row.from },
    to: { heading: 'To', width: 4, align: 'right', help: 'Its last column.', value: (row) => row.to },
    active: { heading: 'On', width: 2, help: 'Whether the rule is active.', value: (row) => (row.active ? 'Y' : 'N') },
    detail: {
      heading: 'Matches',
      width: 16,
      help: 'What it looks for, and what it is nested in.',
      value: (row) => row.detail,
    },
  },
};

function rowsOf(group: string, { RECORDS, FIELDS }: Rules): RuleRow[] {
  const rows = RECORDS.flatMap((record) => [record, ...FIELDS.filter(({ RECORD }) => RECORD === record.RECORD)]);
  return rows.map((rule, index) => {
    const isRecord = 'MATCH' in rule;
    const nesting = isRecord && rule.PARENT !== '*NONE' ? ` in ${rule.PARENT}` : '';
    const line = !isRecord && rule.LINE > 1 ? `line ${rule.LINE}` : '';
    const { RECORD: record, DESC: description, FROMPOS: from, TOPOS: to, ACTIVE: active } = rule;
    const detail = isRecord ? rule.MATCH + nesting : line;
    return {
      group,
      number: index + 1,
      kind: isRecord ? 'record' : 'data',
      record,
      description,
      from,
      to,
      detail,
      active,
    };
  });
}

export const WRKRUL = command({
  name: 'WRKRUL',
  title: 'Work with Rules',
  help: 'Lists the record rules of a rules group, each with its data rules, to add, change and remove them.',
  params: { RULGRP: GROUP },
  run({ RULGRP }, { site }) {
    const definitions = site.use(Definitions);
    definitions.require(rulesGroups, RULGRP);
    const rows = (): RuleRow[] => rowsOf(RULGRP, definitions.require(rulesGroups, RULGRP).attributes);
    return new ListView(
      ruleList,
      arrayRows(ruleList, rows, ({ number }) => [number]),
      {
        facts: () => [{ label: 'Rules group', value: RULGRP }],
        changes: [definitions.changed],
        about: { RULGRP },
        empty: 'The group has no rules. F6 adds a record rule, and F8 draws rules on a report.',
      },
    );
  },
});
