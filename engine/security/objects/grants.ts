import type { Defined, Definition } from '../../cl/definitions/definition.js';
import { Definitions } from '../../cl/definitions/definitions.js';
import { Topic } from '../../core/events.js';
import { Failure } from '../../core/messages.js';
import { formatQualified, type QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import type { Memo } from '../../core/store/memo.js';
import type { Schema } from '../../core/store/migrations.js';
import { SYSTEM_OWNER } from '../authority.js';
import { type Access, AUT, type Level, type Right } from './rights.js';

export const grantsSchema: Schema = {
  name: 'grants',
  migrations: [
    `CREATE TABLE grants (
      type TEXT NOT NULL,
      name TEXT NOT NULL,
      library TEXT NOT NULL,
      user TEXT NOT NULL,
      rights TEXT NOT NULL,
      PRIMARY KEY (type, name, library, user),
      FOREIGN KEY (type, name, library) REFERENCES definitions ON DELETE CASCADE
    ) STRICT, WITHOUT ROWID`,
  ],
};

const OF_OBJECT = 'type = ? AND name = ? AND library = ?';

/** Stores the authority that users and groups have been given to objects. It checks none: the commands do. */
export class Grants {
  readonly changed = new Topic();

  private readonly known: Memo<Access['grants']>;

  constructor(private readonly site: Site) {
    this.known = site.db.memo('grants', 'definitions');
  }

  /** The kinds of object that have authority of their own. */
  kinds(): Definition[] {
    return this.site
      .use(Definitions)
      .allKinds()
      .filter(({ attributes }) => attributes.AUT?.type === AUT.type);
  }

  accessOf(type: string, { name, library, owner, attributes }: Defined): Access {
    const grants = this.known.get(`${type} ${library}/${name}`, () => {
      const sql = `SELECT user, rights FROM grants WHERE ${OF_OBJECT} ORDER BY user`;
      const stored = this.site.db.all<{ user: string; rights: string }>(sql, type, name, library);
      return stored.map(({ user, rights }) => ({ user, rights: JSON.parse(rights) as Right[] }));
    });
    return { owner, public: attributes.AUT as Level, grants };
  }

  /** No rights at all exclude the user. `undefined` removes the entry, so that the groups or the public decide. */
  set(type: string, { name, library }: QualifiedName, user: string, rights: readonly Right[] | undefined): void {
    const { db } = this.site;
    if (rights) db.run('REPLACE INTO grants VALUES (?, ?, ?, ?, ?)', type, name, library, user, JSON.stringify(rights));
    else db.run(`DELETE FROM grants WHERE ${OF_OBJECT} AND user = ?`, type, name, library, user);
    db.afterCommit(() => this.changed.announce());
  }

  /** For a profile that is being deleted: a later one of the same name must inherit nothing. */
  forget(user: string): void {
    for (const kind of this.kinds()) {
      const objects = this.site.use(Definitions).list(kind);
      const owned = objects.find(({ owner }) => owner === user);
      if (!owned) continue;
      throw new Failure('CPF2215', `User profile ${user} not deleted: it owns ${formatQualified(owned)}.`, {
        cause: `Whoever had that name next would own the ${kind.noun}.`,
        remedy: `Give it another owner: CHGOBJOWN ${formatQualified(owned)} ${kind.type} NEWOWN(name).`,
      });
    }
    this.site.db.run('DELETE FROM grants WHERE user = ?', user);
    // The other kinds, such as monitors and specs, have no command that gives them away.
    const definitions = this.site.use(Definitions);
    for (const kind of definitions.allKinds()) {
      for (const object of definitions.list(kind)) {
        if (object.owner === user) definitions.giveTo(kind, object, SYSTEM_OWNER);
      }
    }
  }
}
