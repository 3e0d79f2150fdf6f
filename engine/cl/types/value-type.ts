import type { Node } from '../syntax.js';

interface ShapeBase {
  /** Values that stand in place of the whole, such as *NONE. */
  special: readonly string[];
}

export interface ScalarShape extends ShapeBase {
  kind: 'scalar';
  /** What it takes beside its special values: "Name", "1-255". */
  hint: string;
  length: number;
  /** Text is typed into a prompt as it is, and gets its apostrophes there. */
  isText?: boolean;
  isSecret?: boolean;
  /** It is a command, which may have secrets of its own. */
  isCommand?: boolean;
  /** The type of object that it names, such as *OUTQ, which lets F4 list them. */
  names?: string;
}

export interface Part {
  prompt: string;
  shape: Shape;
  /** As CL. */
  default?: string;
}

export interface PartsShape extends ShapeBase {
  /** The parts of a qualified name are written last first, with slashes between them. */
  kind: 'qualified' | 'elements';
  parts: readonly Part[];
}

export interface ListShape extends ShapeBase {
  kind: 'list';
  item: Shape;
  most: number;
}

/** What a value looks like, which is all that the prompter, help and the reference need to know of it. */
export type Shape = ScalarShape | PartsShape | ListShape;

export interface ValueType<Value> {
  shape: Shape;
  /** Reads what stands between the parentheses. Throws `Unacceptable`. */
  parse(nodes: readonly Node[]): Value;
  /** The reverse of `parse`. */
  format(value: Value): string;
}

export type ValueOf<Type> = Type extends ValueType<infer Value> ? Value : never;

/** A value that a type refuses. The binder adds which parameter it was given for. */
export class Unacceptable extends Error {
  constructor(
    /** Completes "It must be …". */
    readonly expected: string,
    readonly id = 'CPD0084',
  ) {
    super(expected);
  }
}

/** What a shape takes, as the prompter shows it to the right of a field. */
export function hintOf(shape: Shape): string {
  const inner = shape.kind === 'scalar' ? undefined : shape.kind === 'list' ? shape.item : shape.parts[0]?.shape;
  const own = shape.kind === 'scalar' ? shape.hint : inner && hintOf(inner);
  return [own, ...shape.special].filter(Boolean).join(', ');
}

export function holdsSecret(shape: Shape): boolean {
  if (shape.kind === 'scalar') return shape.isSecret === true;
  return shape.kind === 'list' ? holdsSecret(shape.item) : shape.parts.some((part) => holdsSecret(part.shape));
}

/** The value of a single unquoted word, in capitals. */
export function loneWord(nodes: readonly Node[]): string | undefined {
  const [node] = nodes;
  return nodes.length === 1 && node?.kind === 'word' ? node.text.toUpperCase() : undefined;
}

/** A type that also takes special values. */
export function orSpecial<Value, const Special extends string>(
  type: ValueType<Value>,
  ...special: Special[]
): ValueType<Value | Special> {
  const isSpecial = (value: unknown): value is Special => special.includes(value as Special);
  return {
    shape: { ...type.shape, special: [...type.shape.special, ...special] },
    parse(nodes) {
      const word = loneWord(nodes);
      if (isSpecial(word)) return word;
      try {
        return type.parse(nodes);
      } catch (error) {
        if (!(error instanceof Unacceptable)) throw error;
        throw new Unacceptable(`${error.expected}, or ${special.join(', ')}`, error.id);
      }
    },
    format: (value) => (isSpecial(value) ? value : type.format(value)),
  };
}
