import { isName, NAME_LENGTH } from '../../core/names.js';
import { printable } from '../../core/text.js';
import { formatNodes, type Node, quote } from '../syntax.js';
import { type ScalarShape, Unacceptable, type ValueType } from './value-type.js';

type Token = Exclude<Node, { kind: 'group' }>;

export interface ScalarSpec<Value> extends Omit<ScalarShape, 'kind' | 'special'> {
  /** Completes "It must be …". */
  expected: string;
  id?: string;
  /** Returns nothing for a value that it refuses. */
  read(token: Token): Value | undefined;
  format?(value: Value): string;
}

/** Declares a type that is one word or one string. */
export function scalar<Value>({ expected, id, read, format, ...shape }: ScalarSpec<Value>): ValueType<Value> {
  return {
    shape: { kind: 'scalar', special: [], ...shape },
    parse(nodes) {
      const [token] = nodes;
      const value = nodes.length === 1 && token && token.kind !== 'group' ? read(token) : undefined;
      if (value === undefined) throw new Unacceptable(expected, id);
      return value;
    },
    format: format ?? ((value) => (shape.isText ? quote(String(value)) : String(value))),
  };
}

export interface NameOptions {
  /** The type of object named, such as *OUTQ. */
  of?: string;
  length?: number;
  /** Also takes a name that ends in *. */
  generic?: boolean;
}

export function name({ of, length = NAME_LENGTH, generic = false }: NameOptions = {}): ValueType<string> {
  return scalar({
    hint: generic ? 'Name, generic*' : 'Name',
    length,
    names: of,
    id: 'CPD0078',
    expected: `a name of up to ${length} letters and digits that starts with a letter`,
    read({ text }) {
      const upper = text.toUpperCase();
      return isName(generic ? upper.replace(/\*$/, '') : upper, length) ? upper : undefined;
    },
  });
}

export function integer(least: number, most: number): ValueType<number> {
  return scalar({
    hint: most > 999_999 ? 'Number' : `${least}-${most}`,
    length: Math.max(String(least).length, String(most).length),
    expected: `a whole number from ${least} to ${most}`,
    read({ text }) {
      const value = /^[+-]?\d+$/.test(text) ? Number(text) : Number.NaN;
      return value >= least && value <= most ? value : undefined;
    },
  });
}

export function choice<const Value extends string>(...values: Value[]): ValueType<Value> {
  const type = scalar({
    hint: '',
    length: Math.max(...values.map((value) => value.length)),
    expected: `one of ${values.join(', ')}`,
    read: ({ text }) => values.find((value) => value === text.toUpperCase()),
  });
  return { ...type, shape: { ...type.shape, special: values } };
}

export const yesOrNo: ValueType<boolean> = {
  shape: choice('*YES', '*NO').shape,
  parse: (nodes) => choice('*YES', '*NO').parse(nodes) === '*YES',
  format: (value) => (value ? '*YES' : '*NO'),
};

export interface TextOptions {
  hint?: string;
  /** @compat CL turns unquoted text to capitals. That would spoil a path, an address or a password. */
  keepsCase?: boolean;
  isSecret?: boolean;
}

export function text(length: number, options: TextOptions = {}): ValueType<string> {
  const { hint = 'Text', keepsCase = false, isSecret } = options;
  return scalar({
    hint,
    length,
    isText: true,
    isSecret,
    id: 'CPD0074',
    expected: `text of up to ${length} characters, in apostrophes if it has blanks`,
    read({ kind, text: value }) {
      // An unquoted *WORD is a mistyped special value far more often than it is text.
      if (kind === 'word' && /^\*[a-z]/i.test(value)) return undefined;
      if ([...value].length > length || printable(value).includes('\ufffd')) return undefined;
      return kind === 'word' && !keepsCase ? value.toUpperCase() : value;
    },
  });
}

export function secret(length = 128): ValueType<string> {
  return text(length, { keepsCase: true, isSecret: true });
}

/** The path of a stream file. */
export const path: ValueType<string> = text(1024, { hint: 'Path', keepsCase: true });

/** A command inside a command, written as it is or as one string. */
export const commandString: ValueType<string> = {
  shape: { kind: 'scalar', special: [], hint: 'Command', length: 5000, isText: true, isCommand: true },
  parse(nodes) {
    const [first] = nodes;
    if (!first) throw new Unacceptable('a command');
    return nodes.length === 1 && first.kind === 'string' ? first.text : formatNodes(nodes);
  },
  format: quote,
};
