import { param } from '../cl/param.js';
import { template } from '../cl/types/template.js';
import type { ValueOf, ValueType } from '../cl/types/value-type.js';
import { Unacceptable } from '../cl/types/value-type.js';
import * as type from '../cl/types.js';
import { allOf, type Condition } from '../cl/views/sql-rows.js';
import { readsPage } from '../core/substitution/substitute.js';

/** The attributes that a criterion can test, as SQL over spooled_files. */
const FIELDS: Record<string, string> = {
  FILE: 'name',
  USER: 'owner',
  JOBNAME: 'job_name',
  JOBUSER: 'job_user',
  JOBNBR: 'job_number',
  SPLNBR: 'number',
  OUTQ: 'queue',
  OUTQLIB: 'queue_library',
  FORMTYPE: 'form_type',
  USRDTA: 'user_data',
  STATUS: 'status',
  PRTF: "coalesce(substr(extras ->> 'printerFile', instr(extras ->> 'printerFile', '/') + 1), '')",
  PRTFLIB: "coalesce(substr(extras ->> 'printerFile', 1, instr(extras ->> 'printerFile', '/') - 1), '')",
  PAGES: 'pages',
  COPIES: 'copies',
  OUTPTY: 'priority',
  SIZE: 'size',
  DATE: "date(created_at / 1000, 'unixepoch', 'localtime')",
  TIME: "time(created_at / 1000, 'unixepoch', 'localtime')",
  TITLE: "coalesce(extras ->> 'title', '')",
  KEY: "coalesce(extras ->> 'key', '')",
};

/** Any line of any page. */
export const PAGE_TEXT = 'TEXT';

const FORMS: Record<string, RegExp> = {
  ...Object.fromEntries(['SPLNBR', 'PAGES', 'COPIES', 'OUTPTY', 'SIZE'].map((name) => [name, /^\d+$/])),
  DATE: /^\d{4}-\d\d-\d\d$/,
  TIME: /^\d\d:\d\d:\d\d$/,
};

const OPERATORS = { '*LT': '<', '*LE': '<=', '*GT': '>', '*GE': '>=' } as const;

const field = type.scalar({
  hint: 'Attribute, TEXT',
  length: 80,
  isText: true,
  expected: `one of ${Object.keys(FIELDS).join(', ')} and ${PAGE_TEXT}, or a place such as '{AT,3,11,7}'`,
  read(token) {
    const name = token.text.toUpperCase();
    if (name === PAGE_TEXT || Object.hasOwn(FIELDS, name)) return name;
    return readsPage(template(80).parse([token])) ? token.text : undefined;
  },
});

const value: ValueType<string> = type.scalar({
  hint: 'Text',
  length: 132,
  isText: true,
  expected: 'a value',
  read: ({ kind, text }) => (kind === 'word' ? text.toUpperCase() : text),
});

const parts = type.elements({
  field: { type: field, prompt: 'Field' },
  relation: { type: type.choice('*EQ', '*NE', '*CT', '*NC', '*LT', '*LE', '*GT', '*GE'), prompt: 'Relation' },
  value: { type: value, prompt: 'Value' },
  link: { type: type.choice('*AND', '*OR'), prompt: 'Link to the one before', default: '*AND' },
  letterCase: { type: type.choice('*MATCH', '*IGNORE'), prompt: 'Letter case', default: '*MATCH' },
});

/** One test of an attribute or of page text. */
export type Criterion = ValueOf<typeof parts>;

const criterion: ValueType<Criterion> = {
  ...parts,
  parse(nodes) {
    const parsed = parts.parse(nodes);
    if (!(parsed.relation in OPERATORS)) return parsed;
    if (parsed.field === PAGE_TEXT) throw new Unacceptable('*CT, *NC, *EQ or *NE for TEXT');
    if (FORMS[parsed.field]?.test(parsed.value) === false) {
      throw new Unacceptable('a whole number for a count, 2026-12-31 for DATE and 23:59:59 for TIME');
    }
    return parsed;
  },
};

const HELP =
  `Each tests a field: ${Object.keys(FIELDS).join(', ')}; ${PAGE_TEXT}, which is any line of any page; or a place on ` +
  "the first page, such as '{AT,3,11,7}'. *CT is contains and *NC does not contain. With *EQ and *NE, * and ? are " +
  'wildcards. *AND binds more tightly than *OR.';

export const WHEN = param(type.listOf(criterion, 50, '*NONE'), {
  prompt: 'Other conditions',
  help: HELP,
  default: '*NONE',
});

export const isOnAttribute = ({ field: name }: Criterion): boolean => Object.hasOwn(FIELDS, name);

export const attributeSql = ({ field: name }: Criterion): string => FIELDS[name] ?? 'NULL';

/** The groups that *OR separates. */
export function alternativesOf(criteria: readonly Criterion[]): Criterion[][] {
  const groups: Criterion[][] = [];
  for (const each of criteria) {
    if (each.link === '*OR' || groups.length === 0) groups.push([]);
    groups.at(-1)?.push(each);
  }
  return groups;
}

/** A criterion as SQL over an expression, by default its attribute. */
export function conditionOf(
  { field: name, relation, value: wanted, letterCase }: Criterion,
  over = FIELDS[name],
): Condition {
  const folded = (sql = ''): string => (letterCase === '*IGNORE' ? `upper(${sql})` : sql);
  const [left, right] = [folded(over), folded('?')];
  if (relation === '*CT' || relation === '*NC') {
    return { sql: `instr(${left}, ${right}) ${relation === '*CT' ? '>' : '='} 0`, values: [wanted] };
  }
  if (relation === '*EQ' || relation === '*NE') {
    // @compat *STD is a form type, not a pattern.
    const pattern = wanted === '*STD' ? '[*]STD' : wanted.replaceAll('[', '[[]');
    return { sql: `${left} ${relation === '*NE' ? 'NOT ' : ''}GLOB ${right}`, values: [pattern] };
  }
  return { sql: `${left} ${OPERATORS[relation]} ${right}`, values: [wanted] };
}

/** Holds for every file that meets the criteria and, if none tests page text, for no other. */
export function attributeCondition(criteria: readonly Criterion[]): Condition {
  const groups = alternativesOf(criteria).map((group) =>
    allOf(group.filter(isOnAttribute).map((each) => conditionOf(each))),
  );
  return {
    sql: groups.map(({ sql }) => `(${sql})`).join(' OR ') || 'TRUE',
    values: groups.flatMap(({ values }) => values),
  };
}
