import { Topic } from '../../core/events.js';
import { Failure } from '../../core/messages.js';
import { didYouMean, formatQualified, type QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { Memo } from '../../core/store/memo.js';
import type { Schema } from '../../core/store/migrations.js';
import { capitalised } from '../../core/text.js';
import { type Args, defaultOf, type Params } from '../param.js';
import type { Session } from '../session.js';
import { commandName, type Defined, type Definition } from './definition.js';

export const definitionsSchema: Schema = {
  name: 'definitions',
  migrations: [
    `CREATE TABLE definitions (
      type TEXT NOT NULL,
      name TEXT NOT NULL,
      library TEXT NOT NULL,
      owner TEXT NOT NULL,
      created_at INTEGER NOT NULL,
      attributes TEXT NOT NULL,
      PRIMARY KEY (type, name, library)
    ) STRICT, WITHOUT ROWID`,
  ],
};

type StoredDefinition = Omit<Defined, 'attributes'> & { attributes: string };

/** A bare name, or a qualified one whose library may be *LIBL or *CURLIB. */
export type Reference = string | QualifiedName;

const SELECT = 'SELECT library, name, owner, created_at AS createdAt, attributes FROM definitions WHERE type = ?';
const SYSTEM_LIBRARIES = ['QSYS', 'QUSRSYS', 'QGPL'];

/** Stores the objects of every kind of definition. It checks no authority: the commands do. */
export class Definitions {
  readonly changed = new Topic<{ type: string } & QualifiedName>();
  private readonly kinds = new Map<string, Definition>();
  private readonly defaults = new Map<Definition, object>();
  private readonly deleteHooks: { type: string; hook: (object: Defined) => void }[] = [];

  private readonly known: Memo<readonly Defined[]>;
  private readonly byName: Memo<Memo<readonly Defined[]>>;

  constructor(private readonly site: Site) {
    this.known = site.db.memo('definitions');
    this.byName = site.db.memo('definitions');
  }

  register(kind: Definition): void {
    this.kinds.set(kind.type, kind);
  }

  allKinds(): Definition[] {
    return [...this.kinds.values()];
  }

  kindOf(type: string): Definition | undefined {
    return this.kinds.get(type);
  }

  /** Lets a higher subject refuse a delete, by throwing, or tidy up in its transaction. */
  onDelete(kind: Definition, hook: (object: Defined) => void): void {
    this.deleteHooks.push({ type: kind.type, hook });
  }

  defaultsOf<A extends Params>(kind: Definition<A>): Args<A> {
    if (!this.defaults.has(kind)) {
      const entries = Object.entries(kind.attributes).map(([keyword, declared]) => [keyword, defaultOf(declared)]);
      this.defaults.set(kind, Object.fromEntries(entries));
    }
    return this.defaults.get(kind) as Args<A>;
  }

  private load<A extends Params>(kind: Definition<A>, stored: StoredDefinition): Defined<A> {
    return { ...stored, attributes: { ...this.defaultsOf(kind), ...JSON.parse(stored.attributes) } };
  }

  private select<A extends Params>(kind: Definition<A>, where: string, ...values: string[]): Defined<A>[] {
    const rows = this.site.db.all<StoredDefinition>(`${SELECT} ${where}`, kind.type, ...values);
    return rows.map((row) => this.load(kind, row));
  }

  /** Each kind has a memo of its own, since putting a key together would cost more than looking it up. */
  private named<A extends Params>(kind: Definition<A>, name: string): readonly Defined<A>[] {
    const memo = this.byName.get(kind.type, () => new Memo());
    return memo.get(name, () => this.select(kind, 'AND name = ?', name)) as readonly Defined<A>[];
  }

  list<A extends Params>(kind: Definition<A>): Defined<A>[] {
    return [...this.known.get(kind.type, () => this.select(kind, 'ORDER BY name, library'))] as Defined<A>[];
  }

  /** Without a session, *LIBL is the system's library list. */
  find<A extends Params>(kind: Definition<A>, reference: Reference, session?: Session): Defined<A> | undefined {
    const { name, library } = typeof reference === 'string' ? { name: reference, library: '*LIBL' } : reference;
    const candidates = this.named(kind, name);
    for (const place of kind.inLibrary ? librariesOf(library, session) : ['']) {
      const found = candidates.find((candidate) => candidate.library === place);
      if (found) return found;
    }
    return undefined;
  }

  require<A extends Params>(kind: Definition<A>, reference: Reference, session?: Session): Defined<A> {
    const found = this.find(kind, reference, session);
    if (found) return found;
    const { name, library } = typeof reference === 'string' ? { name: reference, library: '*LIBL' } : reference;
    const others = this.list(kind);
    const elsewhere = others.find((other) => other.name === name);
    const suggestion = elsewhere
      ? ` Did you mean ${formatQualified(elsewhere)}?`
      : didYouMean(
          name,
          others.map((other) => other.name),
        );
    const place = kind.inLibrary && library !== '*LIBL' ? ` in ${library}` : '';
    const ways = [commandName(kind, 'list'), commandName(kind, 'create')];
    throw new Failure(
      kind.messageIds?.missing ?? 'CPF9801',
      `${capitalised(kind.noun)} ${name}${place} not found.${suggestion}`,
      {
        cause: `There is no ${kind.noun} of that name${kind.inLibrary && !place ? ' in the library list' : ''}.`,
        remedy: `Correct the name.${ways[0] ? ` ${ways[0]} lists them.` : ''}${ways[1] ? ` ${ways[1]} creates one.` : ''}`,
        keyword: kind.keyword,
      },
    );
  }

  create<A extends Params>(
    kind: Definition<A>,
    place: Reference,
    owner: string,
    values: Partial<Args<A>> = {},
  ): Defined<A> {
    const { db, clock } = this.site;
    const { name, library } = typeof place === 'string' ? { name: place, library: '' } : place;
    const object = {
      name,
      library,
      owner,
      createdAt: clock.now(),
      attributes: { ...this.defaultsOf(kind), ...values },
    };
    return db.transaction(() => {
      const libraries = this.kindOf('*LIB');
      if (kind.inLibrary && libraries) this.require(libraries, library);
      if (this.find(kind, object)) {
        throw new Failure(kind.messageIds?.exists ?? 'CPF2112', `${describe(kind, object)} already exists.`, {
          cause: `Each ${kind.noun} needs a name of its own.`,
          remedy: 'Choose another name, or change the one that exists.',
          keyword: kind.keyword,
        });
      }
      kind.check?.(object, this.site);
      const attributes = JSON.stringify(object.attributes);
      db.insert('definitions', { type: kind.type, name, library, owner, created_at: object.createdAt, attributes });
      kind.created?.(object, this.site);
      this.announce(kind, object);
      return object;
    });
  }

  change<A extends Params>(kind: Definition<A>, reference: Reference, values: Partial<Args<A>>): Defined<A> {
    const { db } = this.site;
    return db.transaction(() => {
      const before = this.require(kind, reference);
      const object = { ...before, attributes: { ...before.attributes, ...values } };
      kind.check?.(object, this.site);
      const sql = 'UPDATE definitions SET attributes = ? WHERE type = ? AND name = ? AND library = ?';
      db.run(sql, JSON.stringify(object.attributes), kind.type, object.name, object.library);
      kind.changed?.(object, before, this.site);
      this.announce(kind, object);
      return object;
    });
  }

  giveTo(kind: Definition, object: QualifiedName, owner: string): void {
    const sql = 'UPDATE definitions SET owner = ? WHERE type = ? AND name = ? AND library = ?';
    this.site.db.run(sql, owner, kind.type, object.name, object.library);
    this.announce(kind, object);
  }

  remove<A extends Params>(kind: Definition<A>, reference: Reference): void {
    const { db } = this.site;
    db.transaction(() => {
      const object = this.require(kind, reference);
      for (const { type, hook } of this.deleteHooks) {
        if (type === kind.type) hook(object);
      }
      kind.deleting?.(object, this.site);
      db.run(
        'DELETE FROM definitions WHERE type = ? AND name = ? AND library = ?',
        kind.type,
        object.name,
        object.library,
      );
      this.announce(kind, object);
    });
  }

  private announce({ type }: Definition, { library, name }: QualifiedName): void {
    this.site.db.afterCommit(() => this.changed.announce({ type, library, name }));
  }
}

/** The libraries that a library name, *LIBL or *CURLIB stands for, in the order in which they are searched. */
export function librariesOf(library: string, session?: Session): readonly string[] {
  if (library === '*CURLIB') return [session?.currentLibrary ?? 'QGPL'];
  if (library !== '*LIBL') return [library];
  return session ? [...session.libraries, session.currentLibrary] : SYSTEM_LIBRARIES;
}

/** "Output queue PRT01 in QUSRSYS". */
export function describe(kind: Definition, { library, name }: QualifiedName): string {
  return `${capitalised(kind.noun)} ${name}${library ? ` in ${library}` : ''}`;
}
