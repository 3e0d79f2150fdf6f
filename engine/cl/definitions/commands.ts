import { completion } from '../../core/messages.js';
import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { capitalised } from '../../core/text.js';
import type { Command, Context } from '../command.js';
import { given, orSame, type Param, type Params, param } from '../param.js';
import type { Session } from '../session.js';
import { holdsSecret, type ValueType } from '../types/value-type.js';
import * as type from '../types.js';
import { type Action, commandName, type Defined, type Definition } from './definition.js';
import { Definitions, describe, librariesOf, type Reference } from './definitions.js';
import { DefinitionListView, detailsOf, pluralOf, titleOf } from './views.js';

type Values = Record<string, unknown>;
type Declaration = Omit<Command, 'name'>;

function nameParam(kind: Definition, use: 'new' | 'existing', prompt = capitalised(kind.noun)): Param<unknown> {
  const options = { of: use === 'existing' ? kind.type : undefined, length: kind.nameLength };
  const library = use === 'new' ? '*CURLIB' : '*LIBL';
  const nameType: ValueType<unknown> = kind.inLibrary
    ? type.qualifiedName({ ...options, library })
    : type.name(options);
  return param(nameType, {
    prompt,
    help: `The name of the ${use === 'new' ? 'new ' : ''}${kind.noun}.`,
    required: true,
  });
}

function placeOf(value: unknown): QualifiedName {
  return typeof value === 'string' ? { library: '', name: value } : (value as QualifiedName);
}

function existing(kind: Definition, reference: unknown, action: 'delete' | 'display', session: Session): Defined {
  const object = session.site.use(Definitions).require(kind, reference as Reference, session);
  kind.authorize(action, session, object);
  return object;
}

async function sealed(kind: Definition, args: Values, site: Site): Promise<Values> {
  const values: Values = {};
  for (const [keyword, declared] of Object.entries(kind.attributes)) {
    const value = args[keyword];
    values[keyword] = declared.seal && value !== undefined ? await declared.seal(value, site) : value;
  }
  return given(values);
}

function create(kind: Definition, name: unknown, values: Values, { site, session, say }: Context): void {
  const definitions = site.use(Definitions);
  const asked = placeOf(name);
  const place = { name: asked.name, library: librariesOf(asked.library, session)[0] ?? '' };
  const attributes = { ...definitions.defaultsOf(kind), ...values };
  const proposed = { ...place, owner: session.user, createdAt: site.clock.now(), attributes };
  kind.authorize('create', session, proposed, proposed);
  definitions.create(kind, place, session.user, values);
  say(completion('GBR0310', `${describe(kind, place)} created.`));
}

const DECLARATIONS: Record<Action, (kind: Definition) => Declaration> = {
  create: (kind) => ({
    title: titleOf('Create', kind.noun),
    help: kind.help,
    params: { [kind.keyword]: nameParam(kind, 'new'), ...kind.attributes },
    run: async (args, context) => create(kind, args[kind.keyword], await sealed(kind, args, context.site), context),
  }),

  change: (kind) => ({
    title: titleOf('Change', kind.noun),
    help: `Changes the attributes that are given, and keeps the rest. ${kind.help}`,
    params: {
      [kind.keyword]: nameParam(kind, 'existing'),
      ...(Object.fromEntries(
        Object.entries(kind.attributes).map(([keyword, declared]) => [keyword, orSame(declared)]),
      ) as Params),
    },
    current(args, { session }) {
      const { attributes } = existing(kind, args[kind.keyword], 'display', session);
      const open = Object.entries(kind.attributes).filter(([, declared]) => !holdsSecret(declared.type.shape));
      return Object.fromEntries(open.map(([keyword]) => [keyword, attributes[keyword]]));
    },
    async run(args, { site, session, say }) {
      const values = await sealed(kind, args, site);
      const object = site.use(Definitions).require(kind, args[kind.keyword] as Reference, session);
      kind.authorize('change', session, object, { ...object, attributes: { ...object.attributes, ...values } });
      site.use(Definitions).change(kind, object, values);
      say(completion('GBR0311', `${describe(kind, object)} changed.`));
    },
  }),

  copy: (kind) => ({
    title: titleOf('Copy', kind.noun),
    help: `Creates a new ${kind.noun} with the attributes of another. Passwords and keys are not copied.`,
    params: { [kind.keyword]: nameParam(kind, 'existing'), NEWOBJ: nameParam(kind, 'new', 'New name') },
    positional: 2,
    run(args, context) {
      const { attributes } = existing(kind, args[kind.keyword], 'display', context.session);
      const copied = Object.entries(kind.attributes).filter(
        ([, { personal, type }]) => !personal && !holdsSecret(type.shape),
      );
      create(kind, args.NEWOBJ, Object.fromEntries(copied.map(([keyword]) => [keyword, attributes[keyword]])), context);
    },
  }),

  delete: (kind) => ({
    title: titleOf('Delete', kind.noun),
    help: `Deletes one ${kind.noun}, unless it is in use.`,
    params: { [kind.keyword]: nameParam(kind, 'existing') },
    run(args, { site, session, say }) {
      const object = existing(kind, args[kind.keyword], 'delete', session);
      site.use(Definitions).remove(kind, object);
      say(completion('GBR0312', `${describe(kind, object)} deleted.`));
    },
  }),

  display: (kind) => ({
    title: titleOf('Display', kind.noun),
    help: `Shows the attributes of one ${kind.noun}.`,
    params: { [kind.keyword]: nameParam(kind, 'existing') },
    run: (args, { session }) => detailsOf(kind, existing(kind, args[kind.keyword], 'display', session), session),
  }),

  list(kind) {
    const options = { of: kind.type, length: kind.nameLength, generic: true };
    const pattern: ValueType<unknown> = kind.inLibrary
      ? type.qualifiedName({ ...options, library: '*ALL' })
      : type.orSpecial(type.name(options), '*ALL');
    const help = 'One name, the start of a name followed by *, or *ALL.';
    return {
      title: titleOf('Work with', pluralOf(kind.noun)),
      help: `Lists ${pluralOf(kind.noun)}, to create, change, copy, delete and display them. ${kind.help}`,
      params: { [kind.keyword]: param(pattern, { prompt: capitalised(kind.noun), help, default: '*ALL' }) },
      run: (args, { session }) => new DefinitionListView(kind, placeOf(args[kind.keyword]), session),
    };
  },
};

const OTHER_VERBS: Record<string, string> = { ADD: 'Add', RMV: 'Remove' };

/** The CRT, CHG, CPY, DLT, DSP and WRK commands of one kind of definition. */
export function commandsOf(kind: Definition): Command[] {
  return (Object.keys(DECLARATIONS) as Action[]).flatMap((action) => {
    const name = commandName(kind, action);
    if (!name) return [];
    const declared = DECLARATIONS[action](kind);
    const verb = OTHER_VERBS[name.slice(0, 3)];
    return [{ name, ...declared, title: verb ? titleOf(verb, kind.noun) : declared.title }];
  });
}
