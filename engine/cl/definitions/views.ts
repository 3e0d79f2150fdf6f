import { formatDateTime, isoTime } from '../../core/dates.js';
import { Failure } from '../../core/messages.js';
import { formatQualified, matchesGeneric, NAME_LENGTH, type QualifiedName } from '../../core/names.js';
import { capitalised } from '../../core/text.js';
import { hasNoEffect } from '../no-effect.js';
import type { Param } from '../param.js';
import type { Session } from '../session.js';
import { holdsSecret } from '../types/value-type.js';
import { arrayRows } from '../views/array-rows.js';
import { DetailsView } from '../views/details.js';
import { type Column, type ListType, ListView } from '../views/list.js';
import type { Fact } from '../views/view.js';
import { commandName, type Defined, type Definition } from './definition.js';
import { Definitions, librariesOf } from './definitions.js';

/** An object as JSON gives it: its name, library, owner and creation time, and its attributes by keyword. */
export type DefinitionRow = QualifiedName & Record<string, unknown>;

export function titleOf(verb: string, noun: string): string {
  return `${verb} ${noun.split(' ').map(capitalised).join(' ')}`;
}

export function pluralOf(noun: string): string {
  return /[^aeiou]y$/.test(noun) ? `${noun.slice(0, -1)}ies` : `${noun}${noun.endsWith('s') ? 'es' : 's'}`;
}

const isHidden = ({ type }: Param<unknown>, value: unknown): boolean =>
  holdsSecret(type.shape) && value !== undefined && !type.shape.special.includes(String(value));

function shown(declared: Param<unknown>, value: unknown): string {
  if (value === undefined) return '';
  return typeof value === 'string' ? value : declared.type.format(value);
}

function rowOf(kind: Definition, { name, library, owner, createdAt, attributes }: Defined): DefinitionRow {
  const values = Object.entries(kind.attributes).map(([keyword, declared]) => {
    const value = attributes[keyword];
    return [keyword, isHidden(declared, value) ? '*SET' : value];
  });
  return { name, library, owner, createdAt: isoTime(createdAt), ...Object.fromEntries(values) };
}

export function detailsOf(kind: Definition, place: QualifiedName, { site }: Session): DetailsView {
  const change = commandName(kind, 'change');
  const read = (): { facts: Fact[]; row: DefinitionRow } => {
    const object = site.use(Definitions).require(kind, place);
    const row = rowOf(kind, object);
    const facts: Fact[] = [
      { label: capitalised(kind.noun), value: formatQualified(object), help: kind.help },
      ...Object.entries(kind.attributes)
        .filter(([, declared]) => !hasNoEffect(declared))
        .map(([keyword, declared]) => ({
          label: declared.prompt,
          value: shown(declared, row[keyword]),
          help: declared.help,
        })),
      { label: 'Owner', value: object.owner, help: 'The user who created it.' },
      { label: 'Created', value: formatDateTime(object.createdAt), help: 'When it was created.' },
    ];
    return { facts, row };
  };
  return new DetailsView(
    titleOf('Display', kind.noun),
    read,
    change && `${change} ${kind.keyword}(${formatQualified(place)})`,
  );
}

function listTypeOf(kind: Definition): ListType<DefinitionRow> {
  const columns: Record<string, Column<DefinitionRow>> = {
    name: {
      heading: 'Name',
      width: Math.min(kind.nameLength ?? NAME_LENGTH, 14),
      help: kind.help,
      value: (row) => row.name,
    },
  };
  if (kind.inLibrary) {
    columns.library = {
      heading: 'Library',
      width: NAME_LENGTH,
      help: 'The library that holds it.',
      value: (row) => row.library,
    };
  }
  for (const [keyword, width = NAME_LENGTH] of Object.entries(kind.listed)) {
    const declared = kind.attributes[keyword];
    if (!declared) continue;
    const heading =
      keyword === 'TEXT'
        ? 'Text'
        : declared.prompt.length > width
          ? declared.prompt.replace(/ (?=\S*$)/, '\n')
          : declared.prompt;
    columns[keyword] = { heading, width, help: declared.help, value: (row) => shown(declared, row[keyword]) };
  }
  return { title: titleOf('Work with', pluralOf(kind.noun)), columns, id: ({ name, library }) => `${name} ${library}` };
}

/** The objects that fit a generic name and that the user may see. */
export function visibleObjects(kind: Definition, pattern: QualifiedName, session: Session): Defined[] {
  const mayDisplay = (object: Defined): boolean => {
    try {
      kind.authorize('display', session, object);
      return true;
    } catch (error) {
      if (error instanceof Failure) return false;
      throw error;
    }
  };
  const isInPlace = ({ library }: Defined): boolean =>
    !kind.inLibrary || pattern.library === '*ALL' || librariesOf(pattern.library, session).includes(library);
  const all = session.site.use(Definitions).list(kind);
  return all.filter((object) => matchesGeneric(pattern.name, object.name) && isInPlace(object) && mayDisplay(object));
}

/** The WRK list of any kind of definition. One screen shows them all. */
export class DefinitionListView extends ListView<DefinitionRow> {
  constructor(
    readonly kind: Definition,
    pattern: QualifiedName,
    session: Session,
  ) {
    const type = listTypeOf(kind);
    const rows = (): DefinitionRow[] => visibleObjects(kind, pattern, session).map((object) => rowOf(kind, object));
    const create = commandName(kind, 'create');
    const which = pattern.name === '*ALL' ? 'to show' : `named ${pattern.name}`;
    super(type, arrayRows(type, rows), {
      changes: [session.site.use(Definitions).changed],
      empty: `There is no ${kind.noun} ${which}.${create ? ` F6 or ${create} creates one.` : ''}`,
    });
  }
}
