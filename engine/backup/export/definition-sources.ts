// Every kind of definition, in an order in which each object follows those that it names.
import { commandName, type Defined, type Definition } from '../../cl/definitions/definition.js';
import { Definitions, type Reference } from '../../cl/definitions/definitions.js';
import { pluralOf } from '../../cl/definitions/views.js';
import type { Shape } from '../../cl/types/value-type.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { capitalised } from '../../core/text.js';
import { Grants } from '../../security/objects/grants.js';
import type { Setting, Source } from './settings.js';

function settingOf(kind: Definition, object: Defined): Setting {
  return { key: { [kind.keyword]: formatQualified(object) }, values: object.attributes, owner: object.owner };
}

export function definitionSource(kind: Definition): Source {
  return {
    heading: capitalised(pluralOf(kind.noun)),
    create: commandName(kind, 'create'),
    change: commandName(kind, 'change'),
    keywords: [kind.keyword],
    attributes: kind.attributes,
    all: (site) =>
      site
        .use(Definitions)
        .list(kind)
        .map((object) => settingOf(kind, object)),
    find(site, key) {
      const object = site.use(Definitions).find(kind, key[kind.keyword] as Reference);
      return object && settingOf(kind, object);
    },
    giveTo(site, key, owner) {
      const definitions = site.use(Definitions);
      const object = definitions.require(kind, key[kind.keyword] as Reference);
      site.db.transaction(() => {
        definitions.giveTo(kind, object, owner);
        site.use(Grants).set(kind.type, object, owner, undefined);
      });
    },
  };
}

function typesNamedIn(shape: Shape): string[] {
  if (shape.kind === 'scalar') return shape.names ? [shape.names] : [];
  return shape.kind === 'list' ? typesNamedIn(shape.item) : shape.parts.flatMap((part) => typesNamedIn(part.shape));
}

/** Every piece of text in a value. One that is not a name after all costs only a needless order. */
function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** The given order, but with what an item needs before it. In a circle, the first that is reached comes last. */
function afterTheirNeeds<Item>(items: readonly Item[], needsOf: (item: Item) => readonly Item[]): Item[] {
  const seen = new Set<Item>();
  const ordered: Item[] = [];
  const visit = (item: Item): void => {
    if (seen.has(item)) return;
    seen.add(item);
    for (const needed of needsOf(item)) visit(needed);
    ordered.push(item);
  };
  for (const item of items) visit(item);
  return ordered;
}

export interface Placed {
  kind: Definition;
  object: Defined;
  setting: Setting;
}

const byPlace = (a: QualifiedName, b: QualifiedName): number => (formatQualified(a) < formatQualified(b) ? -1 : 1);

export function definitionsInOrder(site: Site): Placed[] {
  const definitions = site.use(Definitions);
  const typesNeededBy = (kind: Definition): string[] => [
    ...(kind.inLibrary ? ['*LIB'] : []),
    // A printer would otherwise make its queue, open to everyone until the script came to it.
    ...(kind.type === '*DEVD' ? ['*OUTQ'] : []),
    ...Object.values(kind.attributes).flatMap(({ type }) => typesNamedIn(type.shape)),
  ];
  const kinds = afterTheirNeeds(definitions.allKinds(), (kind) =>
    typesNeededBy(kind).flatMap((type) => definitions.kindOf(type) ?? []),
  );
  const all = kinds.flatMap((kind) =>
    definitions
      .list(kind)
      .sort(byPlace)
      .map((object) => ({ kind, object, setting: settingOf(kind, object) })),
  );
  const byName = new Map<string, Placed[]>();
  for (const placed of all) {
    const name = `${placed.kind.type} ${placed.object.name}`;
    byName.set(name, [...(byName.get(name) ?? []), placed]);
  }
  // Kinds can name each other, and objects their own kind, as a profile names its group.
  return afterTheirNeeds(all, ({ kind, object }) =>
    Object.entries(kind.attributes).flatMap(([keyword, { type }]) =>
      typesNamedIn(type.shape).flatMap((named) =>
        textsIn(object.attributes[keyword]).flatMap((name) => byName.get(`${named} ${name}`) ?? []),
      ),
    ),
  );
}
