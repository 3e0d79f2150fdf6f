import type { Site } from '../core/site.js';
import { parseNodes } from './syntax.js';
import { text } from './types/scalars.js';
import { loneWord, orSpecial, type ValueType } from './types/value-type.js';

export interface ParamSpec<Value> {
  /** The label in the prompter. At most 30 characters. */
  prompt: string;
  help: string;
  /** As CL. */
  default?: string;
  required?: boolean;
  /** Rarely used, so the prompter shows it only after F10. */
  additional?: boolean;
  /** For an attribute of a definition: turns a secret into the form in which it is stored. */
  seal?(value: Value, site: Site): Promise<Value>;
  /** For an attribute of a definition: a copy gets the default instead. */
  personal?: boolean;
}

export interface Param<Value> extends ParamSpec<Value> {
  type: ValueType<Value>;
}

/** By keyword, in the order in which they are prompted and taken by position. */
export type Params = Record<string, Param<unknown>>;

export type Args<Declared> = {
  [Keyword in keyof Declared]: Declared[Keyword] extends Param<infer Value> ? Value : never;
};

export function param<Value>(
  type: ValueType<Value>,
  spec: ParamSpec<Value> & ({ default: string } | { required: true }),
): Param<Value>;
export function param<Value>(type: ValueType<Value>, spec: ParamSpec<Value>): Param<Value | undefined>;
export function param<Value>(type: ValueType<Value>, spec: ParamSpec<Value>): Param<Value> {
  return { type, ...spec };
}

export function defaultOf<Value>({ type, default: source }: Param<Value>): Value | undefined {
  return source === undefined ? undefined : type.parse(parseNodes(source));
}

/** The same parameter for a command that changes something: its default is *SAME, which reads as `undefined`. */
export function orSame<Value>({ type, prompt, help, additional }: Param<Value>): Param<Value | undefined> {
  const same: ValueType<Value | undefined> = {
    shape: { ...type.shape, special: ['*SAME', ...type.shape.special] },
    parse: (nodes) => (loneWord(nodes) === '*SAME' ? undefined : type.parse(nodes)),
    format: (value) => (value === undefined ? '*SAME' : type.format(value)),
  };
  return { type: same, prompt, help, additional, default: '*SAME' };
}

/** Text for which *BLANK means none. */
export function textOrBlank(length: number): ValueType<string> {
  const type = text(length);
  return {
    shape: orSpecial(type, '*BLANK').shape,
    parse: (nodes) => (loneWord(nodes) === '*BLANK' ? '' : type.parse(nodes)),
    format: (value) => (value === '' ? '*BLANK' : type.format(value)),
  };
}

/** TEXT, which every definition has. */
export const description: Param<string> = param(textOrBlank(50), {
  prompt: "Text 'description'",
  help: 'A few words that say what it is for. Lists show them.',
  default: '*BLANK',
});

/** The entries of `values` that are not `undefined`, which is how *SAME arrives. */
export function given<Values extends object>(
  values: Values,
): { [Key in keyof Values]?: Exclude<Values[Key], undefined> } {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as ReturnType<
    typeof given<Values>
  >;
}

/** `orSame` for each of them. */
export function allOrSame<Declared extends Params>(
  params: Declared,
): { [Keyword in keyof Declared]: Param<Args<Declared>[Keyword] | undefined> } {
  const entries = Object.entries(params).map(([keyword, declared]) => [keyword, orSame(declared)]);
  return Object.fromEntries(entries);
}
