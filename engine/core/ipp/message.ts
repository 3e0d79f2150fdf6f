import { TAG } from './codes.js';

export interface Range {
  lower: number;
  upper: number;
}

export interface Resolution {
  across: number;
  down: number;
  /** 3 for dots per inch, 4 for dots per centimetre. */
  unit: number;
}

/** `null` is the value of the tags that have none, such as no-value. */
export type IppValue = number | boolean | string | Date | Buffer | Range | Resolution | { members: Attributes } | null;

/** Of values with unlike tags, which is rare, the first gives the tag. */
export interface Attribute {
  tag: number;
  values: IppValue[];
}

/** By name, in the order of the wire. One that is `undefined` is not sent. */
export type Attributes = Record<string, Attribute | undefined>;

export interface Group {
  tag: number;
  attributes: Attributes;
}

export interface IppMessage {
  version: readonly [major: number, minor: number];
  /** The operation of a request, or the status of a response. */
  code: number;
  requestId: number;
  groups: Group[];
}

function tagged<Value extends IppValue>(tag: number): (...values: Value[]) => Attribute {
  return (...values) => ({ tag, values });
}

/** Makes attributes: `{ copies: attribute.integer(2) }`. */
export const attribute = {
  integer: tagged<number>(TAG.integer),
  enum: tagged<number>(TAG.enum),
  boolean: tagged<boolean>(TAG.boolean),
  dateTime: tagged<Date>(TAG.dateTime),
  resolution: tagged<Resolution>(TAG.resolution),
  range: tagged<Range>(TAG.range),
  text: tagged<string>(TAG.text),
  name: tagged<string>(TAG.name),
  keyword: tagged<string>(TAG.keyword),
  uri: tagged<string>(TAG.uri),
  charset: tagged<string>(TAG.charset),
  language: tagged<string>(TAG.language),
  mimeType: tagged<string>(TAG.mimeType),
  collection: (...all: Attributes[]): Attribute => ({
    tag: TAG.collection,
    values: all.map((members) => ({ members })),
  }),
  noValue: (): Attribute => ({ tag: TAG.noValue, values: [null] }),
  unsupported: (): Attribute => ({ tag: TAG.unsupported, values: [null] }),
};

/** What the operation group of every request and response starts with. */
export const PREAMBLE: Attributes = {
  'attributes-charset': attribute.charset('utf-8'),
  'attributes-natural-language': attribute.language('en'),
};

/** The attributes of the first group with that tag, or none. */
export function groupOf({ groups }: IppMessage, tag: number): Attributes {
  return groups.find((group) => group.tag === tag)?.attributes ?? {};
}

export function stringsOf(attributes: Attributes, name: string): string[] {
  return attributes[name]?.values.filter((value) => typeof value === 'string') ?? [];
}

export function stringOf(attributes: Attributes, name: string): string | undefined {
  return stringsOf(attributes, name)[0];
}

export function numbersOf(attributes: Attributes, name: string): number[] {
  return attributes[name]?.values.filter((value) => typeof value === 'number') ?? [];
}

export function numberOf(attributes: Attributes, name: string): number | undefined {
  return numbersOf(attributes, name)[0];
}

export function booleanOf(attributes: Attributes, name: string): boolean | undefined {
  return attributes[name]?.values.find((value) => typeof value === 'boolean');
}
