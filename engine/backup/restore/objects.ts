import { isDeepStrictEqual } from 'node:util';
import type { Defined, Definition } from '../../cl/definitions/definition.js';
import { Definitions, describe } from '../../cl/definitions/definitions.js';
import type { Session } from '../../cl/session.js';
import { parseNodes } from '../../cl/syntax.js';
import { holdsSecret } from '../../cl/types/value-type.js';
import { asFailure } from '../../core/explain.js';
import { Failure, type Message, warning } from '../../core/messages.js';
import { isName } from '../../core/names.js';
import { actsAs, hasSpecial, identityOf, requireSpecial, SYSTEM_OWNER } from '../../security/authority.js';
import { Grants } from '../../security/objects/grants.js';
import { userProfiles } from '../../security/profiles.js';
import { Queues } from '../../spool/queues.js';
import type { ObjectRecord, Row } from '../records.js';
import { keyOfPart, PART_TABLES, whereAll } from '../tables.js';
import { RowWriter } from './rows.js';
import { holdsSealedSecret } from './secrets.js';

/** What other definitions are most likely to need. A printer would make its queue, if that were not there yet. */
const FIRST_TYPES = ['*LIB', '*USRPRF', '*DTAQ', '*OUTQ'];
const turnOf = ({ type }: ObjectRecord): number => [...FIRST_TYPES, type].indexOf(type);

function without(row: Row, columns: readonly string[] = []): Row {
  return Object.fromEntries(Object.entries(row).filter(([column]) => !columns.includes(column)));
}

/** Restores definitions through the checks of their own CRT and CHG commands, so that a restore gives no authority. */
export class ObjectRestore {
  readonly warnings: Message[] = [];
  private readonly definitions: Definitions;
  private readonly isAdministrator: boolean;

  constructor(
    private readonly session: Session,
    private readonly isTrusted: boolean,
  ) {
    this.definitions = session.site.use(Definitions);
    this.isAdministrator = hasSpecial(session, '*ALLOBJ');
  }

  /** Call it in a transaction. One that needs another waits its turn, for as long as any gets through. */
  restore(records: readonly ObjectRecord[]): void {
    let waiting = [...records].sort((a, b) => turnOf(a) - turnOf(b));
    while (waiting.length > 0) {
      const failed = waiting.flatMap((record) => this.attempt(record, () => this.define(record)));
      if (failed.length === waiting.length) throw failed[0]?.failure;
      waiting = failed.map(({ record }) => record);
    }
    for (const record of records) {
      const [failed] = this.attempt(record, () => this.complete(record));
      if (failed) throw failed.failure;
    }
  }

  private attempt(record: ObjectRecord, work: () => void): { record: ObjectRecord; failure: Failure }[] {
    try {
      this.session.site.db.transaction(work);
      return [];
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const { id, text, cause = '', remedy = '' } = asFailure(error).escape;
      const explained = `${cause} It stopped ${record.type} ${record.name}, so nothing was restored.`;
      return [{ record, failure: new Failure(id, text, { cause: explained, remedy }) }];
    }
  }

  private kindOf({ type, name, library }: ObjectRecord): Definition {
    const kind = this.definitions.kindOf(type);
    if (kind && isName(name, kind.nameLength) && (library !== '') === Boolean(kind.inLibrary)) return kind;
    throw notValid(`${type} ${name}`, 'this release has no such kind of object, or no such name');
  }

  private define(record: ObjectRecord): void {
    const { session, definitions } = this;
    const kind = this.kindOf(record);
    const attributes = { ...definitions.defaultsOf(kind), ...record.attributes };
    const present = definitions.find(kind, record);
    if (present && isDeepStrictEqual(present.attributes, attributes)) return;
    this.requireHonest(kind, record);
    if (present) {
      kind.authorize('change', session, present, { ...present, attributes });
      definitions.change(kind, present, attributes);
      return;
    }
    const { library, name, createdAt } = record;
    const proposed = { library, name, createdAt, attributes, owner: session.user };
    kind.authorize('create', session, proposed, proposed);
    // A monitor runs as its owner, so a set that the user could have written does not say who that is.
    definitions.create(
      kind,
      proposed,
      this.isAdministrator || this.isTrusted ? record.owner : session.user,
      attributes,
    );
    const sql = 'UPDATE definitions SET created_at = ? WHERE type = ? AND name = ? AND library = ?';
    session.site.db.run(sql, createdAt, kind.type, name, library);
  }

  /** A set that a user could have written gets the checks of typed values, and may borrow no sealed password. */
  private requireHonest(kind: Definition, record: ObjectRecord): void {
    if (this.isTrusted || this.isAdministrator) return;
    if (holdsSealedSecret(record)) requireSpecial(this.session, "restore a password from a user's file", '*ALLOBJ');
    for (const [keyword, { type }] of Object.entries(kind.attributes)) {
      const value = record.attributes[keyword];
      if (value === undefined || holdsSecret(type.shape)) continue;
      try {
        if (isDeepStrictEqual(JSON.parse(JSON.stringify(type.parse(parseNodes(type.format(value))))), value)) continue;
      } catch {
        // It is refused below.
      }
      throw notValid(describe(kind, record), `its ${keyword} is not valid`);
    }
  }

  /** The owner, the grants and the entries, once every profile is there. */
  private complete(record: ObjectRecord): void {
    const kind = this.kindOf(record);
    const object = this.definitions.require(kind, record);
    const wanted = this.isAdministrator ? record.owner : object.owner;
    const owner = wanted === SYSTEM_OWNER || this.hasProfile(kind, record, wanted) ? wanted : SYSTEM_OWNER;
    if (owner !== object.owner) this.definitions.giveTo(kind, object, owner);
    for (const [table, belonging] of PART_TABLES) {
      const key = keyOfPart(belonging, record);
      if (!key) continue;
      const saved = (record.rows[table] ?? []).map((row) => ({ ...without(row, belonging.local), ...key }) as Row);
      const rows = table === 'grants' ? saved.filter(({ user }) => this.hasProfile(kind, record, String(user))) : saved;
      const { db } = this.session.site;
      const present = db.all<Row>(`SELECT * FROM ${table} WHERE ${whereAll(key)}`, ...Object.values(key));
      const before = present.map((row) => without(row, belonging.local));
      if (isDeepStrictEqual(before, rows)) continue;
      this.authorizeRows(table, kind, { ...object, owner }, record);
      this.replaceRows(table, key, rows, object);
    }
  }

  private authorizeRows(table: string, kind: Definition, object: Defined, record: ObjectRecord): void {
    const { session } = this;
    this.requireHonest(kind, record);
    kind.authorize('change', session, object, object);
    // Entries say where reports go, and grants who may read them.
    if (table === 'queue_states' || actsAs(identityOf(session), object.owner)) return;
    const what = table === 'grants' ? 'authority to' : 'entries of';
    requireSpecial(session, `restore the ${what} ${object.owner}'s ${kind.noun} ${object.name}`, '*ALLOBJ');
  }

  private replaceRows(table: string, key: Record<string, string>, rows: Row[], object: Defined): void {
    const { site } = this.session;
    if (table === 'queue_states') {
      const heldBy = rows[0]?.held_by;
      site.use(Queues).setHeld(object, typeof heldBy === 'string' ? heldBy : null);
      return;
    }
    const writer = new RowWriter(site.db);
    site.db.run(`DELETE FROM ${table} WHERE ${whereAll(key)}`, ...Object.values(key));
    for (const row of rows) writer.insert(table, row);
    site.db.afterCommit(() => site.use(Grants).changed.announce());
  }

  /** Whoever next took a name that has no profile would inherit what it has. */
  private hasProfile(kind: Definition, record: ObjectRecord, user: string): boolean {
    if (this.definitions.find(userProfiles, user)) return true;
    this.warnings.push(
      warning('GBR3831', `${describe(kind, record)} is restored without the authority of ${user}.`, {
        cause: `There is no profile ${user}. What it owned belongs to ${SYSTEM_OWNER}.`,
        remedy: 'Restore the profiles first, with RSTOBJ *ALL QSYS OBJTYPE(*USRPRF), and then the object again.',
      }),
    );
    return false;
  }
}

function notValid(what: string, why: string): Failure {
  return new Failure('GBR3832', `${what} cannot be restored: ${why}.`, {
    cause: 'The set was altered, or was made by another release.',
    remedy: 'Leave it out with OMITOBJ.',
  });
}
