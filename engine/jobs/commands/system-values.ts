import { parseValue } from '../../cl/bind.js';
import { command } from '../../cl/command.js';
import { param } from '../../cl/param.js';
import { formatNodes, type Node, parseNodes } from '../../cl/syntax.js';
import { type SystemValue, SystemValues } from '../../cl/system-values.js';
import { hintOf, type ValueType } from '../../cl/types/value-type.js';
import * as type from '../../cl/types.js';
import { arrayRows } from '../../cl/views/array-rows.js';
import { DetailsView } from '../../cl/views/details.js';
import { type ListType, ListView } from '../../cl/views/list.js';
import { completion } from '../../core/messages.js';
import { matchesGeneric } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { requireSpecial } from '../../security/authority.js';

export interface SystemValueRow {
  name: string;
  value: string;
  default: string;
  text: string;
}

export const systemValueList: ListType<SystemValueRow> = {
  title: 'Work with System Values',
  id: (row) => row.name,
  columns: {
    name: { heading: 'System\nValue', width: 10, help: 'Its name in CHGSYSVAL.', value: (row) => row.name },
    text: { heading: 'Description', width: 30, help: 'Option 5 says more about it.', value: (row) => row.text },
    value: { heading: 'Value', width: 28, help: 'What it is now.', value: (row) => row.value },
  },
};

function rowOf(declared: SystemValue, site: Site): SystemValueRow {
  const value = site.use(SystemValues).get(declared);
  const shown = typeof value === 'string' && value !== '' ? value : declared.type.format(value);
  return { name: declared.name, value: shown, default: declared.default, text: declared.prompt };
}

const SYSVAL = param(type.name(), { prompt: 'System value', help: 'WRKSYSVAL lists the names.', required: true });

/** Its type depends on which system value is named, so it is read when that is known. */
const anyValue: ValueType<readonly Node[]> = {
  shape: { kind: 'scalar', special: [], hint: 'Value', length: 500, isText: true },
  parse: (nodes) => nodes,
  format: formatNodes,
};

/** @compat IBM i takes any value as one string, as in VALUE('QGPL MYLIB') and VALUE('7'). */
function unquoted({ type: { shape } }: SystemValue, nodes: readonly Node[]): readonly Node[] {
  const [only] = nodes;
  if (nodes.length !== 1 || only?.kind !== 'string') return nodes;
  const isText = shape.kind === 'scalar' && shape.isText && !shape.special.includes(only.text.toUpperCase());
  return isText ? nodes : parseNodes(only.text);
}

export const WRKSYSVAL = command({
  name: 'WRKSYSVAL',
  title: 'Work with System Values',
  help: 'Lists the settings of the whole site, to display and change them.',
  params: {
    SYSVAL: param(type.orSpecial(type.name({ generic: true }), '*ALL'), {
      prompt: 'System value',
      help: 'One name, the start of a name followed by *, or *ALL.',
      default: '*ALL',
    }),
  },
  run({ SYSVAL: pattern }, { site }) {
    const values = site.use(SystemValues);
    const matching = values.all().filter(({ name }) => matchesGeneric(pattern, name));
    const rows = arrayRows(systemValueList, () => matching.map((declared) => rowOf(declared, site)));
    const empty = `No system value matches ${pattern}. WRKSYSVAL alone lists them all.`;
    return new ListView(systemValueList, rows, { changes: [values.changed], empty });
  },
});

export const DSPSYSVAL = command({
  name: 'DSPSYSVAL',
  title: 'Display System Value',
  help: 'Shows one system value, and what it is for.',
  params: { SYSVAL },
  run({ SYSVAL: name }, { site }) {
    const declared = site.use(SystemValues).require(name);
    const read: DetailsView['read'] = () => {
      const row = rowOf(declared, site);
      const facts = [
        { label: 'System value', value: name },
        { label: declared.prompt, value: row.value, help: declared.help },
        { label: 'Values', value: hintOf(declared.type.shape) },
        { label: 'Default', value: row.default },
        { label: 'Description', value: declared.help },
      ];
      return { facts, row };
    };
    return new DetailsView('Display System Value', read, `CHGSYSVAL SYSVAL(${name})`);
  },
});

export const CHGSYSVAL = command({
  name: 'CHGSYSVAL',
  title: 'Change System Value',
  help: 'Changes one setting of the whole site. Most need *ALLOBJ.',
  params: {
    SYSVAL,
    VALUE: param(anyValue, { prompt: 'New value', help: 'DSPSYSVAL shows the values that it takes.', required: true }),
  },
  positional: 2,
  current({ SYSVAL: name = '' }, { site }) {
    const { value } = rowOf(site.use(SystemValues).require(name), site);
    return { VALUE: [{ kind: 'string' as const, text: value }] };
  },
  run({ SYSVAL: name, VALUE }, { site, session, say }) {
    const values = site.use(SystemValues);
    const declared = values.require(name);
    requireSpecial(session, `change system value ${name}`, ...(declared.needs ?? ['*ALLOBJ']));
    const before = rowOf(declared, site).value;
    values.set(declared, parseValue('VALUE', declared, unquoted(declared, VALUE)));
    say(completion('CPF1806', `System value ${name} changed from ${before} to ${rowOf(declared, site).value}.`));
  },
});
