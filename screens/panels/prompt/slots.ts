import { formatNodes, type Node, parseNodes, quote } from '../../../engine/cl/syntax.js';
import { nested } from '../../../engine/cl/types/compounds.js';
import {
  hintOf,
  type ListShape,
  loneWord,
  type PartsShape,
  type ScalarShape,
  type Shape,
} from '../../../engine/cl/types/value-type.js';
import { Field } from '../../display/field.js';

/** One line of the prompter. A heading has no input. */
export interface PromptLine {
  label: string;
  depth: number;
  input?: { field: Field; shape: ScalarShape; special: readonly string[]; hint: string };
}

/** The fields that one value is typed into. It goes from CL to fields, and back. */
export interface Slot {
  load(nodes: readonly Node[]): void;
  /** What is in the fields, as CL. It is empty if they are. */
  source(): string;
  /** `special` are the values of the enclosing whole, which its first field also takes. */
  lines(label: string, depth: number, special: readonly string[]): PromptLine[];
  first(): Field;
}

const inside = (node: Node | undefined): readonly Node[] => (node?.kind === 'group' ? node.items : node ? [node] : []);
const SPECIAL_VALUE = /^\*[A-Z][A-Z0-9]*$/i;
const QUOTED = /^'([^']|'')*'$/;
/** @compat Short text, such as a form type, goes to capitals unless it is quoted, as on IBM i. Longer text is kept as typed. */
const SHORT_TEXT = 10;

class ScalarSlot implements Slot {
  private readonly field: Field;

  constructor(private readonly shape: ScalarShape) {
    // It holds more than is valid, so that a long value gets a message and does not spill into the next field.
    this.field = new Field({ length: shape.length + 40, isSecret: shape.isSecret });
  }

  first(): Field {
    return this.field;
  }

  load(nodes: readonly Node[]): void {
    const [node] = nodes;
    const isPlain =
      nodes.length === 1 &&
      node?.kind === 'string' &&
      this.toSource(node.text).replace(/^[^']*$/, (word) => quote(word.toUpperCase())) === quote(node.text);
    const word = loneWord(nodes);
    const text = isPlain
      ? node.text
      : word && (!this.shape.isText || SPECIAL_VALUE.test(word))
        ? word
        : formatNodes(nodes);
    if (this.shape.isSecret && !SPECIAL_VALUE.test(text)) this.field.value = text;
    else this.field.offer(text);
  }

  private toSource(text: string): string {
    const { isText, isSecret, length, special } = this.shape;
    if (
      text === '' ||
      (isSecret ? [...special, '*SAME'].includes(text.toUpperCase()) : SPECIAL_VALUE.test(text) || QUOTED.test(text))
    )
      return text;
    const isWord = /^[^\s()']+$/.test(text) && (!isText || length <= SHORT_TEXT);
    return isWord ? text : quote(text);
  }

  source(): string {
    return this.toSource(this.field.value);
  }

  lines(label: string, depth: number, outer: readonly string[]): PromptLine[] {
    const special = [...new Set([...this.shape.special, ...outer])];
    return [
      {
        label,
        depth,
        input: { field: this.field, shape: this.shape, special, hint: hintOf({ ...this.shape, special }) },
      },
    ];
  }
}

class PartsSlot implements Slot {
  private readonly slots: Slot[];
  private loaded: string[] = [];

  constructor(private readonly shape: PartsShape) {
    this.slots = shape.parts.map((part) => slotFor(part.shape));
  }

  first(): Field {
    return (this.slots[0] as Slot).first();
  }

  load(nodes: readonly Node[]): void {
    const [node] = nodes;
    const isQualified = this.shape.kind === 'qualified' && node && node.kind !== 'group';
    const values: readonly Node[] = isQualified
      ? node.text
          .split('/')
          .reverse()
          .map((text) => ({ kind: 'word', text }))
      : nodes;
    const isWhole =
      this.shape.special.includes(loneWord(nodes) ?? '') || (nodes.length === 0 && this.shape.kind === 'elements');
    for (const [index, slot] of this.slots.entries()) {
      const given = inside(values[index]);
      const fallback = isWhole ? '' : (this.shape.parts[index]?.default ?? '');
      slot.load(given.length > 0 && loneWord(given) !== '*N' ? given : parseNodes(fallback));
    }
    this.loaded = this.slots.map((slot) => slot.source());
  }

  source(): string {
    const { kind, parts, special } = this.shape;
    const sources = this.slots.map((slot) => slot.source());
    const [head = '', ...rest] = sources;
    const isWhole = special.includes(head.toUpperCase());
    if (kind === 'qualified') {
      // A new name with the old library left in place is seldom meant, so the library goes back to its default.
      const isRenamed = head !== this.loaded[0] && rest.every((part, index) => part === this.loaded[index + 1]);
      return head === '' || isWhole || isRenamed ? head : sources.reverse().join('/').replace(/^\/+/, '');
    }
    if (rest.every((part) => part === '') && (isWhole || head === '')) return head;
    const element = (source: string, index: number): string =>
      source === '' || (index === 0 && isWhole) ? '*N' : nested(parts[index]?.shape ?? this.shape, source);
    return sources
      .map(element)
      .join(' ')
      .replace(/( \*N)+$/, '');
  }

  lines(label: string, depth: number, outer: readonly string[]): PromptLine[] {
    const { kind, parts, special } = this.shape;
    const partLines = this.slots.flatMap((slot, index) => {
      const isNamedByWhole = kind === 'qualified' && index === 0;
      const partLabel = isNamedByWhole ? label : (parts[index]?.prompt ?? '');
      return slot.lines(partLabel, isNamedByWhole ? depth : depth + 1, index === 0 ? [...special, ...outer] : []);
    });
    return kind === 'elements' && label ? [{ label: `${label}:`, depth }, ...partLines] : partLines;
  }
}

export const MORE_VALUES = '+ for more values';

class ListSlot implements Slot {
  private slots: Slot[] = [];

  constructor(private readonly shape: ListShape) {}

  private add(nodes: readonly Node[]): void {
    const slot = slotFor(this.shape.item);
    slot.load(nodes);
    this.slots.push(slot);
  }

  first(): Field {
    return (this.slots[0] as Slot).first();
  }

  load(nodes: readonly Node[]): void {
    const isBareEntry = this.shape.item.kind === 'elements' && nodes.every(({ kind }) => kind !== 'group');
    this.slots = [];
    if (nodes.length === 0 || isBareEntry) this.add(nodes);
    else for (const node of nodes) this.add(inside(node));
  }

  source(): string {
    const filled = this.slots.filter((slot) => !['', '+'].includes(slot.first().value));
    const values = filled.filter((slot) => !this.shape.special.includes(slot.first().value.toUpperCase()));
    return values.length > 0
      ? values.map((slot) => nested(this.shape.item, slot.source())).join(' ')
      : (filled[0]?.first().value ?? '');
  }

  /** There is always one spare slot, so a list grows as it is typed. */
  lines(label: string, depth: number, outer: readonly string[]): PromptLine[] {
    const hasSpare = this.slots.length > 1 && this.slots.at(-1)?.first().value === '';
    if (!hasSpare && this.slots.length < this.shape.most) this.add([]);
    return this.slots.flatMap((slot, index) => {
      if (index === 0) return slot.lines(label, depth, [...this.shape.special, ...outer]);
      return slot.lines(index === this.slots.length - 1 ? MORE_VALUES : '', depth, []);
    });
  }
}

export function slotFor(shape: Shape): Slot {
  if (shape.kind === 'scalar') return new ScalarSlot(shape);
  return shape.kind === 'list' ? new ListSlot(shape) : new PartsSlot(shape);
}
