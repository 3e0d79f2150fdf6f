import { readdir, readFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { type ByteSource, bufferSource } from '../../core/bytes.js';
import { begun, ended, type Field, fieldsOf, KIND, startsWithFields } from './fields.js';
import { type AfpObject, ObjectBuilder } from './objects.js';
import { nameAt, qualifiedName, tripletsOf } from './operands.js';

/** A stretch of the stream that holds resources. */
export interface Stretch {
  start: number;
  end: number;
  /** It holds medium maps alone. Some programs write those before every page. */
  isMaps?: boolean;
}

export const RESOURCE_KINDS: readonly number[] = [
  KIND.overlay,
  KIND.segment,
  KIND.image,
  KIND.graphics,
  KIND.barcode,
  KIND.container,
  KIND.formDefinition,
  KIND.mediumMap,
  KIND.characterSet,
  KIND.codePage,
  KIND.codedFont,
];

/** Stands for the first resource of a kind, whatever its name. */
export const FIRST = '*FIRST';
const REPLACEMENT_NAME = 0x01;
export const OBJECT_DATA = 0xee92;

const keyOf = (kind: number, name: string): string => `${kind} ${name}`;

/** The name in a field's first eight bytes, unless a triplet gives a longer one. */
export function nameOf(data: Buffer, tripletsAt: number): string {
  const long = qualifiedName(tripletsOf(data, tripletsAt), REPLACEMENT_NAME);
  return long ? nameAt(long, 0, long.length) : nameAt(data, 0);
}

/** Where each resource starts. Only offsets are kept, because a stream may carry thousands of images. */
async function indexOf(source: ByteSource, { start, end }: Stretch): Promise<Map<string, number>> {
  const index = new Map<string, number>();
  let wrapperName: string | undefined;
  let openKind: number | undefined;
  for await (const fields of fieldsOf(source, start, () => {})) {
    for (const field of fields) {
      if (field.offset >= end) return index;
      const kind = begun(field);
      if (ended(field) === openKind || kind === KIND.resource) openKind = undefined;
      if (kind === KIND.resource) wrapperName = nameOf(field.data, 10);
      if (kind === undefined || !RESOURCE_KINDS.includes(kind)) continue;
      if (openKind !== undefined && kind !== KIND.mediumMap) continue;
      index.set(keyOf(kind, wrapperName || nameOf(field.data, 8)), field.offset);
      if (!index.has(keyOf(kind, FIRST))) index.set(keyOf(kind, FIRST), field.offset);
      wrapperName = undefined;
      openKind ??= kind;
    }
  }
  return index;
}

/** The first object of a kind from `offset` on. */
async function objectAt(source: ByteSource, offset: number, kind: number): Promise<AfpObject | undefined> {
  let builder: ObjectBuilder | undefined;
  for await (const fields of fieldsOf(source, offset, () => {})) {
    for (const field of fields) {
      if (builder && (begun(field) === KIND.page || builder.add(field))) return builder.object;
      if (!builder && begun(field) === kind) builder = new ObjectBuilder(field);
    }
  }
  return builder?.object;
}

/** A file that is not AFP, such as a JPEG, as the container that would hold it. */
function asContainer(data: Buffer): AfpObject {
  const begin: Field = { id: 0xa800 | KIND.container, data: Buffer.alloc(0), offset: 0 };
  return { kind: KIND.container, begin, parts: [{ id: OBJECT_DATA, data, offset: 0 }] };
}

/** Finds resources by name: in the stream, the latest first, and then in the resource folder. */
export class Resources {
  private stretches: readonly Stretch[] = [];
  private indexes = new Map<number, Map<string, number>>();
  private fileNames: string[] | undefined;

  constructor(
    private readonly source: ByteSource,
    private readonly folder: string | undefined,
  ) {}

  /** Says which stretches are in force. */
  use(stretches: readonly Stretch[]): void {
    this.stretches = stretches;
    this.indexes = new Map([...this.indexes].filter(([start]) => stretches.some((kept) => kept.start === start)));
  }

  async inline(kind: number, name: string): Promise<AfpObject | undefined> {
    for (const stretch of this.stretches.toReversed()) {
      const index = this.indexes.get(stretch.start) ?? (await indexOf(this.source, stretch));
      this.indexes.set(stretch.start, index);
      const offset = index.get(keyOf(kind, name));
      if (offset !== undefined) return objectAt(this.source, offset, kind);
    }
    return undefined;
  }

  /** The name comes from the stream, so it is only ever compared with the folder's own list, never made a path. */
  private async inFolder(kind: number, name: string): Promise<AfpObject | undefined> {
    if (this.folder === undefined) return undefined;
    this.fileNames ??= (await readdir(this.folder).catch(() => [])).sort();
    const wanted = name.toUpperCase();
    for (const file of this.fileNames) {
      if (file.toUpperCase() !== wanted && parse(file).name.toUpperCase() !== wanted) continue;
      const bytes = await readFile(join(this.folder, file)).catch(() => undefined);
      if (!bytes) continue;
      if (kind === KIND.container && !startsWithFields(bytes)) return asContainer(bytes);
      const object = await objectAt(bufferSource(bytes), 0, kind);
      if (object) return object;
    }
    return undefined;
  }

  async find(kind: number, name: string): Promise<AfpObject | undefined> {
    if (name === '') return undefined;
    return (await this.inline(kind, name)) ?? this.inFolder(kind, name);
  }
}
