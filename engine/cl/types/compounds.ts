import { formatJob, formatQualified, type JobName, type QualifiedName } from '../../core/names.js';
import { type Node, parseNodes } from '../syntax.js';
import { type NameOptions, name, scalar } from './scalars.js';
import { orSpecial, type Part, type Shape, Unacceptable, type ValueType } from './value-type.js';

/** The longest name of a user. It is more than IBM i's ten, because users also come from Unix and Windows. */
export const USER_LENGTH = 32;

export const userName: ValueType<string> = name({ of: '*USRPRF', length: USER_LENGTH });

const word = (text: string): Node[] => [{ kind: 'word', text }];

function splitQualified(nodes: readonly Node[], most: number, expected: string): string[] {
  const [node] = nodes;
  const parts = nodes.length === 1 && node && node.kind !== 'group' ? node.text.split('/') : [];
  if (parts.length === 0 || parts.length > most) throw new Unacceptable(expected, 'CPD0078');
  return parts.reverse();
}

export interface QualifiedOptions extends NameOptions {
  /** Where to look when no library is given: *LIBL to find an object, *CURLIB to create one. */
  library?: '*LIBL' | '*CURLIB' | '*ALL';
}

export function qualifiedName({ library = '*LIBL', ...options }: QualifiedOptions = {}): ValueType<QualifiedName> {
  const nameType = options.generic ? orSpecial(name(options), '*ALL') : name(options);
  const places = library === '*CURLIB' ? ['*CURLIB'] : ['*LIBL', '*CURLIB', ...(options.generic ? ['*ALL'] : [])];
  const libraryType = orSpecial(name({ of: '*LIB' }), ...places);
  const parts = [
    { prompt: '', shape: nameType.shape },
    { prompt: 'Library', shape: libraryType.shape, default: library },
  ];
  return {
    shape: { kind: 'qualified', special: [], parts },
    parse(nodes) {
      const [object = '', place = library] = splitQualified(nodes, 2, 'NAME or LIBRARY/NAME');
      return { library: libraryType.parse(word(place)), name: nameType.parse(word(object)) };
    },
    format: formatQualified,
  };
}

/** For what is in a library on IBM i and in none here. A library in front of the name is passed over. */
export function inAnyLibrary<Value>(type: ValueType<Value>): ValueType<Value> {
  const unqualified = (node: Node): Node =>
    node.kind === 'word' ? { ...node, text: node.text.replace(/^[^/]+\//, '') } : node;
  return { ...type, parse: (nodes) => type.parse(nodes.map(unqualified)) };
}

const jobNumber = scalar({
  hint: '000000-999999',
  length: 6,
  expected: 'a job number of up to six digits',
  read: ({ text }) => (/^\d{1,6}$/.test(text) ? text.padStart(6, '0') : undefined),
});

/** NUMBER/USER/NAME. The number, or the number and the user, may be left out, and are then empty. */
export const jobName: ValueType<JobName> = {
  shape: {
    kind: 'qualified',
    special: [],
    parts: [
      { prompt: '', shape: name().shape },
      { prompt: 'User', shape: userName.shape },
      { prompt: 'Number', shape: jobNumber.shape },
    ],
  },
  parse(nodes) {
    const [job = '', user, number] = splitQualified(nodes, 3, 'NUMBER/USER/NAME');
    return {
      name: name().parse(word(job)),
      user: user ? userName.parse(word(user)) : '',
      number: number ? jobNumber.parse(word(number)) : '',
    };
  },
  format: (job) => formatJob(job).replace(/^\/+/, ''),
};

const inside = (node: Node): readonly Node[] => (node.kind === 'group' ? node.items : [node]);

/** A value as it is written inside a list: in parentheses if it is a list itself. */
export function nested(shape: Shape, source: string): string {
  return shape.kind === 'list' || shape.kind === 'elements' ? `(${source})` : source;
}

export interface Element<Value> {
  type: ValueType<Value>;
  prompt: string;
  /** As CL. An element without one must be given. */
  default?: string;
}

type ElementValues<Elements> = { [Key in keyof Elements]: Elements[Key] extends Element<infer Value> ? Value : never };

/** A fixed sequence of unlike values, such as PAGERANGE(1 *END). *N stands for an element's default. */
export function elements<Elements extends Record<string, Element<unknown>>>(
  declared: Elements,
): ValueType<ElementValues<Elements>> {
  const entries = Object.entries(declared);
  const parts: Part[] = entries.map(([, { type, ...part }]) => ({ ...part, shape: type.shape }));
  const expected = `a list of: ${parts.map(({ prompt }) => prompt.toLowerCase()).join(', ')}`;
  return {
    shape: { kind: 'elements', special: [], parts },
    parse(nodes) {
      if (nodes.length > entries.length) throw new Unacceptable(expected);
      const values = entries.map(([key, element], index) => {
        const node = nodes[index];
        const isOmitted = !node || (node.kind === 'word' && node.text.toUpperCase() === '*N');
        if (!isOmitted) return [key, element.type.parse(inside(node))];
        if (element.default === undefined) throw new Unacceptable(expected);
        return [key, element.type.parse(parseNodes(element.default))];
      });
      return Object.fromEntries(values) as ElementValues<Elements>;
    },
    format: (value) => entries.map(([key, { type }]) => nested(type.shape, type.format(value[key]))).join(' '),
  };
}

/** One or more like values. With `empty`, that special value stands for a list of none. */
export function listOf<Value>(item: ValueType<Value>, most: number, empty?: string): ValueType<Value[]> {
  return {
    shape: { kind: 'list', special: empty ? [empty] : [], item: item.shape, most },
    parse(nodes) {
      const [first] = nodes;
      if (nodes.length === 1 && first?.kind === 'word' && first.text.toUpperCase() === empty) return [];
      if (!first || nodes.length > most) throw new Unacceptable(`a list of 1 to ${most} values`);
      // @compat A list of lists that has one entry may do without the inner parentheses.
      const isBareEntry = item.shape.kind === 'elements' && nodes.every((node) => node.kind !== 'group');
      return isBareEntry ? [item.parse(nodes)] : nodes.map((node) => item.parse(inside(node)));
    },
    format: (values) => values.map((value) => nested(item.shape, item.format(value))).join(' ') || (empty ?? ''),
  };
}
