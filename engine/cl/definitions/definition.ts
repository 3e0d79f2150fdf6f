import type { QualifiedName } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import type { Args, Params } from '../param.js';
import type { Session } from '../session.js';

/** One named object. Its library is empty if its kind lives in none. */
export interface Defined<Attributes extends Params = Params> extends QualifiedName {
  owner: string;
  createdAt: number;
  attributes: Args<Attributes>;
}

export type Action = 'create' | 'change' | 'copy' | 'delete' | 'display' | 'list';

/** One kind of named object. Its commands, its setup screens and its storage all come from this. */
export interface Definition<Attributes extends Params = Params> {
  /** As IBM i writes it: *OUTQ. */
  type: string;
  /** In small letters: "output queue". */
  noun: string;
  /** What such an object is, in a sentence or two. */
  help: string;
  /** The keyword that names one. */
  keyword: string;
  /** What follows CRT, CHG, CPY, DLT, DSP and WRK in the names of its commands. */
  suffix: string;
  /** Other names for some of those commands, or null for one that there is not to be. */
  commandNames?: Partial<Record<Action, string | null>>;
  inLibrary?: boolean;
  nameLength?: number;
  /** An attribute that is added later needs no migration: objects stored without it read as its default. */
  attributes: Attributes;
  /** The attributes that the WRK list shows, with their widths. */
  listed: { [Keyword in keyof Attributes]?: number };
  /** IBM's ids for "not found" and "exists already". */
  messageIds?: { missing?: string; exists?: string };
  /** Throws unless the user may do that. For `create` and `change`, `proposed` is how the object would be. */
  authorize(
    action: 'create' | 'change' | 'delete' | 'display',
    session: Session,
    object: Defined<Attributes>,
    proposed?: Defined<Attributes>,
  ): void;
  /** Throws if the attributes do not go together. It runs for each create and change, in their transaction. */
  check?(object: Defined<Attributes>, site: Site): void;
  /** Runs in the transaction that creates one. */
  created?(object: Defined<Attributes>, site: Site): void;
  /** Runs in the transaction that changes one. */
  changed?(object: Defined<Attributes>, before: Defined<Attributes>, site: Site): void;
  /** Runs in the transaction that deletes one, and throws to refuse. */
  deleting?(object: Defined<Attributes>, site: Site): void;
}

export function definition<Attributes extends Params>(declaration: Definition<Attributes>): Definition<Attributes> {
  return declaration;
}

const VERBS: Record<Action, string> = {
  create: 'CRT',
  change: 'CHG',
  copy: 'CPY',
  delete: 'DLT',
  display: 'DSP',
  list: 'WRK',
};

export function commandName({ commandNames, suffix }: Definition, action: Action): string | undefined {
  const name = commandNames?.[action];
  return name === null ? undefined : (name ?? VERBS[action] + suffix);
}
